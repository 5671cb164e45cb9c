import { ipcMain, type BrowserWindow, type IpcMainInvokeEvent } from 'electron';
import type { Application } from '#main/app/services/application';
import type { AppEvent } from '#main/contract/contract';
import { fromWire, toWire, type Request } from '#main/contract/wire';
import { CHANNELS } from './channels';
import { PAGES } from './scheme';

// Electron sends the whole buffer under a view, so each message is cut to its own.

export function sendEvent(window: BrowserWindow, event: AppEvent): void {
  if (!window.isDestroyed()) window.webContents.send(CHANNELS.event, toWire({ event }).slice());
}

/** Answers the window's own page, and no frame or other window. */
export function answerCalls(window: BrowserWindow, application: Application): void {
  const requireOwnPage = ({ senderFrame }: IpcMainInvokeEvent) => {
    if (senderFrame !== window.webContents.mainFrame || !senderFrame.url.startsWith(PAGES)) throw new Error('Refused.');
  };
  ipcMain.handle(CHANNELS.call, async (event, request: Uint8Array) => {
    requireOwnPage(event);
    const { id, name, argument } = fromWire(request) as Request;
    return toWire({ id, reply: await application.call(name, argument) }).slice();
  });
  ipcMain.handle(CHANNELS.locate, async (event, paths: unknown[]) => {
    requireOwnPage(event);
    return application.locate(paths.map(String));
  });
}
