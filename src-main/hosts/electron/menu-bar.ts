import { Menu, type MenuItemConstructorOptions } from 'electron';
import { MENU, type MenuAction, type MenuEntry } from '#main/contract/menu';

const ROLES: Readonly<Record<string, MenuItemConstructorOptions['role'][]>> = {
  File: process.platform === 'darwin' ? [] : ['quit'],
  Edit: ['cut', 'copy', 'paste', 'selectAll'],
  Run: [],
  View: ['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'],
  Help: [],
};

export function setMenuBar(hasProject: boolean, choose: (action: MenuAction) => void): void {
  const itemOf = ({ label, shortcut, needsProject, action }: MenuEntry): MenuItemConstructorOptions => ({
    label,
    accelerator: shortcut,
    // The page handles the shortcuts itself, except on macOS, where the menu always does.
    registerAccelerator: false,
    enabled: hasProject || !needsProject,
    click: () => choose(action),
  });
  const menus = Object.entries(ROLES).map(([label, roles]): MenuItemConstructorOptions => {
    const standard = roles.length > 0 ? [{ type: 'separator' as const }, ...roles.map((role) => ({ role }))] : [];
    return { label, submenu: [...MENU.filter(({ menu }) => menu === label).map(itemOf), ...standard] };
  });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(
      process.platform === 'darwin' ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }] : menus,
    ),
  );
}
