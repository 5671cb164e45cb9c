// The window's files, as both windowed hosts serve them.
import { readdirSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { builtFile } from '#main/runtime/installation';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** Vuetify and ECharts write styles inline. Nothing may be fetched but the window's own files and socket. */
const policy = (socket: string) =>
  `default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src 'self' data:; connect-src ${socket}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`;

/** Only what the build made is found, so no path can lead outside it. */
export function pageAt(
  path: string,
  socket = "'none'",
): { body: Buffer<ArrayBuffer>; headers: Record<string, string> } | undefined {
  const known = ['index.html', ...readdirSync(builtFile('renderer', 'assets')).map((name) => `assets/${name}`)];
  if (!known.includes(path)) return undefined;
  return {
    body: readFileSync(builtFile('renderer', path)),
    headers: {
      'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream',
      'Content-Security-Policy': policy(socket),
      'X-Content-Type-Options': 'nosniff',
      'Referrer-Policy': 'no-referrer',
      'Cache-Control': 'no-store',
    },
  };
}
