import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { _electron, test as base, chromium, expect } from '@playwright/test';
import { findChromium, findElectron, hasDisplay, OFFLINE_FLAGS } from '#main/hosts/browser/launch';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { outputUntil, scratchFolder, stop } from '#test/program';
import { colouredPixels } from './pixels';

const VIEWPORT = { width: 1366, height: 768 };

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
  };
}

async function inElectron(here, operands) {
  const application = await _electron.launch({
    ...here.options,
    executablePath: findElectron(),
    chromiumSandbox: true,
    // A machine with no GPU draws the 3-D view in software.
    args: ['--enable-unsafe-swiftshader', PACKAGE_ROOT, ...operands],
  });
  const page = await application.firstWindow();
  await page.setViewportSize(VIEWPORT);
  return { page, process: application.process(), load: () => {}, close: () => application.close().catch(() => {}) };
}

export const test = base.extend({
  host: ['browser', { option: true }],

  here: async ({ host }, use) => {
    if (host === 'electron')
      test.skip(
        !findElectron() || !hasDisplay(),
        'Skipped: the window tests in Electron, which need its binary and a display.',
      );
    else if (process.env.CI) expect(findChromium(), 'CI needs the package chromium').toBeDefined();
    else
      test.skip(
        !findChromium(),
        'Skipped: the window tests. Install the package chromium, or name a Chromium in PLUMBLINE_BROWSER.',
      );
    const here = scratchFolder();
    await use(here);
    here.remove();
  },

  /** Starts Plumbline. The test fails if a window logs an error or asks the network for anything. */
  launch: async ({ host, here }, use) => {
    const [windows, faults] = [[], []];
    await use(async (...operands) => {
      const window = await (host === 'electron' ? inElectron : inBrowser)(here, operands);
      windows.push(window);
      window.page.on('pageerror', (error) => faults.push(error.message));
      window.page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      window.page.on(
        'request',
        (request) =>
          /^(http:\/\/127\.0\.0\.1:|plumbline:|data:|blob:)/.test(request.url()) || faults.push(request.url()),
      );
      await window.load();
      await expect(window.page.getByRole('button', { name: 'Menu' })).toBeVisible();
      return window;
    });
    for (const window of windows) await window.close();
    expect(faults).toEqual([]);
  },
});

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

export async function choose(page, menu, item) {
  await press(page, menu);
  await page.getByRole('menuitem', { name: item }).click();
  await expect(page.getByRole('menu')).toBeHidden();
}

export async function pick(page, label, option) {
  await page.locator('.v-select', { has: page.getByRole('combobox', { name: label, exact: true }) }).click();
  await page.getByRole('option', { name: option }).click();
  await expect(page.getByRole('listbox')).toBeHidden();
}

export async function drop(page, ...paths) {
  await page.evaluate(
    (files) => {
      const dataTransfer = new DataTransfer();
      for (const [name, base64] of files)
        dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    paths.map((path) => [basename(path), readFileSync(path).toString('base64')]),
  );
}

export async function bring(page, path) {
  await drop(page, path);
  await press(page, 'Import');
  await expect(page.getByRole('dialog')).toBeHidden();
}

export const statusBar = (page) => page.getByRole('region', { name: 'Status' });

export const openTab = (page, name) => page.getByRole('tab', { name, exact: true }).click();

/** Waits until the inspector says that this run has fitted the data. */
export async function fitted(page, name = 'Run 1') {
  const inspector = page.getByRole('complementary', { name: 'Inspector' });
  await expect(inspector.getByRole('heading', { name })).toBeVisible();
  await expect(inspector.getByRole('list', { name: 'Verdict' })).toContainText('The data are fitted');
}

/** In the tab "Runs", which must be open. */
export const runRow = (page, name) =>
  page.getByRole('region', { name: 'Runs', exact: true }).getByRole('row', { name });

/** The red or blue pixels of the 3-D view: how many, and their centre from the middle, in widths of the view. */
export async function bodyPixels(page, colour, least?) {
  const { count, x, y, width, height } = await colouredPixels(page.getByRole('application'), colour, least);
  return { count, right: x / width - 0.5, up: (height / 2 - y) / width };
}
