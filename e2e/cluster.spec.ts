import { expect } from '@playwright/test';
import { cube } from '#projects/cube';
import { batchFolders, gatedTasks, HAS_SLURM, slurm, until } from '#test/slurm';
import { bring, fitted, pick, press, statusBar, test } from './fixtures';

test('a run goes to Slurm, fails, is retried, and is collected by the next window', async ({ here, launch }) => {
  test.skip(!HAS_SLURM, 'There is no Slurm of the tests’ own');
  here.writeRecipe(cube());
  const gate = gatedTasks(here);
  gate.hold(1);
  const first = await launch();
  const { page } = first;
  await bring(page, here.path('gravity.csv'));
  await page.getByRole('tab', { name: 'Invert', exact: true }).click();
  await press(page, 'Advanced');
  await pick(page, 'Run on', 'Slurm');
  await press(page, 'Invert');
  await expect(statusBar(page)).toContainText('On Slurm: 1 running');

  const projects = here.path('home', 'projects');
  slurm('scancel', `--name=${batchFolders(projects)[0]}`);
  await press(page, 'Tasks…');
  await expect(page.getByRole('row', { name: 'Task 1' })).toContainText('It was cancelled in Slurm.');
  await press(page, 'Retry task 1');
  await until(() => gate.begun().length === 2);
  await first.close();
  gate.free(1);

  const second = await launch(here.path('home', 'projects', 'gravity.plumbline'));
  await fitted(second.page);
  await expect(statusBar(second.page)).toContainText('New runs go to Slurm.');
  await until(() => batchFolders(projects).length === 0);
});
