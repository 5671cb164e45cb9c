// Follows docs/tutorial.md. With --update-snapshots=all, it writes its files and pictures afresh, and the README's.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import UPNG from 'upng-js';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { expectAccessible, expectLegibleInTheDark } from './accessibility';
import { choose, drop, fitted, openTab, press, test } from './fixtures';
import { fieldFiles } from './tutorial-files';

const pathOf = (name) => join(PACKAGE_ROOT, 'docs', 'tutorial', name);
/** The status bar holds only the path of a scratch folder. */
const ABOVE_STATUS = { x: 0, y: 0, width: 1366, height: 735 };
const INSPECTOR = '[aria-label=Inspector]';
const DIALOG = '[role=dialog]';

async function savePicture(page, path, part?) {
  await page.mouse.move(0, 767);
  // Maps and the 3-D view give no sign that they have been drawn.
  await page.waitForTimeout(2500);
  const shot = UPNG.decode(await page.screenshot({ clip: (await part?.boundingBox()) ?? ABOVE_STATUS }));
  writeFileSync(path, Buffer.from(UPNG.encode(UPNG.toRGBA8(shot), shot.width, shot.height, 256)));
}

test(
  'the tutorial leads from a field file to the true body and a report, and all on the way is accessible',
  { tag: '@desktop' },
  async ({ launch }, { config }) => {
    test.slow();
    const isWriting = config.updateSnapshots === 'all';
    if (isWriting) for (const [name, text] of Object.entries(fieldFiles())) writeFileSync(pathOf(name), text);
    const { page } = await launch();
    const inspector = page.locator(INSPECTOR);
    const picture = (name, part?) => isWriting && savePicture(page, pathOf(`${name}.png`), part);

    await drop(page, pathOf('ridge.csv'));
    await expect(page.getByLabel('Add the steps that reduce them')).toBeChecked();
    await expect(page.getByRole('dialog')).toContainText('UTM zone 54S');
    await expectAccessible(page, 'Import', DIALOG);
    await picture('import', page.getByRole('dialog').locator('.v-card'));
    await press(page, 'Import');

    await openTab(page, 'Data');
    await choose(page, 'Add a step', 'Remove outliers');
    await expect(inspector).toContainText('Removed 1 of 400 readings');
    await picture('prepare');
    await expectAccessible(page, 'Data');
    await expectLegibleInTheDark(page, 'Data');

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
    const [, top, base, , volume] = (await lens.getByRole('cell').allTextContents()).map(Number);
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
    await expectLegibleInTheDark(page, 'Interpret');
    await picture('bodies');

    await openTab(page, 'Trust');
    await expectAccessible(page, 'Trust', '.tabbed');

    await openTab(page, 'Report');
    await page.getByLabel('Title', { exact: true }).fill('Ridge prospect');
    await page.keyboard.press('Tab');
    await expect(page.frameLocator('iframe').getByRole('heading', { level: 1 })).toHaveText('Ridge prospect');
    await expectAccessible(page, 'Report');
    await picture('report');

    if (!isWriting) return;
    await choose(page, 'Menu', 'Close project');
    await page.getByRole('button', { name: /^Ore body under terrain/ }).click();
    await fitted(page);
    await openTab(page, 'Section');
    await savePicture(page, pathOf('../window.png'));
  },
);
