import { BrowserWindow, dialog } from 'electron';
import { builtFile } from '#main/runtime/installation';
import { PAGES } from './scheme';

/** The services hold everything, so a page that has crashed loses nothing by loading again. */
async function offerReload(window: BrowserWindow, reason: string): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: `The window stopped (${reason}).`,
    detail: 'Your project is saved, and its runs go on.',
    buttons: ['Show it again', 'Quit'],
    cancelId: 0,
  });
  if (response === 0) window.reload();
  else window.close();
}

export function openWindow(): BrowserWindow {
  const window = new BrowserWindow({
    // Under this name Electron keeps the window's place, its size and whether it fills the screen.
    name: 'main',
    windowStatePersistence: true,
    title: 'Plumbline',
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    show: false,
    webPreferences: {
      preload: builtFile('preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    },
  });
  window.once('ready-to-show', () => window.show());
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit') void offerReload(window, reason);
  });
  void window.loadURL(`${PAGES}index.html`);
  return window;
}
