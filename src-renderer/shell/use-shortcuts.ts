import { useEventListener } from '@vueuse/core';
import { MENU, type MenuEntry } from '#main/contract/menu';
import { info, menuListeners, project } from '#window/state/state';
import { ACTIONS, isTyping } from './actions';

const isMac = navigator.userAgent.includes('Mac');

export const shortcutText = (shortcut = '') => shortcut.replace('CmdOrCtrl', isMac ? '⌘' : 'Ctrl');

function shortcutOf({ ctrlKey, metaKey, altKey, shiftKey, key }: KeyboardEvent): string {
  const parts = [
    (isMac ? metaKey : ctrlKey) && 'CmdOrCtrl',
    altKey && 'Alt',
    shiftKey && 'Shift',
    key.length === 1 ? key.toUpperCase() : key,
  ];
  return parts
    .filter(Boolean)
    .join('+')
    .replace(/^CmdOrCtrl\+Y$/, 'CmdOrCtrl+Shift+Z');
}

/** An open dialog keeps the project from changing behind it. Help, and undo in one of its fields, still work. */
function isAvailable({ menu, needsProject }: MenuEntry): boolean {
  if (menu === 'Help' || menu === 'View' || (menu === 'Edit' && isTyping())) return true;
  return !document.querySelector('[role=dialog].v-overlay--active') && (!needsProject || project.value !== null);
}

/** On macOS a native menu bar has the shortcuts itself, and sends the action. */
export function useShortcuts(): void {
  const entries: readonly MenuEntry[] = MENU;
  menuListeners.add((action, path) => {
    if (isAvailable(entries.find((entry) => entry.action === action)!)) void ACTIONS[action](path);
  });
  if (info.value?.native && isMac) return;
  useEventListener('keydown', (event) => {
    const entry = entries.find(({ shortcut }) => shortcut === shortcutOf(event));
    if (!entry || !isAvailable(entry) || (entry.menu === 'Edit' && isTyping())) return;
    event.preventDefault();
    ACTIONS[entry.action]();
  });
}
