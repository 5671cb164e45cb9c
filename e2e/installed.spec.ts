// The installed Linux package, with its fuses set and the system's own dialogs.
import { spawnSync } from 'node:child_process';
import { expect } from '@playwright/test';
import { cube } from '#projects/cube';
import { samplePath, SAMPLES } from '#test/samples';
import { bring, chooseFiles, fitted, openTab, press, savedBy, test } from './fixtures';
import { INSTALLED } from './hosts';

test('Laguna del Maule goes from a dropped file to a saved PDF', async ({ launch }) => {
  test.skip(!SAMPLES, 'PLUMBLINE_SAMPLES is not set');
  const { page } = await launch();
  await bring(page, samplePath('laguna-del-maule/LdM_grav_obs.grv'));
  await press(page, 'Invert');
  await fitted(page);
  await openTab(page, 'Bodies');
  await expect(page.getByRole('row', { name: /^Light 1 / })).toBeVisible();
  await openTab(page, 'Report');
  const { name, bytes } = await savedBy(page, () => press(page, 'Save as PDF'));
  expect(name).toBe('typed.pdf');
  expect(bytes.toString('latin1').match(/\/Type \/Page\b/g).length).toBeGreaterThan(5);
});

test('a file is chosen in the system’s dialog', async ({ here, launch }) => {
  here.writeRecipe(cube());
  const { page } = await launch();
  await chooseFiles(page, 'Choose a survey file…', here.path('gravity.csv'));
  await expect(page.getByRole('dialog', { name: 'Import gravity.csv' })).toContainText('400');
});

test('plumbline is on the path, and the program cannot be made to run as Node', async ({ here }) => {
  here.writeRecipe(cube());
  const run = (program, command, env = {}) =>
    spawnSync(program, command.split(' '), {
      cwd: here.path(),
      env: { PATH: process.env.PATH, ...env },
      encoding: 'utf8',
    });
  expect(run('plumbline', 'invert gravity.csv --project p.plumbline').stdout).toContain('Converged');
  expect(run('plumbline', 'report p.plumbline --out r.pdf').status).toBe(0);
  expect(run(INSTALLED, '--version', { ELECTRON_RUN_AS_NODE: '1' }).stdout).toBe(run('plumbline', '--version').stdout);
});
