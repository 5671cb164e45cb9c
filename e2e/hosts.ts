// Starts Plumbline in each host, and answers its file dialogs.
import { execFile, spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { promisify } from 'node:util';
import { _electron, chromium, expect } from '@playwright/test';
import { findChromium, findElectron, OFFLINE_FLAGS } from '#main/hosts/browser/launch';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { outputUntil, stop } from '#test/program';

const VIEWPORT = { width: 1366, height: 768 };
export const INSTALLED = process.env.PLUMBLINE_INSTALLED ?? '/opt/Plumbline/plumbline-desktop';

/** Debian's Chromium without its own interface, which runs the tests a fifth sooner. */
const HEADLESS_SHELL = '/usr/bin/chromium-headless-shell';
const driven = () => (!process.env.PLUMBLINE_BROWSER && existsSync(HEADLESS_SHELL) ? HEADLESS_SHELL : findChromium());

/** One for all of a worker's tests, each in a context of its own. Playwright closes it with the worker. */
let browser;

async function inBrowser(here, operands) {
  const server = here.start(['serve', ...operands]);
  const address = (await outputUntil(server.stdout, /\n/)).trim();
  browser ??= await chromium.launch({ executablePath: driven(), args: OFFLINE_FLAGS });
  const page = await browser.newPage({ viewport: VIEWPORT });
  return {
    page,
    process: server,
    load: () => page.goto(address),
    close: () => page.close().then(() => stop(server)),
    async chooseFiles(act, paths) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), act()]);
      await chooser.setFiles(paths);
    },
    async savedBy(act) {
      const [file] = await Promise.all([page.waitForEvent('download'), act()]);
      return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
    },
  };
}

/** The file that the window says it has written in a folder. */
async function announcedIn(page, folder) {
  const message = await page.getByText(`Exported ${folder}`).textContent();
  const path = /Exported (.+?\.\w+)\.(\s|$)/.exec(message)[1];
  return { name: basename(path), bytes: readFileSync(path) };
}

/** Playwright cannot reach the system's dialogs, so their answers are given in the main process. */
async function inElectron(here, operands) {
  const application = await _electron.launch({
    ...here.options,
    executablePath: findElectron(),
    chromiumSandbox: true,
    args: [PACKAGE_ROOT, ...operands],
  });
  const page = await application.firstWindow();
  const willOpen = (filePaths) =>
    application.evaluate(({ dialog }, filePaths) => {
      dialog.showOpenDialog = async () => ({ canceled: filePaths.length === 0, filePaths });
    }, filePaths);
  /** A path that ends in a slash is a folder, in which the suggested name is accepted. */
  const willSave = (place, replaces = false) =>
    application.evaluate(
      ({ dialog }, [place, replaces]) => {
        dialog.showSaveDialog = async (_, { defaultPath }) => ({
          canceled: !place,
          filePath: place?.endsWith('/') ? place + defaultPath.split(/[\\/]/).at(-1) : place,
        });
        dialog.showMessageBox = async (_, { buttons }) => ({
          response: buttons.indexOf(replaces ? 'Replace' : 'Cancel'),
        });
      },
      [place, replaces],
    );
  return {
    ...{ page, application, willOpen, willSave },
    process: application.process(),
    load: () => here.keepsWindowSize || page.setViewportSize(VIEWPORT),
    close: () => application.close().catch(() => {}),
    chooseFiles: (act, paths) => willOpen(paths).then(act),
    async savedBy(act) {
      const folder = mkdtempSync(here.path('saved-'));
      await willSave(`${folder}/`);
      await act();
      return announcedIn(page, folder);
    },
  };
}

/** Types into one of the system's own dialogs, as a user would. */
async function typeInDialog(title, text) {
  const xdotool = async (...words) => (await promisify(execFile)('xdotool', words, { timeout: 60_000 })).stdout;
  const [dialog] = (await xdotool('search', '--sync', '--onlyvisible', '--name', `^${title}$`)).split('\n');
  await xdotool('sleep', '1', 'windowfocus', '--sync', dialog, 'key', 'ctrl+a', 'type', text);
  // Its last button accepts.
  const [width, height] = /(\d+)x(\d+)/.exec(await xdotool('getwindowgeometry', dialog)).slice(1);
  await xdotool('sleep', '1', 'mousemove', '--window', dialog, `${width - 45}`, `${height - 22}`, 'click', '1');
}

/** Its fuses keep Playwright out of the main process, so only its page is driven, and its dialogs are real. */
async function inInstalled(here, operands) {
  const child = spawn(INSTALLED, ['--remote-debugging-port=0', ...operands], here.options);
  const address = /ws:\S+/.exec(await outputUntil(child.stderr, /ws:\S+\n/))[0];
  const [context] = (await chromium.connectOverCDP(address)).contexts();
  await expect.poll(() => context.pages().length).toBe(1);
  const [page] = context.pages();
  return {
    page,
    process: child,
    load: () => page.setViewportSize(VIEWPORT),
    close: () => stop(child),
    chooseFiles: (act, [path]) => act().then(() => typeInDialog('Import', path)),
    async savedBy(act) {
      const folder = mkdtempSync(here.path('saved-'));
      await act();
      await typeInDialog('Save', `${folder}/typed`);
      return announcedIn(page, folder);
    },
  };
}

export const HOSTS = { browser: inBrowser, electron: inElectron, installed: inInstalled };
