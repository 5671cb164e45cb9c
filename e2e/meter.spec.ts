import { expect } from '@playwright/test';
import { LOOP_CRS, LOOP_STATIONS, LOOP_TIE, loopDump, loopTable } from '#test/scintrex';
import { expectAccessible } from './accessibility';
import { bring, chooseFiles, drop, openTab, pick, press, test } from './fixtures';

const UTM_34S =
  'PROJCS["WGS_1984_UTM_Zone_34S",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000],PARAMETER["False_Northing",10000000],PARAMETER["Central_Meridian",21],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0],UNIT["Meter",1]]';

test('a dump is led through its positions and its tie to an anomaly', async ({ here, launch }) => {
  here.write('dump.txt', loopDump());
  here.write('gnss.csv', loopTable('peg,easting,northing,elevation'));
  const { page } = await launch();
  await bring(page, here.path('dump.txt'));
  await openTab(page, 'Data');
  await chooseFiles(page, 'Choose…', here.path('gnss.csv'));

  await pick(page, 'Station', 'peg');
  await expect(page.getByRole('dialog')).toContainText('no latitudes');
  await page.getByRole('combobox', { name: 'Coordinate system' }).fill(LOOP_CRS);
  await page.getByRole('option', { name: LOOP_CRS }).click();
  await expect(page.getByRole('definition').last()).toContainText('UTM zone 34S');
  await expectAccessible(page, 'Positions', '[role=dialog]');
  await press(page, 'Apply the positions');

  await page.getByLabel('Gravity at the base (mGal)').fill(String(LOOP_TIE.gravity));
  await page.keyboard.press('Tab');
  await page.getByRole('button', { name: '7. Bouguer correction' }).click();
  const reading = page.getByRole('grid', { name: 'Readings' }).getByRole('row').nth(1);
  await expect(reading).toContainText(LOOP_STATIONS[0].anomaly.toFixed(1).slice(0, -1));
  await expect(page.getByText('Next run: 16 stations')).toBeVisible();
});

test('a table of positions is taken with its .prj, whether it is chosen or dropped', async ({ here, launch }) => {
  here.write('dump.txt', loopDump());
  here.write('gnss.csv', loopTable('station,easting,northing,elevation'));
  here.write('gnss.prj', UTM_34S);
  const files = [here.path('gnss.prj'), here.path('gnss.csv')];
  const { page } = await launch();
  await bring(page, here.path('dump.txt'));
  await openTab(page, 'Data');
  const dialog = page.getByRole('dialog', { name: 'Positions from gnss.csv' });
  await chooseFiles(page, 'Choose…', ...files);
  await expect(dialog.getByRole('definition').last()).toContainText(/UTM.zone.34S/i);
  await press(page, 'Cancel');

  await drop(page, ...files);
  await expect(dialog.getByRole('definition').last()).toContainText(/UTM.zone.34S/i);
  await press(page, 'Apply the positions');
  await expect(page.getByLabel('Gravity at the base (mGal)')).toBeVisible();
});
