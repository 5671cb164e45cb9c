import { app, dialog, ipcMain, type IpcMainInvokeEvent } from 'electron';
import type { AppEvent } from '../../api/contract';
import { Application } from '../../services/application';
import { userFolders } from '../../store/recents';
import { CHANNELS } from './channels';
import { setMenuBar } from './menu-bar';
import { printInWindow } from './print';
import { utilityWorker } from './utility-worker';
import { openWindow, PAGES, registerScheme } from './window';

const filters = [{ name: 'Plumbline project', extensions: ['plumbline'] }];

async function start(): Promise<void> {
  const window = openWindow();
  let hasProject = false;
  const emit = (event: AppEvent) => {
    if (!window.isDestroyed()) window.webContents.send(CHANNELS.event, event);
    if (event.type === 'state' && hasProject !== (event.state.project !== null)) showMenu((hasProject = !hasProject));
  };
  const showMenu = (withProject: boolean) => setMenuBar(withProject, (action) => emit({ type: 'menu', action }));
  showMenu(false);

  const application = new Application({
    startWorker: utilityWorker,
    folders: userFolders(),
    printPdf: printInWindow,
    emit,
    dialogs: {
      chooseExisting: async (defaultPath) =>
        (await dialog.showOpenDialog(window, { defaultPath, filters, properties: ['openFile'] })).filePaths[0],
      chooseNew: async (defaultPath) =>
        (await dialog.showSaveDialog(window, { defaultPath, filters })).filePath || undefined,
    },
  });
  application.session.fileLane.warmUp();
  application.session.solverLane.warmUp();
  app.on('will-quit', () => application.session.close());

  const requireOwnPage = ({ senderFrame }: IpcMainInvokeEvent) => {
    if (senderFrame !== window.webContents.mainFrame || !senderFrame.url.startsWith(PAGES)) throw new Error('Refused.');
  };
  ipcMain.handle(
    CHANNELS.call,
    (event, name: unknown, argument: unknown) => (requireOwnPage(event), application.call(name, argument)),
  );
  ipcMain.handle(
    CHANNELS.openInPlace,
    (event, path: unknown) => (requireOwnPage(event), application.openProject(String(path))),
  );

  // Unpackaged, the first operand is the application's own folder.
  const project = process.argv.slice(1).filter((word) => !word.startsWith('-'))[app.isPackaged ? 0 : 1];
  const example = app.commandLine.getSwitchValue('example');
  if (project) {
    const reply = await application.openProject(project);
    if ('error' in reply) throw new Error(reply.error);
  } else if (example) await application.showExample(example);
}

registerScheme();
app.enableSandbox();
app.on('window-all-closed', () => app.quit());
app
  .whenReady()
  .then(start)
  .catch((error: Error) => dialog.showErrorBox('Plumbline', error.message));
