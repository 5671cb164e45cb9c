import { expect } from '@playwright/test';
import { LOOP_CRS, LOOP_STATIONS, LOOP_TIE, loopDump, loopTable } from '#test/scintrex';
import { expectAccessible } from './accessibility';
import { bring, openTab, pick, press, test } from './fixtures';

test('a dump is led through its positions and its tie to an anomaly', async ({ here, launch }) => {
  here.write('dump.txt', loopDump());
  here.write('gnss.csv', loopTable('peg,easting,northing,elevation'));
  const { page } = await launch();
  await bring(page, here.path('dump.txt'));
  await openTab(page, 'Data');
  const chooser = page.waitForEvent('filechooser');
  await press(page, 'Choose…');
  await (await chooser).setFiles(here.path('gnss.csv'));

  await pick(page, 'Station', 'peg');
  await expect(page.getByRole('dialog')).toContainText('no latitudes');
  await page.getByRole('combobox', { name: 'Coordinate system' }).fill(LOOP_CRS);
  await page.getByRole('option', { name: LOOP_CRS }).click();
  await expect(page.getByRole('definition').last()).toContainText('UTM zone 34S');
  await expectAccessible(page, 'Positions', '[role=dialog]');
  await press(page, 'Apply the positions');

  await page.getByLabel('Gravity at the base (mGal)').fill(String(LOOP_TIE.gravity));
  await page.keyboard.press('Tab');
  await page.getByRole('button', { name: '7. Bouguer slab' }).click();
  const reading = page.getByRole('grid', { name: 'Readings' }).getByRole('row').nth(1);
  await expect(reading).toContainText(LOOP_STATIONS[0].anomaly.toFixed(1).slice(0, -1));
  await expect(page.getByText('Next run: 16 stations')).toBeVisible();
});
