/** One list makes Electron's menu bar and the window's own menu. Shortcuts are in Electron's notation. */
export const MENU = [
  { action: 'new', menu: 'File', label: 'New project…', shortcut: 'CmdOrCtrl+Alt+N' },
  { action: 'open', menu: 'File', label: 'Open project…', shortcut: 'CmdOrCtrl+O' },
  { action: 'import', menu: 'File', label: 'Import a file…', shortcut: 'CmdOrCtrl+I' },
  { action: 'export', menu: 'File', label: 'Export the run…', shortcut: 'CmdOrCtrl+E', needsProject: true },
  { action: 'rename', menu: 'File', label: 'Rename project…', needsProject: true },
  { action: 'duplicate', menu: 'File', label: 'Duplicate project…', needsProject: true },
  { action: 'compact', menu: 'File', label: 'Compact project…', needsProject: true },
  { action: 'close', menu: 'File', label: 'Close project', needsProject: true },
  { action: 'folder', menu: 'File', label: 'Folder for new projects…', needsDesktop: true },
  { action: 'undo', menu: 'Edit', label: 'Undo', shortcut: 'CmdOrCtrl+Z', needsProject: true },
  { action: 'redo', menu: 'Edit', label: 'Redo', shortcut: 'CmdOrCtrl+Shift+Z', needsProject: true },
  { action: 'invert', menu: 'Run', label: 'Invert', shortcut: 'CmdOrCtrl+Enter', needsProject: true },
  { action: 'sweep', menu: 'Run', label: 'Sweep…', needsProject: true },
  { action: 'cancel', menu: 'Run', label: 'Cancel run', shortcut: 'CmdOrCtrl+.', needsProject: true },
  { action: 'theme', menu: 'View', label: 'Switch light and dark' },
  { action: 'help', menu: 'Help', label: 'Help', shortcut: 'F1' },
  { action: 'tutorial', menu: 'Help', label: 'Tutorial' },
  { action: 'log', menu: 'Help', label: 'Show the log in its folder', needsDesktop: true },
  { action: 'about', menu: 'Help', label: 'About Plumbline' },
] as const;

export type MenuAction = (typeof MENU)[number]['action'];

export interface MenuEntry {
  readonly action: MenuAction;
  readonly menu: string;
  readonly label: string;
  readonly shortcut?: string;
  readonly needsProject?: boolean;
  readonly needsDesktop?: boolean;
}
