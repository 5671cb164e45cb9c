import { existsSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { findChromium, findElectron, hasDisplay } from '#main/hosts/browser/launch';
import { scratchFolder } from '#test/program';
import { HOSTS, INSTALLED } from './hosts';
import { colouredPixels } from './pixels';

/** What `launch` gave for each page. */
const windowOf = new WeakMap();

export const test = base.extend({
  host: ['browser', { option: true }],

  here: async ({ host }, use) => {
    if (host === 'electron')
      test.skip(
        !findElectron() || !hasDisplay(),
        'Skipped: the window tests in Electron, which need its binary and a display.',
      );
    else if (host === 'installed')
      test.skip(!existsSync(INSTALLED) || !hasDisplay(), 'Skipped: the tests of the installed application.');
    else if (process.env.CI) expect(findChromium(), 'CI needs the package chromium').toBeDefined();
    else
      test.skip(
        !findChromium(),
        'Skipped: the window tests. Install the package chromium, or name a Chromium in PLUMBLINE_BROWSER.',
      );
    const here = scratchFolder();
    // The system's list of recent documents and its bin are then the test's own.
    here.options.env.XDG_DATA_HOME = here.path('share');
    await use(here);
    here.remove();
  },

  /** Starts Plumbline. The test fails if a window logs an error or asks the network for anything. */
  launch: async ({ host, here }, use) => {
    const [windows, faults] = [[], []];
    await use(async (...operands) => {
      const window = await HOSTS[host](here, operands);
      windowOf.set(window.page, window);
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

/** As from a file manager: Electron then knows the paths. */
export async function drop(page, ...files) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 600, y: 20, data });
  await session.detach();
}

/** Presses a button that asks for files, and gives these. */
export const chooseFiles = (page, button, ...paths) => windowOf.get(page).chooseFiles(() => press(page, button), paths);

/** The name and bytes of the file that `act` saves. */
export const savedBy = (page, act) => windowOf.get(page).savedBy(act);

const hasWebGl = (page) => page.evaluate(() => document.createElement('canvas').getContext('webgl2') !== null);

/** Ends the test here, as skipped, where the 3-D view cannot be drawn. Chromium always can, in software. */
export async function needsWebGl(page) {
  const isElectron = test.info().project.name !== 'browser';
  test.skip(isElectron && !(await hasWebGl(page)), 'Skipped: the rest of each test of the 3-D view, with no WebGL.');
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
  await needsWebGl(page);
  const { count, x, y, width, height } = await colouredPixels(page.getByRole('application'), colour, least);
  return { count, right: x / width - 0.5, up: (height / 2 - y) / width };
}
