// What the window shows of a run is what it exports and reports, and no click loses work.
import { expect } from '@playwright/test';
import { box } from '#engine/geometry/solids';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { cube } from '#projects/cube';
import { csvOf, sphere, steps, surveyOf } from '#test/field-surveys';
import { stop } from '#test/program';
import { bring, choose, fitted, needsWebGl, openTab, pick, press, runRow, savedBy, statusBar, test } from './fixtures';

const region = (page, name) => page.getByRole('region', { name, exact: true });
const listed = (here, project) => JSON.parse(here.succeed(`runs ${project} --json`).stdout);

async function twoRuns(here, launch, settings = {}) {
  const bodies = [box([200, 350], [250, 400], [-200, -50], 1)];
  here.writeRecipe({ mesh: cubicMesh(12, 12, 7, 50), bodies, noise: { ofReading: 0.02, ofPeak: 0.01 } });
  const plan = { surveys: 'gravity.csv', mesh: 'mesh.msh', threads: 1, sweep: { bounds: ['0,3', '0,0.6'] } };
  here.write('plan.json', JSON.stringify({ ...plan, ...settings }));
  here.succeed('batch plan.json --project p.plumbline');
  return launch('p.plumbline');
}

/** The width of the dark outline on the section, in pixels. */
const outlinedWidth = (page) =>
  page.getByRole('img', { name: /^Section\./ }).evaluate((canvas) => {
    const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const counts = new Array(width).fill(0);
    for (let at = 0; at < data.length; at += 4)
      if (Math.hypot(data[at] - 28, data[at + 1] - 32, data[at + 2] - 38) < 4 && data[at + 3] === 255)
        counts[(at / 4) % width]++;
    return counts.filter((count) => count > 1).length;
  });

test('one cut-off serves the section, the table, a comparison, the export and the report', async ({ here, launch }) => {
  const { page } = await twoRuns(here, launch, { method: 'smooth' });
  await expect.poll(() => outlinedWidth(page)).toBeGreaterThan(10);
  const before = await outlinedWidth(page);
  await page.getByRole('slider', { name: 'Cut-off' }).fill('0.04');
  await expect.poll(() => outlinedWidth(page)).toBeGreaterThan(before);

  await openTab(page, 'Bodies');
  const shown = (await region(page, 'Colour scale').textContent()).match(/Cut-off ([\d.]+)/)[1];
  await expect(region(page, 'Bodies')).toContainText(`Bodies are rock above +${shown} g/cm³`);
  const row = region(page, 'Bodies').getByRole('row', { name: /Dense 1/ });
  const figures = await row.getByRole('cell').allTextContents();
  const [{ excessMass, cutOff }] = JSON.parse(here.succeed('bodies p.plumbline --json').stdout);
  expect([cutOff, Number(figures[3])]).toEqual([Number(shown), expect.closeTo(excessMass / 1e6, 1)]);

  await openTab(page, 'Runs');
  for (const name of ['Run 1', 'Run 2']) await runRow(page, name).getByRole('checkbox').check();
  await press(page, 'Compare');
  await press(page, 'Show them side by side');
  await needsWebGl(page);
  await expect(page.getByRole('application')).toHaveCount(2);
  const { width, height } = await region(page, 'Section').getByRole('img').first().boundingBox();
  const { bytes: png } = await savedBy(page, () => choose(page, 'Picture of the section', 'Save as PNG'));
  expect(png.readUInt32BE(20) / png.readUInt32BE(16)).toBeCloseTo((height + 76) / (2 * width), 1);

  await press(page, 'Run 2: Density contrast 0 to 0.6 g/cm³');
  await pick(page, 'Compare with', 'Run 1');
  await openTab(page, 'Bodies');
  await expect(row.getByRole('cell')).toHaveText(figures);
  await press(page, 'Difference');
  await expect(row.getByRole('cell')).toHaveText(figures);
  await openTab(page, 'Trust');
  await expect(page.getByRole('button', { name: 'Run ensemble' })).toBeVisible();

  await openTab(page, 'Section');
  await pick(page, 'Compare with', 'Nothing');
  await choose(page, 'Picture of the section', 'Save this view');
  await press(page, 'Save');
  await openTab(page, 'Report');
  await expect(page.getByLabel('Dense cut-off, g/cm³')).toHaveValue(shown);
  await page.getByLabel('Caption of View 1').fill('Through the lens');
  await page.keyboard.press('Tab');
  await expect(page.frameLocator('iframe').locator('body')).toContainText(
    `Through the lens. Bodies are rock above +${shown} g/cm³.`,
  );

  await openTab(page, 'Interpret');
  await page.getByRole('slider', { name: 'Cut-off' }).fill('0.5');
  await expect.poll(() => JSON.parse(here.succeed('bodies p.plumbline --json').stdout)[0].cutOff).not.toBe(cutOff);
  await press(page, 'View 1');
  await expect(page.getByText('View 1 was saved at another cut-off')).toBeVisible();
  await press(page, 'Use that cut-off');
  await expect(region(page, 'Colour scale')).toContainText(`Cut-off ${shown} g/cm³`);
});

test('a body test is a finding of its run, and its model without the body is said not to fit', async ({
  here,
  launch,
}) => {
  const { page } = await twoRuns(here, launch);
  await openTab(page, 'Trust');
  await press(page, 'Body test');
  await press(page, 'Test the body');
  await press(page, 'Without the body');
  const verdict = page.getByRole('list', { name: 'Verdict' });
  await expect(verdict).toContainText('without the body, does not fit the data');
  await expect(verdict).not.toContainText('The data are fitted');
  await expect(region(page, 'Appraisals')).toContainText('Body test of run 2');
  await expect(region(page, 'Runs in the project').getByRole('button', { name: /^Run \d/ })).toHaveCount(2);
});

test('a notice undoes what it tells of, a run leaves Live, and a stopped program says so', async ({ here, launch }) => {
  const window = await twoRuns(here, launch);
  const { page } = window;
  await choose(page, 'Actions for Run 1: Density contrast 0 to 3 g/cm³', 'Delete');
  await expect(region(page, 'Bin')).toContainText('Run 1');
  await press(page, 'Hide gravity.csv');
  await press(page, 'Undo');
  await expect(region(page, 'Bin')).toBeHidden();
  await expect(page.getByRole('button', { name: 'Show gravity.csv' })).toBeVisible();

  await press(page, 'Live');
  await expect(page.getByText('(not saved)').first()).toBeVisible();
  await press(page, 'Run 1: Density contrast 0 to 3 g/cm³');
  await expect(page.getByText('(not saved)')).toHaveCount(0);
  await fitted(page, 'Run 1');

  await page.getByRole('button', { name: 'Invert', exact: true }).dblclick();
  await fitted(page, 'Run 3');
  expect(listed(here, 'p.plumbline')).toHaveLength(3);

  await openTab(page, 'Report');
  await page.getByLabel('Dense cut-off, g/cm³').fill('0');
  await page.keyboard.press('Tab');
  await expect(page.getByRole('alert').filter({ hasText: 'cannot be zero' })).toBeVisible();
  await openTab(page, 'Interpret');
  await expect(page.getByText('cannot be zero')).toBeHidden();

  // Only a browser's window outlives the program.
  if (window.application) return;
  await stop(window.process, 'SIGKILL');
  await expect(statusBar(page)).toContainText('Plumbline has stopped');
});

test('a note is kept while a sweep goes on, and Cancel stays where it is', async ({ here, launch }) => {
  here.writeRecipe(cube());
  // The full SVD is slow, so the sweep cannot end before the note is typed.
  here.succeed('invert gravity.csv --mesh mesh.msh --bounds 0,1 --solver svd --project p.plumbline');
  const { page } = await launch('p.plumbline');
  await press(page, 'Sweep…');
  await page.getByLabel('Values', { exact: true }).fill(
    steps(40, 0.1, 1)
      .map((top) => `0,${top.toFixed(1)}`)
      .join(';'),
  );
  await press(page, 'Queue 40 runs');
  const inspector = page.getByRole('complementary', { name: 'Inspector' });
  const cancel = statusBar(page).getByRole('button', { name: 'Cancel', exact: true });
  const place = await cancel.boundingBox();
  // In one step, since the inspector follows the sweep until then.
  await page.evaluate(() => document.querySelector('aside textarea').focus());
  const name = await inspector.getByRole('heading', { level: 2 }).textContent();
  await page.keyboard.type('Begun');
  const ended = () => listed(here, 'p.plumbline').filter(({ status }) => status === 'done').length;
  await expect.poll(ended).toBeGreaterThan(ended() + 1);
  await page.keyboard.type(' and ended');
  await expect(inspector.getByRole('heading', { level: 2 })).toHaveText(name);
  expect(await cancel.boundingBox()).toEqual(place);
  await statusBar(page)
    .getByRole('button', { name: /Cancel all/ })
    .click();
  await expect.poll(() => listed(here, 'p.plumbline').find((run) => run.name === name).note).toBe('Begun and ended');
});

test('the window asks how high an airborne survey was flown', async ({ here, launch }) => {
  const places = steps(6, 150).flatMap((y) => steps(76, 10).map((x) => [x, y, 360]));
  const survey = surveyOf(places, [sphere([380, 380, 200], 70, 0.5)], { component: 'gzz', noise: 0.2 });
  here.write('air.csv', csvOf(survey));
  const { page } = await launch();
  await bring(page, here.path('air.csv'));
  await press(page, 'Invert');
  await page.getByLabel('Flying height above the ground, m').fill('60');
  await page.getByRole('dialog').getByRole('button', { name: 'Invert' }).click();
  await fitted(page);
  await expect(page.getByRole('complementary', { name: 'Inspector' })).toContainText('60 m below the stations');
});

test('a run from before a reprojection is marked, and nothing in the new system is drawn on it', async ({
  here,
  launch,
}) => {
  const places = steps(8, 60).flatMap((y) => steps(8, 60).map((x) => [452_000 + x, 7_552_000 + y, 300]));
  here.write('g.csv', csvOf(surveyOf(places, [sphere([452_210, 7_552_210, 180], 70, 0.8)], { noise: 0.005 })));
  here.succeed('invert g.csv --crs 32754 --cell-size 60 --threads 1 --project p.plumbline');
  const { page } = await launch('p.plumbline');
  const inspector = page.getByRole('complementary', { name: 'Inspector' });
  await press(page, 'g.csv');
  await press(page, 'Columns and units…');
  await page.getByRole('combobox', { name: 'Reproject to' }).fill('20254');
  await page.getByRole('option', { name: 'EPSG:20254' }).click();
  await press(page, 'Replace');
  await expect(region(page, 'Runs in the project').getByRole('img', { name: 'Out of date' })).toHaveCount(1);
  await press(page, 'Invert');
  await fitted(page, 'Run 2');
  await expect(inspector).not.toContainText('are hidden');

  await pick(page, 'Compare with', 'Run 1');
  await expect(inspector).toContainText(/Run 2 is in EPSG:20254.* and Run 1 in EPSG:32754.*cannot be compared/);
  await needsWebGl(page);
  await expect(page.getByRole('application')).toHaveCount(1);
  await press(page, 'Run 1');
  await expect(inspector).toContainText(/This run is in EPSG:32754.*map layers are hidden/);
});

test('a simulation has its map during a comparison, and one action goes back to the field data', async ({
  here,
  launch,
}) => {
  const { page } = await twoRuns(here, launch);
  await pick(page, 'Compare with', 'Run 1');
  await needsWebGl(page);
  await expect(page.getByRole('application')).toHaveCount(2);
  await openTab(page, 'Simulate');
  await press(page, 'New design');
  await expect(page.getByRole('list', { name: 'Would it be detected?' })).toContainText('Gravity');
  await expect(region(page, 'Map')).toBeVisible();
  await press(page, 'Add to project');
  await expect(page.getByText('The next run uses Simulated gravity')).toBeVisible();
  await press(page, 'Use the field data');
  await expect(page.getByText('The next run uses')).toBeHidden();
  await expect(page.getByText('Next run: 144 stations and 1,008 cells')).toBeVisible();
});
