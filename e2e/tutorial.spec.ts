// Follows docs/tutorial.md. With --update-snapshots=all, it writes that page's files and pictures afresh.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import UPNG from 'upng-js';
import { PACKAGE_ROOT } from '../src-main/jobs/installation';
import { expectAccessible } from './accessibility';
import { choose, drop, fitted, openTab, pick, press, test } from './fixtures';
import { fieldFiles } from './tutorial-files';

const pathOf = (name) => join(PACKAGE_ROOT, 'docs', 'tutorial', name);
/** The status bar holds only the path of a scratch folder. */
const ABOVE_STATUS = { x: 0, y: 0, width: 1366, height: 735 };
const INSPECTOR = '[aria-label=Inspector]';
const DIALOG = '[role=dialog]';

test('the tutorial leads from a field file to the true body and a report, and all on the way is accessible', async ({
  launch,
}, { config }) => {
  test.slow();
  const isWriting = config.updateSnapshots === 'all';
  if (isWriting) for (const [name, text] of Object.entries(fieldFiles())) writeFileSync(pathOf(name), text);
  const { page } = await launch();
  const inspector = page.locator(INSPECTOR);
  const picture = async (name, part?) => {
    if (!isWriting) return;
    await page.mouse.move(0, 767);
    // Maps and the 3-D view give no sign that they have been drawn.
    await page.waitForTimeout(2000);
    const shot = UPNG.decode(await page.screenshot({ clip: (await part?.boundingBox()) ?? ABOVE_STATUS }));
    writeFileSync(pathOf(`${name}.png`), Buffer.from(UPNG.encode(UPNG.toRGBA8(shot), shot.width, shot.height, 256)));
  };

  await drop(page, pathOf('ridge.csv'));
  await expect(page.getByLabel('Add the steps that reduce them')).toBeChecked();
  await expect(page.getByRole('dialog')).toContainText('UTM zone 54S');
  await expectAccessible(page, 'Import', DIALOG);
  await picture('import', page.getByRole('dialog').locator('.v-card'));
  await press(page, 'Import');

  await press(page, 'Prepare the survey');
  await expect(inspector).toContainText('The background rises');
  await page.getByRole('button', { name: /^Add the step/ }).click();
  await expect(page.getByRole('group', { name: 'Remove a polynomial trend' })).toBeVisible();
  await choose(page, 'Add a step', 'Remove outliers');
  await expect(inspector).toContainText('Removed 2 of 400 readings');
  await picture('prepare');
  await choose(page, 'Add a step', 'Estimate standard deviations');
  await expect(inspector).toContainText('Set every standard deviation to 0.013');
  await expectAccessible(page, 'Data');
  await pick(page, 'Regional field', 'A plane');

  await openTab(page, 'Invert');
  await page.getByLabel('Least contrast', { exact: true }).fill('0');
  await page.getByLabel('Greatest contrast', { exact: true }).fill('1.1');
  await expectAccessible(page, 'Invert', INSPECTOR);
  await press(page, 'Invert');
  await fitted(page);
  await picture('model');

  await drop(page, pathOf('ridge-collars.csv'), pathOf('ridge-density.csv'));
  await expect(page.getByRole('dialog')).toContainText('DH2');
  await press(page, 'Import');
  await expect(inspector).toContainText('2 holes');
  await expectAccessible(page, 'Constraints', INSPECTOR);
  await press(page, 'Invert');
  await fitted(page, 'Run 2');

  await openTab(page, 'Bodies');
  const lens = page.getByRole('row', { name: /Dense 1/ });
  await expect(lens).toBeVisible();
  const [top, base, volume] = (await lens.innerText())
    .match(/(\d+)–(\d+)\s+([\d.]+)/)
    .slice(1)
    .map(Number);
  const [strike, dip] = (await lens.innerText())
    .match(/(\d+)°\/(\d+)°/)
    .slice(1)
    .map(Number);
  expect(Math.abs(top - 50)).toBeLessThan(30);
  expect(Math.abs(base - 355)).toBeLessThan(50);
  expect(volume / 16.1).toBeCloseTo(1, 0.4);
  expect(Math.cos((strike * Math.PI) / 180)).toBeGreaterThan(0.95);
  expect(Math.abs(dip - 50)).toBeLessThan(10);
  await expectAccessible(page, 'Interpret');
  await picture('bodies');

  await openTab(page, 'Report');
  await page.getByLabel('Title', { exact: true }).fill('Ridge prospect');
  await page.keyboard.press('Tab');
  await expect(page.frameLocator('iframe').getByRole('heading', { level: 1 })).toHaveText('Ridge prospect');
  await expectAccessible(page, 'Report');
  await picture('report');
});

test('Help opens from the keyboard, finds a word, follows links and hands over a file', async ({ host, launch }) => {
  const { page } = await launch();
  await expectAccessible(page, 'The start page');
  await page.keyboard.press('F1');
  const article = page.getByRole('article');
  const heading = (name) => article.getByRole('heading', { name, exact: true });
  await expect(heading('Tutorial')).toBeVisible();
  await expect
    .poll(() =>
      article
        .getByRole('img')
        .first()
        .evaluate((img) => img.naturalWidth),
    )
    .toBeGreaterThan(500);
  await expectAccessible(page, 'Help', DIALOG);

  if (host === 'browser') {
    const download = page.waitForEvent('download');
    await article.getByRole('link', { name: 'ridge.csv' }).click();
    expect(readFileSync(await (await download).path())).toEqual(readFileSync(pathOf('ridge.csv')));
  }

  await article.getByRole('link', { name: 'blind test' }).press('Enter');
  await expect(heading('After a run')).toBeInViewport();
  await press(page, 'Back');
  await expect(article.getByRole('link', { name: 'blind test' })).toBeInViewport();

  const search = page.getByRole('textbox', { name: 'Search the manual' });
  await search.fill('(zzz');
  await expect(page.getByRole('dialog')).toContainText('Nothing found');
  await search.fill('NETTLETON');
  await search.press('Enter');
  await expect(article.locator('mark').first()).toBeInViewport();
  await page.keyboard.press('Escape');
  await expect(article).toBeHidden();
});
