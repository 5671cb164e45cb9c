import { existsSync } from 'node:fs';
import { expect } from '@playwright/test';
import { unzipSync } from 'fflate';
import { cube } from '#projects/cube';
import { stop } from '#test/program';
import { bodyPixels, bring, choose, drop, openTab, press, runRow, savedBy, statusBar, test } from './fixtures';

async function answer(page, name, action) {
  await page.getByRole('dialog').getByLabel('Name', { exact: true }).fill(name);
  await page.getByRole('dialog').getByRole('button', { name: action }).click();
  await expect(page.getByRole('dialog')).toBeHidden();
}

const tree = (page) => page.getByRole('navigation', { name: 'Project' });

test('runs are swept, compared, cloned, edited and found again after a restart', async ({ here, launch }) => {
  here.writeRecipe(cube());
  let window = await launch();
  let { page } = window;
  await bring(page, here.path('gravity.csv'));
  await bring(page, here.path('mesh.msh'));

  await openTab(page, 'Runs');
  await press(page, 'Sweep…');
  await page.getByLabel('Values', { exact: true }).fill('0,1; 0,0.05');
  await press(page, 'Queue 2 runs');
  await expect(runRow(page, 'Run 1')).toContainText('Fitted');
  await expect(runRow(page, 'Run 2')).toContainText('Not fitted');
  await page.getByRole('columnheader', { name: 'χ² ÷ target' }).click();
  await expect(runRow(page, /Run \d/)).toContainText(['Run 1', 'Run 2']);

  await runRow(page, 'Run 1').click();
  await press(page, 'Mark preferred');
  await page.getByLabel('Note', { exact: true }).first().fill('Drill this one');
  await press(page, 'Clone and change');
  await expect(page.getByLabel('Greatest contrast', { exact: true })).toHaveValue('1');
  await page.getByLabel('Greatest contrast', { exact: true }).fill('2');
  await press(page, 'Invert');
  await expect(runRow(page, 'Run 3')).toContainText('Fitted');
  for (const name of ['Run 1', 'Run 3']) await runRow(page, name).getByRole('checkbox').check();
  await press(page, 'Compare');
  await expect(page.getByRole('dialog').getByRole('row')).toHaveText([
    /Run 1.*Run 3/,
    /Density contrast0 to 1 g\/cm³0 to 2 g\/cm³/,
  ]);
  await press(page, 'Close');

  await press(page, 'Hide Run 3');
  await expect.poll(async () => (await bodyPixels(page, 'red')).count).toBe(0);
  await press(page, 'Show Run 3');
  await choose(page, 'Actions for gravity.csv', 'Rename');
  await answer(page, '<img src=x>', 'Rename');
  await choose(page, 'Actions for <img src=x>', 'Delete');
  await expect(runRow(page, 'Run 3')).toContainText('out of date');
  await expect.poll(async () => (await bodyPixels(page, 'red')).count).toBeGreaterThan(500);
  await expect.poll(() => here.text('home/recent-projects.json')).toContain('image/jpeg');
  await window.close();

  window = await launch();
  ({ page } = window);
  await expect(page.getByRole('button', { name: 'Open gravity' }).locator('img')).toBeVisible();
  await press(page, 'Open gravity');
  await openTab(page, 'Runs');
  await expect.poll(async () => (await bodyPixels(page, 'red')).count).toBeGreaterThan(500);
  await press(page, 'Undo: Delete <img src=x>');
  await expect(tree(page)).toContainText('<img src=x>');
  await expect(runRow(page, 'Run 3')).not.toContainText('out of date');
  await runRow(page, 'Run 1').click();
  await expect(runRow(page, 'Run 1').getByRole('img', { name: 'Preferred' })).toBeVisible();
  await expect(page.getByLabel('Note', { exact: true }).first()).toHaveValue('Drill this one');
});

test('a project is created, renamed, duplicated, compacted, exported from and dropped', async ({
  here,
  launch,
  host,
}) => {
  test.skip(host === 'electron', 'Skipped: the browser’s project dialogs, in Electron, which has the system’s.');
  here.writeRecipe(cube());
  const { page } = await launch();
  await press(page, 'New project…');
  await answer(page, 'North', 'Create');
  await bring(page, here.path('gravity.csv'));
  await openTab(page, 'Runs');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(runRow(page, 'Run 1')).toContainText('Fitted');
  await press(page, 'Export…');
  await page.getByLabel('Whole run').check();
  const { bytes } = await savedBy(page, () => press(page, 'Export'));
  expect(Object.keys(unzipSync(bytes))).toContain('density.den');
  await press(page, 'Close');

  await choose(page, 'Actions for Run 1', 'Duplicate');
  await expect(runRow(page, 'Run 1 (copy)')).toBeVisible();
  await choose(page, 'Actions for Run 1 (copy)', 'Delete');
  await expect(runRow(page, 'Run 1 (copy)')).toBeHidden();
  await choose(page, 'Menu', 'Compact project');
  await press(page, 'Compact');
  await expect(page.getByText('Compacted from')).toBeVisible();
  await choose(page, 'Menu', 'Rename project');
  await answer(page, 'South', 'Rename');
  await choose(page, 'Menu', 'Duplicate project');
  await answer(page, 'Trial', 'Create');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Trial');
  expect(['North', 'South', 'Trial'].map((name) => existsSync(here.path(`home/projects/${name}.plumbline`)))).toEqual([
    false,
    true,
    true,
  ]);

  await choose(page, 'Menu', 'Close project');
  await drop(page, here.path('home/projects/South.plumbline'));
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('South 2');
  await openTab(page, 'Runs');
  await expect(runRow(page, 'Run 1')).toContainText('Fitted');
});

test('a run cut off by a crash shows as interrupted, and resumes', { tag: '@desktop' }, async ({ here, launch }) => {
  here.writeRecipe(cube());
  here.run('invert gravity.csv --mesh mesh.msh --bounds 0,1 --project p.plumbline');
  here.write('plan.json', JSON.stringify({ bounds: [0, 1], solver: 'svd', operator: 'hierarchical' }));
  here.run('batch plan.json --project p.plumbline');
  const crashing = await launch(here.path('p.plumbline'));
  await press(crashing.page, 'Repeat exactly');
  await expect(statusBar(crashing.page)).toContainText(/Iteration \d/);
  await stop(crashing.process, 'SIGKILL');
  await crashing.close();

  const { page } = await launch(here.path('p.plumbline'));
  await openTab(page, 'Runs');
  await expect(runRow(page, 'Run 3')).toContainText('Interrupted');
  await statusBar(page).getByRole('button', { name: 'Resume' }).click();
  await expect(runRow(page, 'Run 3')).toContainText('Fitted');
  const [, whole, resumed] = JSON.parse(here.run('runs p.plumbline --json').stdout);
  expect(resumed.chiSquared).toBe(whole.chiSquared);
});
