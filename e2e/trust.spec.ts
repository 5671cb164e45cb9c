import { expect } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { box } from '#engine/geometry/solids';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { choose, fitted, needsWebGl, openTab, pick, press, savedBy, test } from './fixtures';

test('a model is appraised, its body tested, and a hole planned and exported', async ({ here, launch }) => {
  const bodies = [box([200, 350], [250, 400], [-200, -50], 1)];
  here.writeRecipe({ mesh: cubicMesh(12, 12, 7, 50), bodies, noise: { ofReading: 0.02, ofPeak: 0.01 } });
  here.succeed('invert gravity.csv --mesh mesh.msh --bounds 0,1 --threads 1 --project Block.plumbline');
  const { page } = await launch('Block.plumbline');
  const panel = page.getByRole('region', { name: 'Trust', exact: true });
  const enter = async (label, text) => {
    await panel.getByRole('textbox', { name: label }).fill(text);
    await page.keyboard.press('Tab');
  };

  await openTab(page, 'Trust');
  await enter('Ensemble members', '6');
  await press(page, 'Run ensemble');
  await expect(panel).toContainText('Dense 1. It appears in all of the models');
  await expect(panel).toContainText('not a probability');
  await press(page, 'Next model');
  await expect(panel).toContainText('Member 1 of 6');

  await openTab(page, 'Bodies');
  await press(page, 'Dense 1');
  await expect(page.getByRole('row', { name: /Dense 1/ })).toContainText('100%');
  await press(page, 'Maximize the table of bodies');
  await expect(page.getByRole('columnheader', { name: 'Strike/dip' })).toBeInViewport({ ratio: 1 });
  await press(page, 'Show all the views');
  await press(page, 'Test the body');
  await expect(panel).toContainText('Dense 1. Required.');

  await press(page, 'Depth');
  await press(page, 'Find the depth of investigation');
  await expect(page.getByText('Grey: not constrained by the data')).toBeVisible();
  await press(page, 'Repeat exactly');
  await fitted(page, /^Run (?!1)/);
  await pick(page, 'Compare with', 'Run 1');
  await needsWebGl(page);
  await expect(page.getByRole('application')).toHaveCount(2);
  await expect(page.getByRole('region', { name: '3-D' }).filter({ hasText: 'Grey: not constrained' })).toHaveText([
    /Run 1/,
  ]);
  await pick(page, 'Compare with', 'Nothing');
  await press(page, 'Run 1');

  await press(page, 'Holes');
  await press(page, 'Suggest…');
  await press(page, 'Find the likeliest intersection');
  await expect(panel).toContainText('in all 6 models');
  await enter('Easting', '20');
  await enter('Dip', '90');
  await expect(panel).toContainText('It intersects no rock');

  const { bytes: zip } = await savedBy(page, () => choose(page, 'Export holes', 'Collar and survey tables'));
  const tables = Object.values(unzipSync(zip)).map((bytes) => strFromU8(bytes));
  expect(tables[0]).toMatch(/^hole,x,y,z,length\nP1,20,\d+,0,\d+/);
  expect(tables[1]).toMatch(/^hole,depth,azimuth,dip\nP1,0,\d+,-90/);
});
