// All that the window can reach outside its sandbox.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { AppEvent, Transport } from '../../api/contract';
import { CHANNELS } from './channels';

const transport: Transport = {
  call: (name, argument) => ipcRenderer.invoke(CHANNELS.call, name, argument),
  listen: (listener) => void ipcRenderer.on(CHANNELS.event, (_, event: AppEvent) => listener(event)),
  // The path comes from a file that the user dropped, never from the page.
  openInPlace: (file) => ipcRenderer.invoke(CHANNELS.openInPlace, webUtils.getPathForFile(file as File)),
};

contextBridge.exposeInMainWorld('plumbline', transport);
