import { expect } from '@playwright/test';
import { surveyOverBody } from '#test/simple-bodies';
import { csvOfSurvey, EAST, GROUND, NORTH } from '#test/simple-sources';
import { expectAccessible, expectLegibleInTheDark } from './accessibility';
import { bring, choose, fitted, pick, press, savedBy, test } from './fixtures';

const DIKE = {
  shape: 'plate',
  east: EAST,
  north: NORTH,
  top: GROUND - 110,
  dip: 60,
  dipDirection: 115,
  thickness: 30,
  length: 1300,
  extent: 900,
  pitch: 0,
};

test('a dike gets quick depths and a fitted plate, which starts a run', async ({ here, launch }) => {
  here.write(
    'dike.csv',
    csvOfSurvey(surveyOverBody(DIKE, { contrast: 1 }, { width: 2000, spacing: 55, noise: 0.003 })),
  );
  const { page } = await launch();
  const inspector = page.getByRole('complementary', { name: 'Inspector' });
  await bring(page, here.path('dike.csv'));

  await press(page, 'Find depths or fit a body');
  await expectAccessible(page, 'the form');
  await pick(page, 'Depth method', 'Source parameter imaging');
  await press(page, 'Find depths');
  await expect(inspector.getByRole('table', { name: 'Sources' }).getByRole('row').nth(1)).toHaveText(
    /dike.*1[01]\d ± \d/,
  );
  await expectAccessible(page, 'the solutions');
  const { name, bytes } = await savedBy(page, () => choose(page, 'Export', 'Comma-separated text'));
  expect([name, String(Buffer.from(bytes))]).toEqual([
    expect.stringMatching(/SPI depths 1\.csv$/),
    expect.stringMatching(/^x,y,elevation,depth,/),
  ]);

  await press(page, 'Try another');
  await press(page, 'Draw round an anomaly');
  const box = await page.getByRole('img', { name: /^Map/ }).boundingBox();
  const at = (across, down) => [box.x + across * box.width, box.y + down * box.height];
  await page.mouse.click(...at(0.25, 0.2));
  await page.mouse.click(...at(0.9, 0.2));
  await page.mouse.click(...at(0.9, 0.85));
  await page.mouse.dblclick(...at(0.25, 0.85));
  const measures = inspector.getByRole('table', { name: 'Measures' });
  await expect(measures.getByRole('row', { name: /^Dip, / })).toHaveText(/°(5[7-9]|6[0-2])/);
  await expect(inspector.getByRole('region', { name: 'Hole' })).toContainText(/-60° toward 29\d°/);
  await press(page, 'Dip section');
  await expect(page.getByRole('button', { name: 'Dip of Plate 1', exact: true })).toBeVisible();
  await expectAccessible(page, 'the plate');
  await expectLegibleInTheDark(page, 'the plate');

  await choose(page, 'Start a 3-D run', 'As a reference model');
  await expect(page.getByRole('region', { name: 'Regions in the project' })).toContainText('Plate 1');
  await press(page, 'Invert');
  await fitted(page);
});
