// All that the window can reach outside its sandbox.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '#main/contract/wire';
import { CHANNELS } from './channels';

const bridge: Bridge = {
  call: (request) => ipcRenderer.invoke(CHANNELS.call, request),
  listen: (listener) => void ipcRenderer.on(CHANNELS.event, (_, message: Uint8Array) => listener(message)),
  // The path comes from a file that the user dropped, never from the page.
  async openInPlace(file) {
    const path = webUtils.getPathForFile(file as File);
    if (!path) return { error: 'That project is not a file on disk. Save it to a folder, and open it from there.' };
    return ipcRenderer.invoke(CHANNELS.openInPlace, path);
  },
};

contextBridge.exposeInMainWorld('plumbline', bridge);
