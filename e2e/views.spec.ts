import { expect } from '@playwright/test';
import { box } from '#engine/geometry/solids';
import { trueModel } from '#engine/simulation/synthetic/recipe';
import { cube } from '#projects/cube';
import {
  bodyPixels,
  bring,
  choose,
  chooseFiles,
  drop,
  fitted,
  needsWebGl,
  openTab,
  pick,
  press,
  savedBy,
  test,
} from './fixtures';
import { colouredPixels, readingAt } from './pixels';

const [EAST, NORTH] = [452_000, 7_552_000];
/** A body in the south-east, on the edges of uneven cells. */
const UNEVEN = {
  mesh: {
    origin: [EAST, NORTH, 300],
    dx: [60, 140, 50, 250, 100, 40, 120, 40, 150, 50],
    dy: [50, 100, 30, 170, 50, 300, 100],
    dz: [20, 40, 30, 90, 120, 100],
  },
  bodies: [box([EAST + 600, EAST + 800], [NORTH + 150, NORTH + 350], [120, 240], 0.45)],
  scatter: { count: 300, height: 1 },
  noise: { ofReading: 0.02, ofPeak: 0.01 },
};
const CENTRE = { east: EAST + 700, north: NORTH + 250, elevation: 180 };

const mapOf = (page) => page.getByRole('img', { name: /^Map of/ });
const sectionOf = (page) => page.getByRole('img', { name: /^Section\./ });
const redCount = (locator) => expect.poll(async () => (await colouredPixels(locator, 'red')).count);

async function withTrueModel(here, launch) {
  here.writeRecipe(UNEVEN);
  here.write('true.den', [...trueModel(UNEVEN)].join('\n'));
  const window = await launch();
  const { page } = window;
  await bring(page, here.path('gravity.csv'));
  await chooseFiles(page, 'Import a UBC-GIF model with its mesh', here.path('true.den'), here.path('mesh.msh'));
  await expect(page.getByRole('list', { name: 'Verdict' })).toContainText(
    'The residuals are consistent with random noise',
  );
  return window;
}

async function expectBodyIn(view, axes) {
  await view.page().mouse.move(0, 0);
  await redCount(view).toBeGreaterThan(300);
  const pixels = await colouredPixels(view, 'red');
  const reading = await readingAt(view, pixels);
  expect(reading.value).toBe(0.45);
  for (const axis of axes) expect(Math.abs(reading[axis] - CENTRE[axis]), axis).toBeLessThan(9);
  return { ...reading, isRight: pixels.x > pixels.width / 2, isLow: pixels.y > pixels.height / 2 };
}

test('all three views find an uneven model at its true place and value', async ({ here, launch }) => {
  const { page } = await withTrueModel(here, launch);
  const scene = page.getByRole('application');
  expect(await expectBodyIn(sectionOf(page), ['east', 'elevation'])).toMatchObject({ isRight: true });
  for (const layer of ['elevation', 'depth']) {
    await page.getByLabel('Map shows').selectOption(layer);
    expect(await expectBodyIn(mapOf(page), ['east', 'north'])).toMatchObject({ isRight: true, isLow: true });
  }
  await page.getByRole('slider', { name: 'Depth' }).fill('30');
  await redCount(mapOf(page)).toBe(0);

  await needsWebGl(page);
  for (const style of ['cells', 'shells', 'volume', 'none']) {
    await page.getByLabel('Model drawn as').selectOption(style);
    await press(page, 'View: Top');
    const fromAbove = await expectBodyIn(scene, style === 'shells' ? [] : ['east', 'north']);
    expect(fromAbove).toMatchObject({ isRight: true, isLow: true });
    if (style === 'cells') expect(fromAbove).toMatchObject({ elevation: 240, depth: 60 });
    await press(page, 'View: East');
    expect(await expectBodyIn(scene, style === 'shells' ? [] : ['north', 'elevation'])).toMatchObject({
      isRight: false,
      isLow: false,
    });
  }

  // One cursor marks all the views, and one colour scale serves them.
  await expect(page.locator('.line .cursor')).toHaveCount(3);
  await page.getByLabel('Model drawn as').selectOption('cells');
  await press(page, 'Settings of the 3-D view');
  for (const slice of ['At an easting', 'At a northing', 'At an elevation']) await page.getByLabel(slice).uncheck();
  await page.getByText('Clipping box').click();
  await page.getByRole('slider', { name: 'East side' }).fill('0.5');
  await redCount(scene).toBe(0);
});

test('sections, map layers and saved views are kept, and a view saves as a picture', async ({ here, launch }) => {
  let window = await withTrueModel(here, launch);
  let { page } = window;
  const { width, height } = await mapOf(page).boundingBox();
  await press(page, 'Draw a section');
  await mapOf(page).click({ position: { x: 0.67 * width, y: 0.85 * height } });
  await mapOf(page).dblclick({ position: { x: 0.67 * width, y: 0.15 * height } });
  await expect(page.getByLabel('Section line').locator('option:checked')).toHaveText('Section 1');
  const { east } = await expectBodyIn(sectionOf(page), ['north', 'elevation']);
  await sectionOf(page).press('ArrowUp');
  await expect(page.getByRole('button', { name: '30 m off Section 1' })).toBeVisible();
  expect((await expectBodyIn(sectionOf(page), ['north'])).east).toBe(east - 30);
  await expect(page.getByRole('button', { name: 'Undo: Add Section 1' })).toBeVisible();

  await needsWebGl(page);
  const { bytes } = await savedBy(page, () => choose(page, 'Picture of the 3-D view', 'Save as PNG'));
  expect(bytes.readUInt32BE(16)).toBe(2400);
  await page.getByLabel('Map shows').selectOption('none');
  await press(page, 'Maximize the map');
  await choose(page, 'Picture of the map', 'Save this view');
  await press(page, 'Save');
  await press(page, 'Show all the views');

  const corners = [
    [100, 500],
    [300, 500],
    [300, 700],
    [100, 700],
    [100, 500],
  ].map(([x, y]) => [EAST + x, NORTH + y]);
  here.write(
    'rocks.geojson',
    JSON.stringify({
      type: 'Feature',
      properties: { rock: '<b>Granite</b>' },
      geometry: { type: 'Polygon', coordinates: [corners] },
    }),
  );
  await drop(page, here.path('rocks.geojson'));
  await pick(page, 'Colour by', 'rock');
  await expect(page.getByText('<b>Granite</b>')).toBeVisible();
  await window.close();

  window = await launch(here.path('home/projects/gravity.plumbline'));
  ({ page } = window);
  await press(page, 'View 1');
  await expect(page.getByRole('application')).toBeHidden();
  await expect.poll(async () => (await colouredPixels(mapOf(page), 'blue')).count).toBeGreaterThan(5000);
  const granite = await readingAt(mapOf(page), await colouredPixels(mapOf(page), 'blue'));
  expect(Math.hypot(granite.east - EAST - 200, granite.north - NORTH - 600)).toBeLessThan(9);
  await press(page, 'Show all the views');
  await expectBodyIn(sectionOf(page), ['north', 'elevation']);
  await press(page, 'View: Top');
  const draped = await bodyPixels(page, 'blue', 25);
  expect([draped.count > 300, draped.right < -0.05, draped.up > 0.03]).toEqual([true, true, true]);
});

test('a live model follows a bound, is kept as a run, and is judged and compared', async ({ here, launch }) => {
  here.writeRecipe(cube());
  here.run('invert gravity.csv --mesh mesh.msh --method projected-l1 --bounds 0,1 --project p.plumbline');
  const { page } = await launch(here.path('p.plumbline'));
  await openTab(page, 'Fit');
  for (const name of [
    'Parameter-choice curve',
    'Projected spectrum',
    'α by iteration',
    'Residuals against the normal curve',
    'Predicted against observed',
  ])
    await expect(page.getByRole('img', { name })).toBeVisible();
  await page.getByRole('slider', { name: 'Model at iteration' }).fill('0');
  await expect(page.getByText('Run 1, iteration 1')).toBeVisible();

  await openTab(page, 'Invert');
  await pick(page, 'Method', /^Compact(?!.*automatic)/);
  await press(page, 'Live');
  await page.getByRole('slider', { name: 'Upper' }).fill('0.5');
  await expect(page.getByRole('slider', { name: 'Colour maximum' })).toHaveAttribute('aria-valuetext', '0.5');
  expect(JSON.parse(here.run('runs p.plumbline --json').stdout)).toHaveLength(1);
  await press(page, 'Keep as a run');
  await fitted(page, 'Run 2');

  await pick(page, 'Compare with', 'Run 1');
  await needsWebGl(page);
  const scenes = page.getByRole('application');
  await expect(scenes).toHaveCount(2);
  await redCount(scenes.last()).toBeGreaterThan(300);
  const before = await colouredPixels(scenes.last(), 'red');
  await scenes.first().press('+');
  await redCount(scenes.last()).toBeGreaterThan(1.3 * before.count);
  await press(page, 'Difference');
  await expect(page.getByText('Run 2 minus Run 1')).toBeVisible();
  await openTab(page, 'Section');
  await expect.poll(async () => (await colouredPixels(sectionOf(page), 'blue')).count).toBeGreaterThan(100);
});

test('without WebGL, the map and section still work', async ({ here, launch }) => {
  const { page } = await withTrueModel(here, launch);
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return kind === '2d' ? getContext.call(this, kind, options) : null;
    };
  });
  await page.reload();
  await press(page, 'true.den');
  await expect(page.getByText('The 3-D view needs WebGL 2')).toBeVisible();
  await expectBodyIn(sectionOf(page), ['east', 'elevation']);
});
