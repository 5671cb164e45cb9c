import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { expectAccessible, expectLegibleInTheDark } from './accessibility';
import { press, savedBy, test } from './fixtures';

test('Help opens from the keyboard, finds a word, follows links and hands over a file', async ({ launch }) => {
  const { page } = await launch();
  await expectAccessible(page, 'The start page');
  const tutorial = page.getByRole('button', { name: 'Ten-minute tutorial' });
  // It inherits 400 if Vuetify's layers of style are out of order.
  await expect(tutorial).toHaveCSS('font-weight', '500');
  await tutorial.press('Tab');
  await expect(page.getByRole('button', { name: /^Ore body under terrain/ })).toBeFocused();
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
  await expectAccessible(page, 'Help', '[role=dialog]');
  await expectLegibleInTheDark(page, 'Help');

  const { bytes } = await savedBy(page, () => article.getByRole('link', { name: 'ridge.csv' }).click());
  expect(bytes).toEqual(readFileSync(join(PACKAGE_ROOT, 'docs/tutorial/ridge.csv')));

  await press(page, 'Dismiss');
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
