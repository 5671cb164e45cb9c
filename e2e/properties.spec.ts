import { expect } from '@playwright/test';
import { jointBoxes, makeProject } from '#test/made-project';
import { bodyPixels, needsWebGl, openTab, press, savedBy, test } from './fixtures';

test('shows each property and survey of a joint run in its own terms, and selects cells by a lasso', async ({
  here,
  launch,
}) => {
  await makeProject(here.path('joint.plumbline'), [jointBoxes()]);
  const { page } = await launch(here.path('joint.plumbline'));
  const choose = (label, option) => page.getByRole('combobox', { name: label }).selectOption({ label: option });
  const region = (name) => page.getByRole('region', { name, exact: true });
  const mapScale = region('Map').getByRole('img', { name: /^Colour scale/ });

  await expect(mapScale).toHaveAccessibleName(/Observed, mGal$/);
  await needsWebGl(page);
  await expect(region('3-D')).toContainText('Grey: not constrained');
  await choose('Survey shown', 'ftg.csv (gzz)');
  await expect(mapScale).toHaveAccessibleName(/gzz, E$/);

  await openTab(page, 'Bodies');
  await choose('Property shown', 'Standard deviation, g/cm³');
  await expect(region('Colour scale')).toContainText('Cut-off 0.05 g/cm³');
  await expect(region('Bodies').getByRole('row', { name: 'Dense 1' })).toContainText('270');

  await choose('Property shown', 'Magnetization amplitude, SI');
  await expect(mapScale).toHaveAccessibleName(/tmi, nT$/);
  await expect(region('Bodies').getByRole('row', { name: 'Magnetic 1' })).toContainText('−37°/090°');
  await expect(region('Bodies')).not.toContainText(/Tonnage|mass/);
  await press(page, 'Export bodies…');
  const { bytes } = await savedBy(page, () => press(page, 'Export'));
  expect(bytes.toString()).toMatch(/mean_si.*mag_incl[^]*Magnetic 1/);
  await press(page, 'Close');

  await openTab(page, 'Fit');
  await region('Fit').getByRole('button', { name: 'holes.csv' }).click();
  await expect(page.getByRole('img', { name: 'Observed and predicted down the hole' })).toBeVisible();
  await expect(page.getByRole('combobox', { name: 'Hole shown' }).getByRole('option')).toHaveCount(2);

  // The light box is alone at the left of the plot, and falls short of the cut-off.
  await choose('Property shown', 'Density contrast, g/cm³');
  await openTab(page, 'Cross-plot');
  const { x, y, width, height } = await page.getByRole('img', { name: /^Density against/ }).boundingBox();
  await page.mouse.move(x + 30, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + 0.25 * width, y + 10);
  await page.mouse.move(x + 0.25 * width, y + height - 10);
  await page.mouse.move(x + 30, y + height - 10);
  await page.mouse.up();
  await expect(page.getByRole('status', { name: 'Selected cells' })).toContainText('72 thousand m³');
  await expect.poll(async () => (await bodyPixels(page, 'red')).count).toBe(0);
  await press(page, 'Clear the selection');
  await expect.poll(async () => (await bodyPixels(page, 'red')).count).toBeGreaterThan(100);
});
