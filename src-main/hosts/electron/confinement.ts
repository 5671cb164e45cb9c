import { app, type Session, type WebContents } from 'electron';

/** Copying a view as a picture needs it. */
const isAllowed = (permission: string) => permission === 'clipboard-sanitized-write';

/** Must come before the session's first window. */
export function confineSession(session: Session): void {
  session.setPermissionRequestHandler((_contents, permission, decide) => decide(isAllowed(permission)));
  session.setPermissionCheckHandler((_contents, permission) => isAllowed(permission));
  session.webRequest.onBeforeRequest({ urls: ['*://*/*', 'ws://*/*', 'wss://*/*'] }, (_, decide) =>
    decide({ cancel: true }),
  );
  // A session downloads dictionaries for its languages, even if no window checks spelling.
  session.setSpellCheckerLanguages([]);
  session.setSpellCheckerEnabled(false);
}

function confinePage(contents: WebContents): void {
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
}

/** Keeps every page in its sandbox, where it is, and off the network. Must come before the application is ready. */
export function confineApplication(): void {
  // Chromium refuses to start as root unless the user has turned its sandbox off.
  if (process.getuid?.() !== 0) app.enableSandbox();
  // Chromium's own requests belong to no session.
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('web-contents-created', (_event, contents) => confinePage(contents));
}
