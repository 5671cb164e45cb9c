import { BrowserWindow, protocol, session } from 'electron';
import { builtFile } from '../../jobs/installation';
import { pageAt } from '../pages';

const SCHEME = 'plumbline';
export const PAGES = `${SCHEME}://window/`;

/** Must come before the application is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

/** A sandboxed window that can load the application's own pages and nothing else. */
export function openWindow(): BrowserWindow {
  protocol.handle(SCHEME, ({ url }) => {
    const page = url.startsWith(PAGES) ? pageAt(url.slice(PAGES.length)) : undefined;
    return page ? new Response(page.body, { headers: page.headers }) : new Response(null, { status: 404 });
  });
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.webRequest.onBeforeRequest({ urls: ['*://*/*', 'ws://*/*', 'wss://*/*'] }, (_, decide) =>
    decide({ cancel: true }),
  );

  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    show: false,
    // The spelling checker would download its dictionaries.
    webPreferences: {
      preload: builtFile('preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  window.once('ready-to-show', () => window.show());
  void window.loadURL(`${PAGES}index.html`);
  return window;
}
