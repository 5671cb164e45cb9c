import { dirname } from 'node:path';
import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { RecentProject } from '#main/contract/contract';
import { MENU, type MenuAction, type MenuEntry } from '#main/contract/menu';

const ROLES: Readonly<Record<string, MenuItemConstructorOptions['role'][]>> = {
  File: process.platform === 'darwin' ? [] : ['quit'],
  Edit: ['cut', 'copy', 'paste', 'selectAll'],
  Run: [],
  View: ['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'],
  Help: [],
};
const MAX_RECENTS = 10;

/** `choose` is given the path of a recent project with the action `open`. */
export function setMenuBar(
  hasProject: boolean,
  recents: readonly RecentProject[],
  choose: (action: MenuAction, path?: string) => void,
): void {
  const openRecent = {
    label: 'Open recent',
    enabled: recents.length > 0,
    submenu: recents.slice(0, MAX_RECENTS).map(({ name, path }) => ({
      // One ampersand marks the letter that chooses an item.
      label: `${name} – ${dirname(path)}`.replaceAll('&', '&&'),
      click: () => choose('open', path),
    })),
  };
  const itemsOf = ({ label, shortcut, needsProject, action }: MenuEntry): MenuItemConstructorOptions[] => [
    {
      label,
      accelerator: shortcut,
      // The page handles the shortcuts itself, except on macOS, where the menu always does.
      registerAccelerator: false,
      enabled: hasProject || !needsProject,
      click: () => choose(action),
    },
    ...(action === 'open' ? [openRecent] : []),
  ];
  const menus = Object.entries(ROLES).map(([label, roles]): MenuItemConstructorOptions => {
    const standard = roles.length > 0 ? [{ type: 'separator' as const }, ...roles.map((role) => ({ role }))] : [];
    return { label, submenu: [...MENU.filter(({ menu }) => menu === label).flatMap(itemsOf), ...standard] };
  });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(
      process.platform === 'darwin' ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }] : menus,
    ),
  );
}
