import { expect } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { encodePng } from '#main/workflows/report/figures/png';
import { makeProject, twoBoxes } from '#test/made-project';
import { choose, openTab, pick, press, savedBy, statusBar, test } from './fixtures';

const MARKUP = '<img src=x onerror=alert(1)> & co';
const PICTURE = encodePng(2, 1, Uint8Array.of(200, 0, 0, 255, 0, 0, 200, 255));

async function open(here, launch, documents = []) {
  await makeProject(here.path('Boxes.plumbline'), [twoBoxes(), twoBoxes(30)], { crs: 'EPSG:28354', documents });
  return (await launch('Boxes.plumbline')).page;
}

const download = (page, button) => savedBy(page, () => press(page, button));

async function enter(page, label, text) {
  await page.getByRole('textbox', { name: label }).fill(text);
  await page.keyboard.press('Tab');
}

test('a body is measured, found in the views, named and exported', async ({ here, launch }) => {
  const page = await open(here, launch);
  await openTab(page, 'Bodies');
  const panel = page.getByRole('region', { name: 'Bodies', exact: true });
  await expect(panel.getByRole('row', { name: /Dense 1/ }).getByRole('cell')).toHaveText([
    '100%',
    '40',
    '90',
    '270',
    '360',
    '1.23',
    '0.75',
    '0.75',
    'flat',
  ]);
  await expect(panel).toContainText('not resource estimates');
  await expect(panel.getByRole('img', { name: 'Tonnage against cut-off' })).toContainText('Tonnage, Mt');
  await openTab(page, 'Total mass');
  await expect(panel).toContainText('252 kt');

  await press(page, 'Dense 1');
  await expect(panel).toContainText('452,283 E, 7,551,010 N');
  await expect(statusBar(page)).toContainText('0.75');
  await enter(page, 'Name of the body', '=Lens');
  await enter(page, 'Note on the body', 'Drill, soon');
  await expect(panel.getByRole('button', { name: '=Lens' })).toHaveAttribute('title', 'Drill, soon');

  await press(page, 'Export bodies…');
  const table = await download(page, 'Export');
  expect(table.name).toBe('Boxes Run 2 bodies.csv');
  expect(table.bytes.toString()).toMatch(/,1,'=Lens,40,90,360,310,360000,.*"Drill, soon",[\d.]+\n/);

  await page.getByRole('radio', { name: 'Block model' }).check();
  const model = await download(page, 'Export');
  expect(Object.keys(unzipSync(model.bytes))).toEqual(['Boxes Run 2.den', 'Boxes Run 2.msh']);
  await expect(page.getByRole('dialog')).toContainText('resampled to a north-aligned one');
  await pick(page, 'Format', 'Open Mining Format');
  await expect(page.getByRole('dialog').getByRole('button', { name: 'Export', exact: true })).toBeDisabled();
  await pick(page, 'Target program', 'omf-rust');
  expect((await download(page, 'Export')).bytes.toString()).toContain('Cells run along u, then v, then w.');

  await page.getByRole('radio', { name: 'Horizontal slice' }).check();
  await enter(page, 'Elevation', '50');
  await press(page, 'Export');
  await expect(page.getByRole('dialog')).toContainText('50 m is outside the mesh');
  await press(page, 'Close');

  await page.keyboard.press('ControlOrMeta+z');
  await expect(panel.getByRole('button', { name: '=Lens' })).toHaveAttribute('title', '=Lens');
  await choose(page, 'Menu', 'Export the run…');
  await page.getByRole('radio', { name: 'Whole run' }).check();
  expect(Object.keys(unzipSync((await download(page, 'Export')).bytes))).toContain('summary.json');
});

test('a report is laid out beside its preview, kept in the project and saved in each format', async ({
  here,
  launch,
}) => {
  const view = { view: 'map', run: null, caption: 'From the ridge', display: {} };
  const page = await open(here, launch, [{ kind: 'view', name: 'Ridge', data: view, files: { image: PICTURE } }]);
  await openTab(page, 'Report');
  const preview = page.frameLocator('iframe');
  await expect(preview.getByRole('heading', { level: 1 })).toHaveText('Boxes');
  await expect(preview.getByRole('img', { name: 'From the ridge' })).toBeVisible();

  await enter(page, 'Title', MARKUP);
  await press(page, 'Move Method up');
  for (const name of ['Depth slices', 'Sections', 'The model in 3-D', 'Ridge'])
    await page.getByRole('checkbox', { name, exact: true }).uncheck();
  await pick(page, 'Paper', 'Letter');
  const chooser = page.waitForEvent('filechooser');
  await press(page, 'Add a logo…');
  await (await chooser).setFiles({ name: 'logo.png', mimeType: 'image/png', buffer: PICTURE });
  await expect(preview.getByRole('img', { name: 'Logo' })).toBeVisible();
  await expect(preview.getByRole('heading', { level: 1 })).toHaveText(MARKUP);
  await expect(preview.getByRole('heading', { level: 2 })).toHaveText([
    /Summary/,
    /Survey/,
    /3 Method/,
    /Mesh/,
    /Fit/,
    /Bodies/,
    /Limits/,
    /Record/,
  ]);
  await preview.getByRole('link', { name: 'Record of the run' }).click();
  await expect(preview.getByRole('heading', { name: 'Record of the run' })).toBeInViewport();

  const html = (await download(page, 'Save as HTML')).bytes.toString();
  expect(strFromU8(unzipSync((await download(page, 'Save as Word')).bytes)['word/document.xml'])).toContain(
    '&lt;img src=x',
  );
  expect((await download(page, 'Save as PDF')).bytes.toString('latin1')).toMatch(/^%PDF[^]*MediaBox \[0 0 612 792\]/);
  expect(here.run('report Boxes.plumbline --out same.html').status).toBe(0);
  expect(here.text('same.html') === html).toBe(true);
});
