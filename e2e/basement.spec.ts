import { expect } from '@playwright/test';
import { writeBowl } from '#test/bowl';
import { expectAccessible, expectLegibleInTheDark } from './accessibility';
import { bring, choose, drop, fitted, openTab, press, savedBy, test } from './fixtures';

test('the basement is found from dropped wells, exported, and fixed in a 3-D run', async ({ here, launch }) => {
  writeBowl(here);
  const { page } = await launch();
  const inspector = page.getByRole('complementary', { name: 'Inspector' });
  await bring(page, here.path('gravity.csv'));
  await drop(page, here.path('wells.csv'));
  await expect(page.getByRole('dialog')).toContainText('4 of 5');
  await expectAccessible(page, 'the import of wells', '[role=dialog]');
  await press(page, 'Import');
  await expect(inspector.getByRole('button', { name: 'Depth to basement' })).toHaveAttribute('aria-pressed', 'true');

  await choose(page, 'Add', 'Draw a fault on the map');
  const map = page.getByRole('img', { name: /^Map of/ });
  await map.click({ position: { x: 90, y: 60 } });
  await map.dblclick({ position: { x: 90, y: 230 } });
  await expect(inspector.getByRole('list', { name: 'Control' })).toContainText('Fault traces');
  await inspector.getByLabel('Node spacing', { exact: true }).fill('250');
  await page.keyboard.press('Enter');
  await expect(inspector).toContainText('250 m apart');
  await expectAccessible(page, 'the form');
  await press(page, 'Invert for basement');

  await expect(inspector).toContainText(/Contrast−0\.(3[6-9]|4[0-4]?)\d*\sg\/cm³.*solved from the wells/, {
    timeout: 60_000,
  });
  await fitted(page, 'Run 1: basement');
  await expect(page.getByLabel('Map shows')).toHaveValue('basement-depth');
  await expect(page.getByRole('img', { name: /^Colour scale from 0 to [45]\d\d Depth to basement/ })).toBeVisible();
  await page.getByLabel('Map shows').selectOption('regional');
  await page.getByLabel('Map shows').selectOption('basement-range');
  await openTab(page, 'Wells');
  await expect(page.getByRole('row', { name: /^Short > 120/ })).toBeVisible();
  await expectAccessible(page, 'the result');
  await expectLegibleInTheDark(page, 'the result');

  await press(page, 'Export…');
  await page.getByLabel('Contours').check();
  const { name, bytes } = await savedBy(page, () => press(page, 'Export'));
  expect([name, String(Buffer.from(bytes))]).toEqual([
    expect.stringMatching(/contours depth\.dxf$/),
    expect.stringContaining('POLYLINE'),
  ]);
  await press(page, 'Close');

  await press(page, 'Use as a constraint of a 3-D run');
  await expect(inspector.getByRole('checkbox', { name: 'Use Fill of run 1' })).toBeChecked();
  await expect(inspector.getByRole('button', { name: 'Invert', exact: true })).toBeEnabled();
  await expect(inspector).toContainText(/Next run: 289 stations and [\d,]+ cells/);
});
