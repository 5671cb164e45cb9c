import { expect } from '@playwright/test';
import { expectAccessible } from './accessibility';
import { bodyPixels, bring, chooseFiles, drop, fitted, openTab, press, savedBy, test } from './fixtures';
import { readingAt } from './pixels';

const RADIUS = 90;
/** Spheres in a host of 2.67 g/cm³. The light one is in the west. */
const SPHERES = [
  { centre: [200, 350, -130], contrast: -0.4, susceptibility: 0 },
  { centre: [500, 350, -130], contrast: 0.6, susceptibility: 0.05 },
];
const VOLUME = (4 / 3) * Math.PI * RADIUS ** 3;

/** Their gravity, and their total field at the magnetic pole, with a hole down through each. */
function writeSurveys(here) {
  const stations = Array.from({ length: 225 }, (_, i) => [50 * (i % 15), 50 * Math.floor(i / 15), 0]);
  const readings = (fieldOf, sd) =>
    stations.map(([x, y, z]) => {
      const each = SPHERES.map((one) => fieldOf(one, Math.hypot(x - one.centre[0], y - one.centre[1], 130)));
      return [x, y, z, (each[0] + each[1]).toFixed(4), sd];
    });
  const gravity = readings(({ contrast }, r) => (6.6743e-3 * contrast * VOLUME * 130) / r ** 3, 0.01);
  const magnetics = readings(
    ({ susceptibility }, r) => (50_000 * susceptibility * VOLUME * (3 * (130 / r) ** 2 - 1)) / (4 * Math.PI * r ** 3),
    8,
  );
  here.write('gravity.csv', ['x,y,z,gz,sd', ...gravity].join('\n'));
  here.write('mag.obs', ['90 0 50000', '90 0 1', 225, ...magnetics.map((row) => row.join(' '))].join('\n'));
  here.write('cells.msh', '20 20 10\n-45 -45 0\n20*40\n20*40\n10*30\n');
  here.write('collars.csv', 'hole,x,y,z,azimuth,dip,length\nW,200,350,0,0,-90,300\nE,500,350,0,0,-90,300\n');
  const intervals = SPHERES.flatMap(({ contrast, susceptibility }, hole) =>
    Array.from({ length: 30 }, (_, i) => {
      const share = Number(i >= 4 && i < 22);
      const density = (2.67 + share * contrast + 0.03 * Math.sin(7 * i)).toFixed(3);
      const measured = (share * susceptibility * (1 + 0.1 * Math.cos(5 * i)) + 0.0001 * (i % 5)).toFixed(4);
      return ['WE'[hole], 10 * i, 10 * i + 10, density, measured, share ? ['Tuff', 'Ore'][hole] : 'Host'];
    }),
  );
  here.write('logs.csv', ['hole,from,to,density,susceptibility (SI),lithology', ...intervals].join('\n'));
}

const region = (page, name) => page.getByRole('region', { name, exact: true });
const field = (page, name, unit) => page.getByRole('textbox', { name: `${name} of unit ${unit}`, exact: true });
const show = (page, label, option) => page.getByRole('combobox', { name: label }).selectOption({ label: option });

test('a table of rock units is typed and imported, and loses nothing', async ({ here, launch }) => {
  writeSurveys(here);
  here.write('units.csv', 'name,density,density_sd\nHost,2.67,0.03\n<b>Ore,3.27,0.1\nSkarn,3.3,0.1\n');
  const { page } = await launch();
  const [dialog, inspector] = [page.getByRole('dialog'), page.getByRole('complementary', { name: 'Inspector' })];
  await bring(page, here.path('gravity.csv'));
  await press(page, 'Rock units…');
  await expect(field(page, 'Susceptibility', 1)).toBeHidden();
  await press(page, 'Add a unit');
  await expect(field(page, 'Name', 3)).toBeFocused();
  const typed = [
    ['Host', '2.67'],
    ['Ore', '3270'],
    ['ore', '2,3'],
  ];
  for (const [row, [name, density]] of typed.entries()) {
    await field(page, 'Name', row + 1).fill(name);
    await field(page, 'Density', row + 1).fill(density);
  }
  await expect(field(page, 'Density', 2)).toHaveAccessibleDescription(/looks like kg\/m³. Give g\/cm³: 3.27/);
  await expect(field(page, 'Name', 3)).toHaveAccessibleDescription(/Unit 2 has this name too/);
  await expectAccessible(page, 'A table with faults', '[role=dialog]');
  await page.keyboard.press('Escape');
  await expect(dialog).toBeHidden();
  await expect(inspector.getByRole('alert').filter({ hasText: 'kg/m³' })).toBeVisible();

  await press(page, 'Rock units…');
  await expect(field(page, 'Density', 3)).toHaveValue('2,3');
  await chooseFiles(page, 'Import a table…', here.path('units.csv'));
  await expect(field(page, 'Name', 2)).toHaveValue('<b>Ore');
  await expect(dialog).toContainText(/cannot be told apart.*<b>Ore and Skarn/);
  await press(page, 'Put back the former table');
  await drop(page, here.path('gravity.csv'));
  await expect(dialog).toContainText('gravity.csv needs the columns name');
  await expect(field(page, 'Density', 3)).toHaveValue('2,3');
  await press(page, 'Done');
  await expect(inspector).toContainText('Host, Ore, ore');
  await page.getByRole('button', { name: /^Undo/ }).click();
  await expect(inspector).toContainText('Host, <b>Ore, Skarn');
  await expect(inspector).toContainText('cannot be told apart');
});

test('units from the logs give a geological model in every view, with its volumes and exports', async ({
  here,
  launch,
}) => {
  test.slow();
  writeSurveys(here);
  const { page } = await launch();
  for (const name of ['gravity.csv', 'mag.obs', 'cells.msh']) await bring(page, here.path(name));
  await drop(page, here.path('collars.csv'), here.path('logs.csv'));
  await press(page, 'Import');
  await expect(page.getByRole('dialog')).toBeHidden();
  await press(page, 'Rock units…');
  await press(page, 'Make from the logs');
  await expect(page.getByRole('dialog')).toContainText('Took 3 units from the logs');
  await expect(page.getByRole('dialog')).toContainText('60 hole samples');
  await press(page, 'Done');
  await press(page, 'Invert');
  await fitted(page);

  await press(page, 'Show the geological model');
  const legend = (view) => region(page, view).getByRole('list', { name: 'Legend' });
  for (const view of ['Map', 'Section']) await expect(legend(view).getByRole('listitem')).toHaveCount(3);
  await expect(page.getByRole('slider', { name: /Cut-off|Colour m/ })).toHaveCount(0);
  // The eastern hole's log fixes its unit.
  await region(page, 'Map').getByRole('slider', { name: 'Elevation' }).fill('-130');
  const map = region(page, 'Map').locator('canvas.flat-view');
  const [near, far] = [await readingAt(map, { x: 100, y: 60 }), await readingAt(map, { x: 200, y: 60 })];
  const perMetre = 100 / (far.east - near.east);
  await readingAt(map, { x: 100 + perMetre * (495 - near.east), y: 60 + perMetre * (near.north - 335) });
  await expect(page.getByRole('status', { name: 'Cursor' })).toContainText('Ore, probability 100%');

  await openTab(page, 'Units');
  await expect(region(page, 'Units').getByRole('row', { name: /\bOre\b/ })).toContainText(/3\.27.*m³.*[kM]t/);
  await expect(region(page, 'Units')).toContainText('60 hole samples. Small dots: the cells of Run 1');
  await expectAccessible(page, 'A geological model');
  await press(page, 'Export units…');
  await expect(page.getByRole('radio', { name: 'Unit block model' })).toBeChecked();
  await page.getByRole('radio', { name: 'Unit wireframes' }).check();
  const { bytes } = await savedBy(page, () => press(page, 'Export'));
  expect(bytes.toString()).toMatch(/\d_Ore/);
  await press(page, 'Close');

  // The first unit after the host is red and the second is blue, so each can be found in the scene.
  const [first, second] = (await legend('Map').getByRole('listitem').allTextContents()).filter((one) => one !== 'Host');
  await press(page, 'View: Top');
  await expect
    .poll(async () => (await bodyPixels(page, 'blue')).right * (second === 'Ore' ? 1 : -1))
    .toBeGreaterThan(0.03);
  await expect(legend('3-D').getByRole('listitem')).toHaveText([first, second]);
  await page.getByRole('checkbox', { name: second }).uncheck();
  await expect.poll(async () => (await bodyPixels(page, 'blue', 70)).count).toBe(0);
  await expect(legend('Map')).not.toContainText(second);

  await show(page, 'Property shown', 'Probability of the unit');
  await expect(page.getByRole('slider', { name: 'Colour minimum' })).toBeVisible();
  await expect(page.getByRole('slider', { name: 'Cut-off' })).toBeHidden();
});
