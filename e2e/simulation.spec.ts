import { expect } from '@playwright/test';
import { choose, fitted, openTab, pick, press, test } from './fixtures';

async function type(page, label, text) {
  const field = page.getByRole('textbox', { name: label, exact: true });
  await field.fill(text);
  await field.press('Enter');
}

test('a design says whether its survey would see a body, is undone, and is inverted', async ({ launch }) => {
  const { page } = await launch();
  await press(page, 'New project…');
  await page.getByRole('dialog').getByRole('textbox').press('Enter');
  await openTab(page, 'Simulate');
  await press(page, 'New design');
  const answer = page.getByRole('list', { name: 'Would it be detected?' });
  await expect(answer).toContainText(/Gravity: Yes.*Total-field anomaly: Yes/);
  await expect(page.getByRole('img', { name: 'Map of 1089 points' })).toBeVisible();

  await type(page, 'Depth to top', '3000');
  await expect(answer).toContainText('Gravity: No');
  await press(page, 'Undo: Change Target');
  await expect(answer).toContainText('Gravity: Yes');

  await choose(page, 'Add a body', 'Lens or sphere');
  await expect(page.getByRole('heading', { name: 'Would it detect Lens?' })).toBeVisible();
  await type(page, 'Susceptibility', '0');
  await expect(answer).toContainText('It is not magnetic');

  await openTab(page, 'Survey');
  await pick(page, 'Stations', 'Lines');
  await type(page, 'Station spacing', '100');
  await expect(page.getByRole('img', { name: 'Map of 153 points' })).toBeVisible();

  await press(page, 'Add and invert');
  await fitted(page);
  const tree = page.getByRole('navigation', { name: 'Project' });
  await expect(tree).toContainText(/Simulated gravity.*Simulated magnetics.*Design 1: true susceptibility/);
});
