import { expect } from '@playwright/test';
import { fitted, openTab, pick, press, test } from './fixtures';

async function type(page, label, text) {
  const field = page.getByRole('textbox', { name: label, exact: true });
  await field.fill(text);
  await field.press('Enter');
}

test('a design says whether its survey would see a body, is undone, and is inverted', async ({ here, launch }) => {
  const { page, willSave } = await launch();
  await willSave?.(`${here.path()}/`);
  await press(page, 'New project…');
  if (!willSave) await page.getByRole('dialog').getByRole('textbox').press('Enter');
  await openTab(page, 'Simulate');
  await press(page, 'New design');
  const answer = page.getByRole('list', { name: 'Would it be detected?' });
  await expect(answer).toContainText(/Gravity: Yes.*Total-field anomaly: Yes/);
  await expect(page.getByRole('img', { name: 'Map of 1089 points' })).toBeVisible();

  await type(page, 'Depth to top', '3000');
  await expect(answer).toContainText('Gravity: No');
  await press(page, 'Undo: Change Target');
  await expect(answer).toContainText('Gravity: Yes');

  await openTab(page, 'Survey');
  await pick(page, 'Stations', 'Lines');
  await type(page, 'Station spacing', '100');
  await expect(page.getByRole('img', { name: 'Map of 153 points' })).toBeVisible();

  await press(page, 'Add and invert');
  await fitted(page);
  const tree = page.getByRole('navigation', { name: 'Project' });
  await expect(tree).toContainText(/Simulated gravity.*Simulated magnetics.*True susceptibility/);
});
