// Every page comes from a scheme of the application's own, since a page on file: could read the whole disk.
import { randomUUID } from 'node:crypto';
import { protocol, WebContentsView } from 'electron';
import { pageAt } from '#main/hosts/pages';

const SCHEME = 'plumbline';
export const PAGES = `${SCHEME}://window/`;

const printouts = new Map<string, Uint8Array>();

/** Must come before the application is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function serveScheme(): void {
  protocol.handle(SCHEME, ({ url }) => {
    const printout = printouts.get(url);
    if (printout)
      return new Response(printout as BodyInit, { headers: { 'Content-Type': 'text/html; charset=utf-8' } });
    const page = url.startsWith(PAGES) ? pageAt(url.slice(PAGES.length)) : undefined;
    return page ? new Response(page.body, { headers: page.headers }) : new Response(null, { status: 404 });
  });
}

/**
 * Prints from an origin that is not the window's, in a sandboxed page with no window and no preload script. The page's own
 * policy allows it no script and no network.
 */
export async function printInWindow(html: Uint8Array): Promise<Uint8Array> {
  const address = `${SCHEME}://printout/${randomUUID()}`;
  // A window, even a hidden one, needs a display.
  const view = new WebContentsView({ webPreferences: { sandbox: true } });
  printouts.set(address, html);
  try {
    await view.webContents.loadURL(address);
    return await view.webContents.printToPDF({
      preferCSSPageSize: true,
      printBackground: true,
      generateDocumentOutline: true,
      // Chromium takes the outline from the tags.
      generateTaggedPDF: true,
    });
  } finally {
    printouts.delete(address);
    view.webContents.close();
  }
}
