import { readFileSync } from 'node:fs';
import { fromArrayBuffer } from 'geotiff';
import { read as readShapefile } from 'shapefile';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { centresOf } from '#engine/geometry/mesh';
import { meshFrom, modelFrom } from '#main/formats/meshes/inspect';
import { BOWL, BOWL_WELLS, bowlDepth, writeBowl } from '#test/bowl';
import { scratchFolder } from '#test/program';

const here = scratchFolder();
afterAll(here.remove);

const { east, north, ground } = BOWL;
let printed;
beforeAll(() => {
  writeBowl(here);
  printed = here.succeed(
    `basement gravity.csv --crs EPSG:32750 --wells wells.csv --out first --project p.plumbline`,
  ).stdout;
});

const nodeNear = (folder, x, y) =>
  here
    .rowsOf(`${folder}/basement.csv`)
    .reduce((a, b) => (Math.hypot(b[0] - x, b[1] - y) < Math.hypot(a[0] - x, a[1] - y) ? b : a));

it('finds the floor and the contrast from wells, and prints the blind test', () => {
  expect(here.text('first/basement.csv')).toMatch(/^x,y,elevation,depth,low,high\n/);
  const rows = here.rowsOf('first/basement.csv');
  const errors = rows.map(([x, y, , depth]) => (depth - bowlDepth(x, y)) ** 2);
  expect(Math.sqrt(errors.reduce((a, b) => a + b) / rows.length)).toBeLessThan(25);
  for (const [, , elevation, depth, low, high] of rows) {
    expect(elevation + depth).toBeCloseTo(ground, 1);
    expect(low <= elevation && elevation <= high).toBe(true);
  }
  expect(here.json('first/summary.json').contrast).toBeCloseTo(BOWL.contrast, 1);
  expect(here.rowsOf('first/predicted.csv')).toHaveLength(17 ** 2);
  expect(printed).toMatch(/^BH1 +500 +\d+ +\d+.*^Short +> 120.*^Blind test: \d+ m RMS, over 4 wells/ms);
});

it('settings.json repeats the run, with or without a project', () => {
  here.succeed('basement --settings first/settings.json --out again');
  expect(here.text('again/basement.csv')).toBe(here.text('first/basement.csv'));
});

it('drill holes serve as wells where they first log the basement, along their own direction', () => {
  const [x, y] = BOWL_WELLS[1];
  const length = bowlDepth(x, y) * Math.SQRT2;
  here.write(
    'collars.csv',
    `hole,x,y,z,azimuth,dip\nA,${x - bowlDepth(x, y)},${y},${ground},90,-45\nB,${east},${north},${ground},0,-90`,
  );
  here.write('log.csv', `hole,from,to,lithology\nA,0,${length},Sand\nA,${length},${length + 20},Granite\nB,0,200,Sand`);
  const command = `basement gravity.csv --contrast -0.4 --collars collars.csv --intervals log.csv --out holes`;
  expect(here.run(command).stderr).toContain('--basement-rock');
  expect(here.run(`${command} --basement-rock gneiss`).stderr).toContain('They log Granite, Sand');
  here.succeed(`${command} --basement-rock granite`);
  expect(here.json('holes/summary.json').wells).toMatchObject([
    { name: 'A', reached: true, x: expect.closeTo(x, 3), drilled: expect.closeTo(bowlDepth(x, y), 3) },
    { name: 'B', reached: false, drilled: expect.closeTo(200, 3) },
  ]);
});

it('outcrop around a basin is a polygon with a hole, and leaves the basin alone', () => {
  const square = (half) =>
    [0, 1, 3, 2, 0].map((bits) => [east + (bits & 1 ? half : -half), north + (bits & 2 ? half : -half)]);
  here.write('outcrop.geojson', JSON.stringify({ type: 'Polygon', coordinates: [square(4000), square(2400)] }));
  here.write('table.csv', 'depth,contrast\n0,-0.4\n300,-0.39');
  here.succeed(`basement gravity.csv --contrast-table table.csv --outcrop outcrop.geojson --out ring`);
  expect(nodeNear('ring', east + 2800, north)[3]).toBeLessThan(1);
  expect(nodeNear('ring', east, north)[3]).toBeGreaterThan(400);
});

it.each([
  ['--contrast 0.4', /sign/],
  ['--contrast 0.4 --project refused.plumbline', /sign/],
  ['', /contrast/],
  ['--contrast heavy', /--contrast/],
  ['--contrast -0.4 --layer sea.csv', /--layer/],
  ['--contrast -0.4 --wells absent.csv', /absent\.csv/],
  ['--contrast -0.4 --bounds 0,1', /no flag --bounds/],
])('refuses %s', (flags, message) => {
  const { status, stderr } = here.run(`basement gravity.csv --out refused ${flags}`.trim());
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

it('is a run like any other, and says what does not apply to it', () => {
  expect(here.succeed('runs p.plumbline').stdout).toMatch(/done +basement/);
  expect(here.succeed('check p.plumbline').stdout).toContain('Left out in turn, 4 wells');
  for (const command of ['bodies', 'trust --investigation', 'drill', 'export --what bodies --out b.csv'])
    expect(here.run(`${command} p.plumbline`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no bodies'),
    });
  here.succeed('report p.plumbline --out report.html');
  for (const text of [
    'Depth to basement from gravity data',
    'Volume of fill',
    'Wells and the blind test',
    'BH3',
    '80% range',
  ])
    expect(here.text('report.html')).toContain(text);
});

it('exports grids, contours and the surface, in the right place', async () => {
  here.succeed('export p.plumbline --out depth.tif');
  const image = await (await fromArrayBuffer(new Uint8Array(readFileSync(here.path('depth.tif'))).buffer)).getImage();
  const [[values], [west, top], [width]] = [await image.readRasters(), image.getOrigin(), image.getResolution()];
  const [x, y, , depth] = nodeNear('first', east + 700, north + 300);
  expect(values[Math.floor((top - y) / width) * image.getWidth() + Math.floor((x - west) / width)]).toBeCloseTo(
    depth,
    1,
  );

  here.succeed('export p.plumbline --out lines.shp --interval 150');
  const { features } = await readShapefile(
    ...['shp', 'dbf'].map((part) => new Uint8Array(readFileSync(here.path(`lines.${part}`)))),
  );
  const contour = features.find(({ properties }) => properties.depth === 300);
  for (const [u, v] of contour.geometry.coordinates) expect(Math.abs(bowlDepth(u, v) - 300)).toBeLessThan(60);

  here.succeed('export p.plumbline --what contours --out lines.geojson');
  expect(here.json('lines.geojson').features[0].geometry.coordinates[0][0]).toBeCloseTo(117.03, 1);
  here.succeed('export p.plumbline --what contours --property elevation --out lines.dxf');
  expect(here.text('lines.dxf')).toMatch(/VERTEX\n8\nelevation_-200\n10\n.*\n20\n.*\n30\n-(200|199\.9)/);
  here.succeed('export p.plumbline --out floor.dxf');
  expect(here.text('floor.dxf')).toContain('3DFACE');
  here.succeed('export p.plumbline --out basement.csv');
  expect(here.text('basement.csv')).toBe(here.text('first/basement.csv'));
});

it('a 3-D run offers it for a light body at the surface, and can take the fill as fixed', () => {
  here.succeed('invert gravity.csv --cell-size 375 --project cells.plumbline');
  expect(here.succeed('check cells.plumbline').stdout).toContain('Use plumbline basement.');
  here.succeed('invert gravity.csv --cell-size 375 --basement first --out beneath');
  const source = (name) => ({ name, text: here.text(`beneath/${name}`) });
  const [{ mesh }, { values }] = [meshFrom(source('mesh.msh')), modelFrom(source('density.den'))];
  const centres = centresOf(mesh);
  const [i, j] = [centres.east.findIndex((x) => x > east - 200), centres.north.findIndex((y) => y > north - 200)];
  const at = (z) =>
    values[(j * mesh.dx.length + i) * mesh.dz.length + centres.elevation.findIndex((level) => level < z)];
  expect(at(ground - 100)).toBeCloseTo(here.json('first/summary.json').contrast, 3);
  expect(Math.abs(at(ground - 900))).toBeLessThan(0.2);
});
