import { expect } from '@playwright/test';
import { zipSync } from 'fflate';
import { writeArrayBuffer } from 'geotiff';
import { writeShapefile } from '#main/formats/export/shapefile';
import { CSV } from '#test/specimens/tables';
import { bring, drop, press, test } from './fixtures';

test('pictures and zipped shapes become map layers, and a survey can become terrain', async ({ here, launch }) => {
  const points = { x: Float64Array.of(500_050), y: Float64Array.of(7_000_050), z: Float64Array.of(0) };
  const { shp, dbf } = writeShapefile({ title: 'a', name: 'a', points, columns: [], remarks: [] });
  here.write('shafts.zip', zipSync({ 'shafts.shp': shp, 'shafts.dbf': dbf }));
  here.write('photo.tif', new Uint8Array(writeArrayBuffer(new Uint8Array(12), { width: 2, height: 2 })));
  here.write('photo.tfw', '100\n0\n0\n-100\n500000\n7000150\n');
  here.write('a.csv', CSV);
  const { page } = await launch();

  await drop(page, here.path('shafts.zip'));
  await expect(page.getByText('shafts.zip will be a map layer once a survey is imported.')).toBeVisible();
  await bring(page, here.path('a.csv'));
  await expect(page.getByRole('heading', { name: 'shafts' })).toBeVisible();
  await drop(page, here.path('photo.tif'), here.path('photo.tfw'));
  await expect(page.getByRole('heading', { name: 'photo' })).toBeVisible();
  await expect(page.getByRole('dialog')).toBeHidden();

  await page.getByText('a.csv', { exact: true }).first().click();
  await press(page, 'Use as terrain…');
  await expect(page.getByRole('dialog').getByRole('heading')).toHaveText('Use a.csv as terrain');
  await press(page, 'Replace');
  await expect(page.getByRole('button', { name: 'Undo: Use a.csv as terrain' })).toBeVisible();
});
