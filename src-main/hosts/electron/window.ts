import { BrowserWindow, dialog } from 'electron';
import { builtFile } from '#main/runtime/installation';
import { log } from './log';
import { PAGES } from './scheme';
import { keepPlace, lastPlace } from './window-place';

/** The services hold everything, so a page that has crashed loses nothing by loading again. */
async function offerReload(window: BrowserWindow, reason: string): Promise<void> {
  log(`The window stopped (${reason}).`);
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
  const { isMaximized, ...bounds } = lastPlace();
  const window = new BrowserWindow({
    ...bounds,
    title: 'Plumbline',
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
  window.once('ready-to-show', () => {
    window.show();
    // After it is shown, so that the window manager knows the size to return to.
    if (isMaximized) window.maximize();
  });
  window.on('close', () => keepPlace(window));
  window.webContents.on('console-message', ({ level, message }) => level === 'error' && log('Window:', message));
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit') void offerReload(window, reason);
  });
  void window.loadURL(`${PAGES}index.html`);
  return window;
}

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}
