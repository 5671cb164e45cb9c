import { expect } from '@playwright/test';
import { box } from '#engine/geometry/solids';
import { cube } from '#projects/cube';
import { samplePath, SAMPLES } from '#test/samples';
import { bodyPixels, bring, drop, fitted, needsWebGl, openTab, pick, press, runRow, statusBar, test } from './fixtures';

const countOf = (page, colour) => expect.poll(async () => (await bodyPixels(page, colour)).count);

test('three actions lead from an empty window to a body in its true place', async ({ here, launch }) => {
  here.writeRecipe({ ...cube(), bodies: [box([650, 850], [200, 400], [-200, -50], 1)] });
  const { page } = await launch();
  await bring(page, here.path('gravity.csv'));
  await expect(page.getByText('Core cells are 25 m wide')).toBeVisible();
  await needsWebGl(page);
  await countOf(page, 'red').toBe(0);
  await press(page, 'Invert');
  await fitted(page);
  await openTab(page, 'Fit');
  await expect(page.getByRole('img', { name: /Misfit over \d+ iterations/ })).toContainText('target');
  await countOf(page, 'red').toBeGreaterThan(1000);

  // The body is in the south-east, and above the middle of the mesh.
  await press(page, 'View: Top');
  const fromAbove = await bodyPixels(page, 'red');
  expect(fromAbove.right).toBeGreaterThan(0.08);
  expect(fromAbove.up / fromAbove.right).toBeCloseTo(-200 / 250, 0);
  await press(page, 'View: East');
  const fromEast = await bodyPixels(page, 'red');
  expect(fromEast.right).toBeLessThan(-0.06);
  expect(fromEast.up).toBeGreaterThan(0.03);

  await page.getByRole('slider', { name: 'Cut-off' }).fill('0.8');
  await countOf(page, 'red').toBeLessThan(0.8 * fromEast.count);
});

test('Laguna del Maule shows its light body', async ({ launch }) => {
  test.skip(!SAMPLES, 'PLUMBLINE_SAMPLES is not set');
  const { page } = await launch();
  await bring(page, samplePath('laguna-del-maule/LdM_grav_obs.grv'));
  await press(page, 'Invert');
  await fitted(page);
  await needsWebGl(page);
  await press(page, 'View: Top');
  await countOf(page, 'blue').toBeGreaterThan(1500);
  const { right, up } = await bodyPixels(page, 'blue');
  expect(Math.hypot(right, up)).toBeLessThan(0.05);
});

test('an example opens and inverts in one click, in the dark too', async ({ launch }) => {
  const { page } = await launch();
  await press(page, 'Switch light and dark');
  await page.getByRole('button', { name: 'Ore body under terrain' }).click();
  await fitted(page);
  await countOf(page, 'red').toBeGreaterThan(1000);
});

test('bad input is explained where it can be mended', async ({ here, launch }) => {
  here.writeRecipe(cube());
  here.write('odd.csv', here.text('gravity.csv').replace('x,y,z,gz,sd', 'x,<i>q</i>,z,gz,sd'));
  const { page } = await launch();
  await drop(page, here.path('odd.csv'));
  await expect(
    page.getByRole('alert').filter({ hasText: 'odd.csv, line 1: no column of northings was found among x, <i>q</i>' }),
  ).toBeVisible();
  await expect(page.getByRole('button', { name: 'Import', exact: true })).toBeDisabled();
  await pick(page, 'Northing', '<i>q</i>');
  await press(page, 'Import');

  await page.getByLabel('Least contrast', { exact: true }).fill('0.02');
  await page.getByLabel('Greatest contrast', { exact: true }).fill('0');
  await page.keyboard.press('Enter');
  await expect(page.getByText('the lower bound, 0.02, is not below the upper bound, 0')).toBeVisible();
  await page.getByLabel('Least contrast', { exact: true }).fill('-1');
  await press(page, 'Invert');
  await openTab(page, 'Runs');
  await expect(runRow(page, 'Run 1')).toContainText('Not fitted');
  await expect(page.getByText('No model within the bounds can fit these data')).toBeVisible();
});

test('the model and the misfit redraw during a run, and Cancel stops it', async ({ here, launch }) => {
  here.writeRecipe(cube());
  const { page } = await launch();
  await bring(page, here.path('gravity.csv'));
  await pick(page, 'Method', 'Projected L1');
  await page.getByLabel('Greatest contrast', { exact: true }).fill('0.02');
  await press(page, 'Advanced');
  await page.getByLabel('Iteration limit', { exact: true }).fill('1000');
  await press(page, 'Invert');
  await expect(statusBar(page)).toContainText(/Iteration \d+, misfit/);
  await expect(page.getByRole('img', { name: /Misfit over \d+ iterations/ })).toBeVisible();
  await expect(page.getByRole('slider', { name: 'Cut-off' })).toBeVisible();
  await statusBar(page).getByRole('button', { name: 'Cancel' }).click();
  await openTab(page, 'Runs');
  await expect(runRow(page, 'Run 1')).toContainText('Cancelled');
});
