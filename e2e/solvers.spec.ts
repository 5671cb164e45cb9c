import { expect } from '@playwright/test';
import { cube } from '#projects/cube';
import { bring, fitted, openTab, pick, press, test } from './fixtures';

test('solvers are compared and chosen under Advanced, where only what suits them is offered', async ({
  here,
  launch,
}) => {
  here.writeRecipe(cube());
  const { page } = await launch();
  await bring(page, here.path('gravity.csv'));
  await bring(page, here.path('mesh.msh'));
  await openTab(page, 'Invert');
  await page.getByLabel('Least contrast', { exact: true }).fill('0');
  await press(page, 'Advanced');
  await press(page, 'Compare solvers');
  const findings = page.getByRole('region', { name: 'Findings' });
  await press(page, 'Run');
  await expect(findings.getByRole('row', { name: /^LSMR chi2 Yes/ })).toBeVisible({ timeout: 60_000 });
  for (const name of ['Misfit by products', 'Misfit by time'])
    await expect(findings.getByRole('img', { name })).toContainText('χ²');

  await openTab(page, 'Noise level');
  await press(page, 'Run');
  await expect(findings).toContainText(/suggested standard deviation is 0\.04[5-9]/, { timeout: 60_000 });
  await openTab(page, 'Quick look');
  await press(page, 'Run');
  await expect(findings).toContainText('Residual of LSQR');
  await press(page, 'Use early stopping');

  await expect(page.getByLabel('Subspace size', { exact: true })).toBeHidden();
  await pick(page, 'Rule for α', 'χ² principle');
  await press(page, 'Invert');
  await fitted(page);
});
