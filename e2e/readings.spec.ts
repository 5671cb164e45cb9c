import { expect } from '@playwright/test';
import { choose, chooseFiles, drop, openTab, pick, press, test } from './fixtures';

const cells = (page) => page.getByRole('grid', { name: 'Readings' }).getByRole('gridcell');
const fact = (page, label) => page.getByRole('dialog').locator('dt', { hasText: label }).locator('+ dd');
const stations = Array.from({ length: 36 }, (_, i) => [
  452_000 + 50 * (i % 6),
  7_552_000 + 50 * Math.floor(i / 6),
  300,
]);

test("a tensor's axes are shown and corrected, and each component is prepared in its own unit", async ({
  here,
  launch,
}) => {
  here.write('ftg.csv', ['x,y,z,Txz,Tyz,Tzz', ...stations.map((station) => `${station},1,2,3`)].join('\n'));
  const { page } = await launch();
  await drop(page, here.path('ftg.csv'));
  await expect(page.getByRole('dialog')).toContainText('does not state the axes of Txz, Tyz');
  await expect(page.getByRole('button', { name: 'Import', exact: true })).toBeDisabled();
  await press(page, 'x north, y east, z down');
  await expect(fact(page, 'Txz is')).toHaveText('Gradient, north–down');
  await pick(page, 'Axis convention', 'NEU');
  await expect(fact(page, 'Txz is')).toHaveText('Gradient, north–down, reversed');
  await expect(page.getByRole('dialog')).not.toContainText('does not state the axes');
  await press(page, 'Import');

  await openTab(page, 'Data');
  await expect(page.getByRole('columnheader', { name: 'Reading, E' })).toBeVisible();
  await page.getByLabel('Component', { exact: true }).selectOption({ label: 'Gradient, east–down' });
  await expect(cells(page).nth(3)).toHaveText('-2.000');
  await press(page, 'Add a step');
  await expect(page.getByRole('menuitem', { name: 'Decimate to a number' })).toBeVisible();
  await expect(page.getByRole('menuitem', { name: /Bouguer|Diurnal/ })).toHaveCount(0);
});

test('a raw magnetic survey gets the IGRF, and loses the main field and the diurnal change', async ({
  here,
  launch,
}) => {
  const rows = stations.map((station, i) => `${station},1990-07-02T10:${10 + i}:00Z,${52_000 + i}`);
  here.write('mag.csv', ['x,y,z,datetime,mag', ...rows].join('\n'));
  here.write('base.csv', 'datetime,field\n1990-07-02T10:00:00Z,50000\n1990-07-02T11:00:00Z,50060\n');
  const { page } = await launch();
  await drop(page, here.path('mag.csv'));
  await expect(fact(page, 'Inducing field')).toContainText('Not known');
  await page.getByRole('combobox', { name: 'Coordinate system' }).fill('gda94 mga 54');
  await page.getByRole('option', { name: 'EPSG:28354' }).click();
  await expect(fact(page, 'Inducing field')).toHaveText(/^5\d,\d{3} nT, the IGRF-14 for 1990.5$/);
  await expect(page.getByRole('dialog')).toContainText("still hold the Earth's main field");
  await press(page, 'Import');

  await openTab(page, 'Data');
  await expect(cells(page).nth(4)).toHaveText(/^-?\d{1,3}\.\d+$/);
  await choose(page, 'Add a step', 'Diurnal correction');
  await chooseFiles(page, 'Choose…', here.path('base.csv'));
  await expect(page.getByRole('region', { name: 'Preparation' })).toContainText('Removed a change of -17.5 to 17.5 nT');
});
