import { expect } from '@playwright/test';
import { cube } from '#projects/cube';
import { samplePath, SAMPLES } from '#test/samples';
import { bring, choose, drop, fitted, openTab, press, test } from './fixtures';
import { readingAt } from './pixels';

const fill = async (page, label, text) => {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Tab');
};
const readings = (page) => page.getByRole('grid', { name: 'Readings' });

test('a survey is placed, cleaned with a lasso and inverted on its level, and each step can be undone', async ({
  here,
  launch,
}) => {
  here.writeRecipe(cube());
  const rows = here
    .text('gravity.csv')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  here.write(
    'field.csv',
    `Line;East;North;RL;Bouguer\n${rows.map(([x, y, z, gz]) => [y, x + 452_000, y + 7_552_000, z, gz - 80].join(';').replaceAll('.', ',')).join('\r\n')}`,
  );
  const { page } = await launch();
  await drop(page, here.path('field.csv'));
  await page.getByRole('combobox', { name: 'Coordinate system' }).fill('gda94 mga 54');
  await page.getByRole('option', { name: 'EPSG:28354' }).click();
  await expect(page.getByRole('definition').last()).toContainText('MGA zone 54');
  await press(page, 'Import');
  await openTab(page, 'Data');
  await expect(readings(page).getByRole('gridcell').nth(4)).toHaveText(/^-(79|80)\.\d+$/);

  await press(page, 'Exclude with a lasso');
  const { x, y, width, height } = await page
    .getByRole('img', { name: /^Map of/ })
    .last()
    .boundingBox();
  const [west, east] = [x + 26, x + 8 + width / 2];
  await page.mouse.move(west, y + 3);
  await page.mouse.down();
  for (const corner of [
    [east, y + 3],
    [east, y + height - 24],
    [west, y + height - 24],
  ])
    await page.mouse.move(...corner);
  await page.mouse.up();
  await expect(readings(page)).toHaveAttribute('aria-rowcount', '200');
  await expect(page.getByText('Next run: 200 stations')).toBeVisible();
  await page.getByLabel('Apply Exclude an area').uncheck();
  await expect(readings(page)).toHaveAttribute('aria-rowcount', '400');
  await press(page, 'Undo: Switch off Exclude an area');

  await openTab(page, 'Line');
  await press(page, 'Exclude the line');
  await expect(page.getByText('Next run: 190 stations')).toBeVisible();
  await choose(page, 'Add a step', 'Decimate by blocks');
  await expect(page.getByRole('group', { name: 'Decimate by blocks' }).getByRole('alert').last()).toContainText(
    'this is needed',
  );
  await press(page, 'Remove the step');
  await press(page, 'Invert');
  await fitted(page);
});

test('Bushveld goes from raw readings to three dense limbs', async ({ launch }) => {
  test.skip(!SAMPLES, 'PLUMBLINE_SAMPLES is not set');
  const { page } = await launch();
  await bring(page, samplePath('bushveld/bushveld-gravity.csv'));
  await openTab(page, 'Data');
  const firstReading = async () => Number(await readings(page).getByRole('gridcell').nth(3).textContent());
  await expect.poll(firstReading).toBeCloseTo(-121.607, 2);
  for (const extreme of [-186.077, 69.43]) {
    await page.getByRole('columnheader', { name: 'Reading' }).click();
    await expect.poll(firstReading).toBeCloseTo(extreme, 2);
  }

  await choose(page, 'Add a step', 'Remove a polynomial trend');
  await fill(page, 'Order', '2');
  await choose(page, 'Add a step', 'Crop');
  await fill(page, 'East limit (m)', '950000');
  await choose(page, 'Add a step', 'Estimate standard deviations');
  await openTab(page, 'Mesh');
  await fill(page, 'Depth', '30000');
  await openTab(page, 'Invert');
  await fill(page, 'Least contrast', '-0.3');
  await fill(page, 'Greatest contrast', '0.3');
  await press(page, 'Invert');
  await fitted(page);

  await page.getByLabel('Map shows').selectOption('depth');
  await press(page, 'Maximize the map');
  const map = page.getByRole('img', { name: /^Map of/ });
  const [a, b] = [await readingAt(map, { x: 400, y: 200 }), await readingAt(map, { x: 800, y: 200 })];
  const perMetre = 400 / (b.east - a.east);
  const contrastAround = async (east, north) => {
    let sum = 0;
    for (const [depth, right] of [4000, 9000, 14_000, 19_000, 25_000].flatMap((metres) => [
      [metres, -5000],
      [metres, 5000],
    ])) {
      await page.getByRole('slider', { name: 'Depth' }).fill(String(depth));
      sum += (
        await readingAt(map, { x: 400 + (east + right - a.east) * perMetre, y: 200 - (north - a.north) * perMetre })
      ).value;
    }
    return sum / 10;
  };
  // The western, eastern and northern limbs, and then the centre, in UTM zone 35S.
  const limbs = [
    await contrastAround(550_200, 7_168_500),
    await contrastAround(793_400, 7_265_200),
    await contrastAround(693_100, 7_333_400),
  ];
  // The samples span 26 km. Each limb must hold at least the slab, 2πGρh, of its residual in mGal.
  [42, 28, 33].forEach((residual, limb) => expect(0.04193 * limbs[limb] * 26_000).toBeGreaterThan(residual));
  expect(await contrastAround(641_300, 7_234_300)).toBeLessThan(Math.min(...limbs) / 3);
});
