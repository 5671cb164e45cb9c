// All that the window can reach outside its sandbox.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '#main/contract/wire';
import { CHANNELS } from './channels';

const bridge: Bridge = {
  call: (request) => ipcRenderer.invoke(CHANNELS.call, request),
  listen: (listener) => void ipcRenderer.on(CHANNELS.event, (_, message: Uint8Array) => listener(message)),
  // The paths come from files that the user dropped, never from the page.
  async locate(files) {
    const paths = files.map((file) => webUtils.getPathForFile(file as File));
    return paths.every(Boolean) ? ipcRenderer.invoke(CHANNELS.locate, paths) : undefined;
  },
};

contextBridge.exposeInMainWorld('plumbline', bridge);
