import { expect } from '@playwright/test';
import { cube } from '#projects/cube';
import { bring, drop, openTab, pick, press, test } from './fixtures';

const inspector = (page) => page.getByRole('complementary', { name: 'Inspector' });
const doubleClick = (page, name) => page.getByRole('button', { name, exact: true }).dblclick({ delay: 60 });

test('a double click adds steps once, and they go with the readings that needed them', async ({ here, launch }) => {
  const rows = Array.from({ length: 36 }, (_, i) => [
    27 + (i % 6) / 100,
    -26 + Math.floor(i / 6) / 100,
    1000,
    9_789_500 + i,
    i - 130,
  ]);
  here.write('g.csv', ['longitude,latitude,z,observed,bouguer', ...rows].join('\n'));
  const { page } = await launch();
  await drop(page, here.path('g.csv'));
  await pick(page, 'Elevation units', /^feet/);
  await pick(page, 'Data units', 'µm/s²');
  await expect(page.getByRole('dialog')).toContainText('304.8 to 304.8 m');
  await pick(page, 'Reading', 'observed');
  await expect(page.getByRole('dialog')).toContainText('978,950 to 978,954 mGal');
  await page.getByLabel('Add the steps that reduce them').uncheck();
  await doubleClick(page, 'Import');
  await expect(page.getByRole('dialog')).toBeHidden();
  await openTab(page, 'Data');
  await doubleClick(page, 'Add the steps');
  await expect(page.getByRole('heading', { name: 'After step 3' })).toBeVisible();
  await expect(inspector(page).getByRole('checkbox', { name: /^Apply/ })).toHaveCount(3);

  // Until another step's result comes, the map keeps the title of the one that it shows.
  const titles = await page
    .getByRole('button', { name: '1. Latitude correction (normal gravity)' })
    .evaluate(async (button) => {
      button.click();
      await Promise.resolve();
      return [...document.querySelectorAll('h2')].map((heading) => heading.textContent);
    });
  expect(titles).toContain('After step 3');
  await expect(page.getByRole('heading', { name: 'After step 1' })).toBeVisible();

  await inspector(page).getByRole('button', { name: 'Columns and units…' }).click();
  await pick(page, 'Reading', 'bouguer');
  await expect(page.getByRole('dialog')).toContainText(
    'were for the former readings: Latitude correction (normal gravity)',
  );
  await press(page, 'Replace');
  await expect(page.getByRole('grid', { name: 'Readings' }).getByRole('gridcell').nth(3)).toHaveText('-13.000');
});

test("a mesh's field shows what the mesh has, or says that its text was not accepted", async ({ here, launch }) => {
  here.writeRecipe(cube());
  const { page } = await launch();
  await bring(page, here.path('gravity.csv'));
  await openTab(page, 'Mesh');
  const top = page.getByRole('textbox', { name: 'Top elevation' });
  const before = await top.inputValue();
  await top.fill('-7');
  await top.press('Enter');
  await expect(page.getByRole('button', { name: "Undo: Change the mesh's top elevation" })).toBeEnabled();
  await top.press('Control+z');
  await expect(page.getByRole('button', { name: "Redo: Change the mesh's top elevation" })).toBeEnabled();
  await expect(top).toHaveValue(before);

  const depth = page.getByRole('textbox', { name: 'Depth from top' });
  const held = await depth.inputValue();
  for (const [text, cause] of [
    ['0', 'at least 0.01 m'],
    ['1,5', 'decimals with a point'],
  ]) {
    await depth.fill(text);
    await depth.blur();
    await expect(inspector(page)).toContainText(cause);
    await expect(depth).toHaveValue(text);
  }
  await depth.press('Control+z');
  await expect(depth).toHaveValue(held);
  await expect(inspector(page)).not.toContainText('decimals with a point');
});
