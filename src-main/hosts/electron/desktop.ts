// The application in its own window. There is one instance, which later ones hand their project to.
import { mkdirSync } from 'node:fs';
import { app, dialog, session, type BrowserWindow } from 'electron';
import { messageOf } from '#engine/base/input-error';
import { Application } from '#main/app/services/application';
import { settingsFolder, UserFolders } from '#main/app/store/user-folders';
import type { AppEvent, AppState } from '#main/contract/contract';
import { VERSION } from '#main/runtime/installation';
import { confineApplication, confineSession } from './confinement';
import { desktopOf } from './dialogs';
import { answerCalls, sendEvent } from './ipc';
import { log, LOG_FILE } from './log';
import { setMenuBar } from './menu-bar';
import { openingOf, type Opening } from './opening';
import { RunStatus } from './run-status';
import { printInWindow, registerScheme, serveScheme } from './scheme';
import { utilityWorker } from './utility-worker';
import { bringForward, openWindow } from './window';

function applicationIn(window: BrowserWindow): Application {
  const runStatus = new RunStatus(window);
  let shown: string | undefined;
  function showProject({ project, recents }: AppState) {
    const paths = JSON.stringify([project?.path, ...recents.map(({ path }) => path)]);
    if (paths === shown || window.isDestroyed()) return;
    shown = paths;
    setMenuBar(project !== null, recents, (action, path) => sendEvent(window, { type: 'menu', action, path }));
    window.setRepresentedFilename(project?.path ?? '');
    if (project) app.addRecentDocument(project.path);
  }

  const application = new Application({
    startWorker: utilityWorker,
    folders: new UserFolders(process.env, app.getPath('documents')),
    printPdf: printInWindow,
    desktop: desktopOf(window, LOG_FILE),
    emit(event: AppEvent) {
      sendEvent(window, event);
      runStatus.follow(event);
      if (event.type === 'state') showProject(event.state);
      if (event.type === 'problem') log(event.message);
    },
  });
  showProject(application.session.state());
  return application;
}

function start() {
  log(`Plumbline ${VERSION} started, in Electron ${process.versions.electron} on ${process.platform}.`);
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

function failToStart(error: unknown): void {
  log(error);
  dialog.showErrorBox('Plumbline could not start', messageOf(error));
  app.exit(1);
}

function runAsOnlyInstance(first: Opening): void {
  registerScheme();
  confineApplication();
  // With no GPU, as over a remote desktop, the 3-D view is drawn in software. Its only shaders are Plumbline's own.
  app.commandLine.appendSwitch('enable-unsafe-swiftshader');
  const started = app.whenReady().then(start);

  async function open({ project, example }: Opening): Promise<void> {
    const { window, application } = await started;
    bringForward(window);
    try {
      if (project) {
        const reply = await application.openProject(project);
        if ('error' in reply) throw new Error(reply.error);
      } else if (example) await application.showExample(example);
    } catch (error) {
      await dialog.showMessageBox(window, { type: 'error', message: messageOf(error) });
    }
  }

  // Chromium reorders and adds to this event's argv, so the other instance sends what it parsed.
  app.on('second-instance', (_event, _argv, _folder, opening) => void open(opening as Opening));
  // macOS names a double-clicked file here, even before the application is ready.
  app.on('open-file', (event, project) => (event.preventDefault(), void open({ project })));
  app.on('window-all-closed', () => app.quit());
  open(first).catch(failToStart);
}

export function startDesktop(words: readonly string[]): void {
  console.error = log;
  // Windows shows a notification only for the id that the installer gave the shortcut.
  if (process.platform === 'win32') app.setAppUserModelId('app.plumbline.desktop');
  try {
    // The instance lock and the window's place are kept in this folder.
    mkdirSync(settingsFolder(), { recursive: true });
  } catch (error) {
    return failToStart(error);
  }
  app.setPath('userData', settingsFolder());
  const opening = openingOf(words);
  if (app.requestSingleInstanceLock(opening)) runAsOnlyInstance(opening);
  else app.quit();
}
