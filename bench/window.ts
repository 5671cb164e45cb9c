// The window, in headless Chromium.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { medianOf } from '#engine/base/statistics';
import { numberText } from '#main/figures/number-text';
import { findChromium, OFFLINE_FLAGS } from '#main/hosts/browser/launch';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { startPool } from '#main/runtime/node-pool';
import { recipeFiles } from '#main/workflows/simulate/recipe-files';
import { inScratch, printHeader, printRow, secondsOf } from './measure';
import { PROBLEMS } from './problems';

const BIN = join(PACKAGE_ROOT, 'bin', 'plumbline.js');
const RUNS = 50;

/** Counts the WebGL objects that are alive, and keeps the longest time that the page was deaf. */
const WATCHERS = `
  const alive = new Map();
  window.gpuObjects = () => [...alive].reduce((sum, [context, count]) => sum + (context.deref()?.isContextLost() === false ? count : 0), 0);
  const references = new WeakMap();
  for (const kind of ['Buffer', 'Texture', 'VertexArray', 'Framebuffer', 'Program']) {
    for (const [verb, change] of [['create', 1], ['delete', -1]]) {
      const own = WebGL2RenderingContext.prototype[verb + kind];
      WebGL2RenderingContext.prototype[verb + kind] = function (object) {
        if (!references.has(this)) references.set(this, new WeakRef(this));
        alive.set(references.get(this), (alive.get(references.get(this)) ?? 0) + change);
        return own.call(this, object);
      };
    }
  }
  window.longestTask = 0;
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) window.longestTask = Math.max(window.longestTask, duration);
  }).observe({ type: 'longtask' });
`;
const NEXT_FRAME = 'new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))';

function makeProject(folder: string, problem: string, plan: object): string {
  const files = recipeFiles(startPool(), PROBLEMS[problem]);
  for (const { name, bytes } of files) writeFileSync(join(folder, name), bytes);
  writeFileSync(
    join(folder, 'plan.json'),
    JSON.stringify({ surveys: 'gravity.csv', mesh: 'mesh.msh', topography: files[2]?.name, ...plan }),
  );
  const { status, stderr } = spawnSync(process.execPath, [BIN, 'batch', 'plan.json', '--project', 'p.plumbline'], {
    cwd: folder,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  return join(folder, 'p.plumbline');
}

async function inWindow(folder: string, operands: string[], work: (page: Page, address: string) => Promise<void>) {
  const server = spawn(process.execPath, [BIN, 'serve', ...operands], {
    env: { ...process.env, PLUMBLINE_HOME: folder },
  });
  const address = String((await once(server.stdout, 'data'))[0]).trim();
  const browser = await chromium.launch({ executablePath: findChromium(), args: OFFLINE_FLAGS });
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    await page.addInitScript(WATCHERS);
    await work(page, address);
  } finally {
    await browser.close();
    server.kill();
    await once(server, 'exit');
  }
}

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const drawn = (page: Page) =>
  page
    .getByRole('list', { name: 'Verdict' })
    .waitFor()
    .then(() => page.evaluate(NEXT_FRAME));

async function meterOf(page: Page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const metric = async (wanted: string) =>
    (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === wanted)!.value;
  return { devtools, metric };
}

/** Drags the slider a step at a time. Gives the median and the greatest processor time that the page's own thread took for a step. */
async function dragCost(page: Page, name: string): Promise<string> {
  const { metric } = await meterOf(page);
  const { x, y, width, height } = (await page.getByRole('slider', { name, exact: true }).boundingBox())!;
  await page.mouse.move(x + 0.2 * width, y + height / 2);
  await page.mouse.down();
  const times: number[] = [];
  for (let step = 0; step < 20; step++) {
    const before = await metric('TaskDuration');
    await page.mouse.move(x + (0.25 + 0.03 * step) * width, y + height / 2);
    await page.evaluate(NEXT_FRAME);
    times.push(1000 * ((await metric('TaskDuration')) - before));
  }
  await page.mouse.up();
  return `${Math.round(medianOf(times))} ms (slowest of 20: ${Math.round(Math.max(...times))} ms)`;
}

async function benchLargeModel(folder: string): Promise<void> {
  await inWindow(folder, [makeProject(folder, 'district', { bounds: [0, 1] })], async (page, address) => {
    const timed = async (label: string, start: () => Promise<unknown>) =>
      printRow(label, `${numberText(await secondsOf(() => start().then(() => drawn(page))), 2)} s`);
    await timed('Starting the window, until district is drawn in all three views', () => page.goto(address));
    await press(page, 'Menu');
    await page.getByRole('menuitem', { name: 'Close project' }).click();
    await page.getByRole('menu').waitFor({ state: 'hidden' });
    await timed('Opening district from the start page', () => press(page, 'Open p'));
    await page.getByLabel('Map shows').selectOption('elevation');
    printRow('A step of a level slice on the map', await dragCost(page, 'Elevation'));
    await page.getByLabel('Map shows').selectOption('depth');
    printRow('A step of a depth slice on the map', await dragCost(page, 'Depth'));
    await press(page, 'Settings of the 3-D view');
    await page.getByLabel('At a northing').check();
    printRow('A step of an upright slice in 3-D, which moves the section too', await dragCost(page, 'North'));
  });
}

async function benchLeaks(folder: string): Promise<void> {
  const bounds = Array.from({ length: RUNS }, (_, i) => [0, 0.6 + i / 50]);
  await inWindow(folder, [makeProject(folder, 'four-bodies', { sweep: { bounds } })], async (page, address) => {
    await page.goto(address);
    const { devtools, metric } = await meterOf(page);
    const names = bounds.map((_, i) => new RegExp(`^Run ${i + 1}:`));
    for (const round of ['once', 'twice', 'three times']) {
      for (const [i, name] of names.entries()) {
        await page.getByRole('button', { name }).click();
        await drawn(page);
        // The Data step has no 3-D view, so this closes it.
        if (i % 10 === 4) await page.getByRole('tab', { name: 'Data' }).click();
      }
      await devtools.send('HeapProfiler.collectGarbage');
      const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
      const held = [
        `heap ${numberText(usedSize / 1e6, 3)} MB`,
        `arrays ${numberText(backingStorageSize / 1e6, 3)} MB`,
        `${await metric('Nodes')} nodes`,
        `${await page.evaluate('gpuObjects()')} GPU objects`,
      ];
      printRow(`Held after opening each of ${RUNS} runs ${round}`, held.join(', '));
    }
  });
}

async function benchImport(folder: string): Promise<void> {
  const path = join(process.env.PLUMBLINE_SAMPLES ?? '', 'osborne', 'osborne-magnetic.csv.gz');
  if (!existsSync(path)) return printRow('Importing Osborne', 'skipped, since PLUMBLINE_SAMPLES does not hold it');
  await inWindow(folder, [], async (page, address) => {
    await page.goto(address);
    await page.getByRole('button', { name: 'Menu' }).waitFor();
    const chooser = page.waitForEvent('filechooser');
    await page.keyboard.press('ControlOrMeta+i');
    await page.evaluate('longestTask = 0');
    const preview = await secondsOf(async () => {
      await (await chooser).setFiles(path);
      await page.getByRole('img', { name: /^Map of/ }).waitFor();
    });
    const storing = await secondsOf(async () => {
      await press(page, 'Import');
      await page.getByRole('navigation', { name: 'Project' }).getByText('osborne').waitFor();
    });
    printRow(
      "Osborne's 990,987 rows: the preview, and then the import",
      `${numberText(preview, 2)} s and ${numberText(storing, 2)} s`,
    );
    printRow(
      'The longest that the window did not answer meanwhile',
      `${Math.round(await page.evaluate<number>('longestTask'))} ms`,
    );
  });
}

function inChromium(work: (folder: string) => Promise<void>) {
  return async () => {
    if (!findChromium()) return console.log('Skipped the window, which needs Chromium.');
    printHeader('In the window', 'Measured');
    await inScratch(work);
  };
}

export const WINDOW_PARTS = {
  import: inChromium(benchImport),
  views: inChromium(benchLargeModel),
  leaks: inChromium(benchLeaks),
};
