import { mkdirSync } from 'node:fs';
import { app, dialog, session, type BrowserWindow } from 'electron';
import { Application } from '#main/app/services/application';
import { userFolders } from '#main/app/store/recents';
import type { AppEvent } from '#main/contract/contract';
import { confineApplication, confineSession } from './confinement';
import { answerCalls, sendEvent } from './ipc';
import { setMenuBar } from './menu-bar';
import { openingOf, type Opening } from './opening';
import { printInWindow, registerScheme, serveScheme } from './scheme';
import { utilityWorker } from './utility-worker';
import { openWindow } from './window';

const filters = [{ name: 'Plumbline project', extensions: ['plumbline'] }];
const folders = userFolders();

function applicationIn(window: BrowserWindow): Application {
  let hasProject = false;
  const emit = (event: AppEvent) => {
    sendEvent(window, event);
    if (event.type === 'state' && hasProject !== (event.state.project !== null)) showMenu((hasProject = !hasProject));
  };
  const showMenu = (withProject: boolean) => setMenuBar(withProject, (action) => emit({ type: 'menu', action }));
  showMenu(false);

  return new Application({
    startWorker: utilityWorker,
    folders,
    printPdf: printInWindow,
    emit,
    dialogs: {
      chooseExisting: async (defaultPath) =>
        (await dialog.showOpenDialog(window, { defaultPath, filters, properties: ['openFile'] })).filePaths[0],
      chooseNew: async (defaultPath) =>
        (await dialog.showSaveDialog(window, { defaultPath, filters })).filePath || undefined,
    },
  });
}

function start() {
  confineSession(session.defaultSession);
  serveScheme();
  const window = openWindow();
  const application = applicationIn(window);
  answerCalls(window, application);
  application.session.fileWorker.warmUp();
  application.session.solverWorker.warmUp();
  app.on('will-quit', () => application.session.close());
  return { window, application };
}

function runAsOnlyInstance(first: Opening): void {
  registerScheme();
  confineApplication();
  const started = app.whenReady().then(start);

  async function open({ project, example }: Opening): Promise<void> {
    const { window, application } = await started;
    if (window.isMinimized()) window.restore();
    window.focus();
    try {
      if (project) {
        const reply = await application.openProject(project);
        if ('error' in reply) throw new Error(reply.error);
      } else if (example) await application.showExample(example);
    } catch (error) {
      await dialog.showMessageBox(window, { type: 'error', message: (error as Error).message });
    }
  }

  // Chromium reorders and adds to this event's argv, so the other instance sends what it parsed.
  app.on('second-instance', (_event, _argv, _folder, opening) => void open(opening as Opening));
  // macOS names a double-clicked file here, even before the application is ready.
  app.on('open-file', (event, project) => (event.preventDefault(), void open({ project })));
  app.on('window-all-closed', () => app.quit());
  open(first).catch((error: Error) => {
    dialog.showErrorBox('Plumbline could not start', error.message);
    app.exit(1);
  });
}

// The instance lock and the window's place are kept in this folder.
mkdirSync(folders.settings, { recursive: true });
app.setPath('userData', folders.settings);

const opening = openingOf(process.argv, app.isPackaged);
if (app.requestSingleInstanceLock(opening)) runAsOnlyInstance(opening);
else app.quit();
