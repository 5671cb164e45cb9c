import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { builtFile, PACKAGE_ROOT } from '#main/runtime/installation';

export const hasDisplay = () =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Looks on disk, since loading the `electron` package may start a download. */
export function findElectron(): string | undefined {
  if (process.versions.electron) return process.execPath;
  const folder = join(PACKAGE_ROOT, 'node_modules', 'electron');
  if (!existsSync(join(folder, 'path.txt')) || !existsSync(builtFile('main'))) return undefined;
  const binary = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8').trim());
  return existsSync(binary) ? binary : undefined;
}

const CHROMIUM_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const CHROMIUM_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  `${process.env['ProgramFiles(x86)']}\\Microsoft\\Edge\\Application\\msedge.exe`,
];

export function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const usual = [...CHROMIUM_NAMES.flatMap((name) => folders.map((folder) => join(folder, name))), ...CHROMIUM_PLACES];
  return (process.env.PLUMBLINE_BROWSER ? [process.env.PLUMBLINE_BROWSER] : usual).find((path) => existsSync(path));
}

const QUIET_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

/** For a Chromium with no window. It contacts its vendor despite the quiet flags, so name resolution is turned off. */
export const OFFLINE_FLAGS = [
  ...QUIET_FLAGS,
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--no-proxy-server',
];

/** Chromium will not start as root with its sandbox. */
export const rootFlags = () => (process.getuid?.() === 0 ? ['--no-sandbox'] : []);

function openDefaultBrowser(address: string): void {
  const [command, ...args] = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] }[
    process.platform as string
  ] ?? ['xdg-open'];
  // If there is none, the user still has the printed address.
  spawn(command, [...args, address], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

/** In a window of its own if there is a Chromium, whose closing calls `onClosed`. Else in the default browser. */
export function openInBrowser(invite: () => string, onClosed: () => void): void {
  const chromium = findChromium();
  if (!chromium) return openDefaultBrowser(invite());
  const profile = mkdtempSync(join(tmpdir(), 'plumbline-'));
  const address = invite();
  const flags = [
    `--app=${address}`,
    // Chromium's own requests then go to Plumbline, which refuses them. Resolver rules would put a warning in the
    // window.
    `--proxy-server=${new URL(address).origin}`,
    `--user-data-dir=${profile}`,
    '--window-size=1440,900',
    '--no-default-browser-check',
    ...QUIET_FLAGS,
    ...rootFlags(),
  ];
  const browser = spawn(chromium, flags, { stdio: 'ignore' });
  process.once('exit', () => browser.kill());
  browser.on('error', () => {});
  browser.on('close', (code) => {
    rmSync(profile, { recursive: true, force: true, maxRetries: 3 });
    if (code === 0) onClosed();
    else openDefaultBrowser(invite());
  });
}
