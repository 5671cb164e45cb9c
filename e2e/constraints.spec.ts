import { expect } from '@playwright/test';
import { dikes, dikeTables } from '#test/dikes';
import { bodyPixels, bring, choose, drop, fitted, openTab, pick, press, test } from './fixtures';

const inspectorOf = (page) => page.getByRole('complementary', { name: 'Inspector' });
const field = (page, name) => page.getByRole('textbox', { name, exact: true });

async function type(page, name, text) {
  await field(page, name).fill(text);
  await field(page, name).press('Enter');
}

/** The pixel that lies so many heights of the map east and north of its middle. */
async function onMap(page, east, north) {
  const { x, y, width, height } = await page.locator('canvas.flat-view').first().boundingBox();
  // The plot leaves room for the axes at the left and below.
  return [x + 24.5 + (width - 33) / 2 + east * height, y + (height - 23) / 2 - north * height];
}

async function start({ here, launch }) {
  here.writeRecipe(dikes);
  for (const [name, text] of Object.entries(dikeTables())) here.write(name, text);
  const { page } = await launch();
  await bring(page, here.path('gravity.csv'));
  return page;
}

test('a mesh is edited, holes and a region are added, and the run honours them', async ({ here, launch }) => {
  test.slow();
  const page = await start({ here, launch });
  const inspector = inspectorOf(page);

  await openTab(page, 'Mesh');
  await type(page, 'Cell width', '200');
  await expect(inspector).toContainText('too coarse for stations about 50 m apart');
  await press(page, 'Use 25 m cells');
  await expect(field(page, 'Cell width')).toHaveValue('25');
  for (const [name, text] of [
    ['Cell width', '50'],
    ['Cell length', '50'],
    ['First layer', '40'],
    ['Rotation, clockwise', '20'],
  ])
    await type(page, name, text);
  await expect(inspector).toContainText('stations lie outside the core');
  await press(page, 'Fit the core to them');
  await expect(inspector).not.toContainText('outside the core');

  const centre = Number(await field(page, 'Centre easting').inputValue());
  await page.mouse.move(...(await onMap(page, 0, 0)));
  await page.mouse.down();
  await page.mouse.move(...(await onMap(page, 0.1, 0)), { steps: 3 });
  await page.mouse.up();
  await expect.poll(async () => Number(await field(page, 'Centre easting').inputValue())).toBeGreaterThan(centre + 100);
  await expect(inspector).toContainText('outside the core');
  await page.getByRole('button', { name: /^Undo/ }).click();
  await expect(field(page, 'Centre easting')).toHaveValue(String(centre));
  await press(page, 'Split');
  await expect(field(page, 'First layer')).toHaveValue('20');

  await drop(page, ...Object.keys(dikeTables()).map((name) => here.path(name)));
  await expect(page.getByRole('dialog').getByRole('row', { name: 'DH1 760.0 385.0 -346.4' })).toBeVisible();
  await press(page, 'Import');
  await expect(inspector.getByRole('list', { name: 'Constraints' })).toContainText('3 holes');
  await type(page, 'Greatest contrast', '0.4');
  await expect(inspector).toContainText('above the bound of 0.4');
  await type(page, 'Greatest contrast', '0.8');
  await type(page, 'Least contrast', '0');
  await expect(inspector).not.toContainText('above the bound');

  await choose(page, 'Add', 'Polygon on the map or section');
  for (const [east, north] of [
    [-0.12, -0.2],
    [0.15, -0.2],
    [0.15, 0.2],
    [-0.12, 0.2],
  ])
    await page.mouse.click(...(await onMap(page, east, north)));
  await page.keyboard.press('Enter');
  await type(page, 'Base elevation', '-20');
  await type(page, 'Contrast', '0.05');
  await page.getByRole('checkbox', { name: 'Fixed' }).check();
  await expect(inspector).toContainText('Drill holes disagrees with Polygon');
  await press(page, 'Move Polygon down');
  await expect(inspector).toContainText('Polygon disagrees with Drill holes');
  await pick(page, 'Show in the views', 'Reference');
  await expect.poll(async () => (await bodyPixels(page, 'red')).count).toBeGreaterThan(100);

  await press(page, 'Invert');
  await fitted(page);
  // The region wins in each hole's top cell, and only there: 0.05 g/cm³ in one of 13 cells.
  const misfits = inspector.getByRole('region', { name: 'Drill holes in this run' });
  await expect(misfits.getByRole('row', { name: /^DH\d \d+ 0\.01\d$/ })).toHaveCount(3);

  await openTab(page, 'Constraints');
  await press(page, 'Move Polygon up');
  await press(page, 'Invert');
  await fitted(page, 'Run 2');
  await expect(misfits.getByRole('row', { name: /^DH\d \d+ 0\.000$/ })).toHaveCount(3);
  await page.getByRole('button', { name: 'Blind test' }).click();
  await openTab(page, 'Constraints');
  await expect(misfits).toBeHidden();
  await openTab(page, 'Interpret');
  await expect(misfits).toContainText('3 of 3 holes were predicted better', { timeout: 60_000 });
  await expect(page.getByRole('img', { name: 'Measured and recovered contrasts down DH1' })).toContainText('Down DH1');
});

test('holes are typed in with a rock type, and a wireframe becomes a region', async ({ here, launch }) => {
  const page = await start({ here, launch });
  const inspector = inspectorOf(page);
  await openTab(page, 'Constraints');
  await choose(page, 'Add', 'Enter drill holes');
  const collar = { 'Easting (m)': '250', 'Northing (m)': '500', 'Elevation (m)': '0', 'Length (m)': '2oo' };
  for (const [title, text] of Object.entries(collar)) await field(page, `${title} of hole 1`).fill(text);
  for (const [title, text] of Object.entries({ 'From (m)': '50', 'To (m)': '200', 'Rock type': '<b>gabbro' }))
    await field(page, `${title} of sample 1`).fill(text);
  await press(page, 'Use these holes');
  await expect(page.getByRole('dialog')).toContainText('Length (m): "2oo" was not accepted');
  await field(page, 'Length (m) of hole 1').fill('1,200');
  await press(page, 'Use these holes');
  await expect(inspector).toContainText('Typed holes gives a value to no rock cell');
  await type(page, 'Density', '3.27');
  await expect(inspector).toContainText('<b>gabbro: 3.27');
  await expect(inspector).not.toContainText('no rock cell');
  await pick(page, 'Constraint type', 'Decaying with distance');
  await pick(page, 'Show in the views', 'Weights');
  await press(page, 'Edit the holes…');
  await expect(field(page, 'Rock type of sample 1')).toHaveValue('<b>gabbro');
  await expect(field(page, 'Length (m) of hole 1')).toHaveValue('1200');
  await press(page, 'Cancel');

  here.write(
    'ore.obj',
    'v 700 300 -50\nv 1000 300 -50\nv 700 700 -50\nv 700 300 -300\nf 1 2 3\nf 1 4 2\nf 1 3 4\nf 2 4 3\n',
  );
  await drop(page, here.path('ore.obj'));
  await expect(page.getByRole('dialog')).toContainText('4 triangles, closed');
  await press(page, 'Import');
  await type(page, 'Lower bound', '0.3');
  await expect(inspector.getByRole('list', { name: 'Constraints' })).toContainText(/ore.objAt least 0.3.*Typed holes/);
  await pick(page, 'Show in the views', 'Lower bounds');
  await openTab(page, 'Invert');
  // The tetrahedron's volume is that of 640 of the top cells, and the deeper cells are thicker.
  await expect(inspector).toContainText(/ore.obj covers [56]\d\d cells/);
});
