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

/** On macOS a native menu bar has the shortcuts itself, and sends the action. */
export function useShortcuts(): void {
  menuListeners.add((action) => void ACTIONS[action]());
  if (info.value?.native && isMac) return;
  useEventListener('keydown', (event) => {
    const entry = (MENU as readonly MenuEntry[]).find(({ shortcut }) => shortcut === shortcutOf(event));
    if (
      !entry ||
      (entry.needsProject && !project.value) ||
      (entry.menu === 'Edit' && isTyping()) ||
      (entry.menu !== 'Help' && document.querySelector('[role=dialog].v-overlay--active'))
    )
      return;
    event.preventDefault();
    ACTIONS[entry.action]();
  });
}
