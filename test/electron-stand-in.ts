// As much of Electron as the host uses, after its documentation. It tests the host's logic, and not Electron.
import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

/** Gives a worker the port of a utility process, which cannot send shared memory. */
const PARENT_PORT = `data:text/javascript,${encodeURIComponent(`
  import { Serializer } from 'node:v8';
  process.parentPort = {
    on: (_, listener) => process.on('message', (data) => listener({ data })),
    postMessage: (message) => (new Serializer().writeValue(message), process.send(message)),
  };`)}`;

export function electronStandIn({ isFirst = true } = {}) {
  const windows = [];
  const handlers = new Map();
  const ready = {};
  const whenReady = new Promise((resolve) => (ready.now = resolve));
  const app = Object.assign(new EventEmitter(), {
    isPackaged: true,
    commandLine: { appendSwitch: vi.fn() },
    enableSandbox: vi.fn(),
    setPath: vi.fn(),
    quit: vi.fn(),
    exit: vi.fn(),
    requestSingleInstanceLock: vi.fn(() => isFirst),
    whenReady: () => whenReady,
  });
  const protocol = { registerSchemesAsPrivileged: vi.fn(), handle: (_, serve) => (protocol.serve = serve) };
  const ipcRenderer = Object.assign(new EventEmitter(), {
    invoke: (channel, argument) => invokeFrom(windows[0].webContents.mainFrame, channel, argument),
  });
  const invokeFrom = async (senderFrame, channel, argument) =>
    structuredClone(await handlers.get(channel)({ senderFrame }, structuredClone(argument)));

  class BrowserWindow extends EventEmitter {
    webContents = Object.assign(new EventEmitter(), {
      mainFrame: {},
      setWindowOpenHandler: vi.fn(),
      send: (channel, message) => ipcRenderer.emit(channel, {}, structuredClone(message)),
      printToPDF: async () => new Uint8Array(await protocol.serve(this.webContents.mainFrame).arrayBuffer()),
    });
    focus = vi.fn();
    destroy = vi.fn();
    isDestroyed = () => false;
    isMinimized = () => false;
    loadURL = async (url) => void (this.webContents.mainFrame.url = url);

    constructor(readonly options) {
      super();
      windows.push(this);
      app.emit('web-contents-created', {}, this.webContents);
    }
  }

  const electron = {
    app,
    protocol,
    ipcRenderer,
    BrowserWindow,
    ipcMain: { handle: (channel, handler) => handlers.set(channel, handler) },
    contextBridge: { exposeInMainWorld: (name, value) => vi.stubGlobal('window', { [name]: value }) },
    webUtils: { getPathForFile: ({ pathOnDisk = '' }) => pathOnDisk },
    dialog: { showMessageBox: vi.fn(), showErrorBox: vi.fn() },
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: vi.fn() },
    session: {
      defaultSession: {
        setPermissionRequestHandler: vi.fn(),
        setPermissionCheckHandler: vi.fn(),
        setSpellCheckerLanguages: vi.fn(),
        setSpellCheckerEnabled: vi.fn(),
        webRequest: { onBeforeRequest: vi.fn() },
      },
    },
    utilityProcess: {
      fork(path) {
        const child = fork(path, { serialization: 'advanced', execArgv: ['--import', PARENT_PORT] });
        return Object.assign(child, { postMessage: (message) => child.send(message) });
      },
    },
  };
  return { electron, windows, invokeFrom, becomeReady: ready.now };
}
