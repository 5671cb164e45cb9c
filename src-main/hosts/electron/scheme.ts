// Every page comes from a scheme of the application's own, since a page on file: could read the whole disk.
import { randomUUID } from 'node:crypto';
import { protocol } from 'electron';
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

/** Serves a page for as long as `use` lasts, from an origin that is not the window's. */
export async function withPrintout<T>(html: Uint8Array, use: (address: string) => Promise<T>): Promise<T> {
  const address = `${SCHEME}://printout/${randomUUID()}`;
  printouts.set(address, html);
  try {
    return await use(address);
  } finally {
    printouts.delete(address);
  }
}
