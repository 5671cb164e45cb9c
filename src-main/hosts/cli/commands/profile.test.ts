import { existsSync, mkdirSync } from 'node:fs';
import { polygonArea, polygonCentroid } from 'd3-polygon';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { cellFinder } from '#engine/geometry/cell-model';
import { meshFrom, modelFrom } from '#main/formats/meshes/inspect';
import { BOWL, bowlDepth, writeBowl } from '#test/bowl';
import { csvOf, CYLINDER, cylinderBody, cylinderGravity, DISTANCES, LINE, lineCsv, placeAt } from '#test/cylinder';
import { scratchFolder } from '#test/program';

const here = scratchFolder();
afterAll(here.remove);
beforeAll(() => here.write('line.csv', lineCsv()));

function profile(out, model, flags = '') {
  here.write(`${out}.json`, JSON.stringify({ surveys: ['line.csv'], bodies: [cylinderBody()], ...model }));
  return here.run(`profile ${out}.json --out ${out} ${flags}`.trim());
}
function rowsFor(out, model, flags?) {
  const { status, stderr } = profile(out, model, flags);
  expect(status, stderr).toBe(0);
  return here.rowsOf(`${out}/predicted.csv`);
}
const expectFitted = (rows, tolerance = 1e-4) =>
  expect(Math.max(...rows.map((row) => Math.abs(row[3] - row[4])))).toBeLessThan(tolerance);
const boxOf = (from, to, top, base) => [from, from, to, to].map((distance, i) => [distance, i % 3 ? base : top]);

it('gives a cylinder’s gravity in the file’s order, and its model runs again from anywhere', () => {
  mkdirSync(here.path('site'));
  const shuffled = [0, 700, 300, 1500, 900, 2000];
  here.write('site/mixed.csv', lineCsv(undefined, shuffled));
  const { vertices } = cylinderBody();
  const bodies = [cylinderBody({ vertices: [...vertices, vertices[0]].reverse(), strike: null })];
  here.write('site/model.json', JSON.stringify({ surveys: ['mixed.csv'], bodies }));
  here.succeed('profile site/model.json --out first');
  expect(here.text('first/predicted.csv')).toMatch(/^x,y,z,observed,predicted,sd\n/);
  const rows = here.rowsOf('first/predicted.csv');
  expect(rows.map(([x, y]) => [x, y])).toEqual(shuffled.map((at) => placeAt(at)));
  expectFitted(rows);
  expect(here.json('first/model.json').line).toEqual(LINE);
  here.succeed('profile first/model.json --out again');
  expect(here.text('again/predicted.csv')).toBe(here.text('first/predicted.csv'));
  here.succeed('profile first/model.json --out first');
  expect(here.run('profile first/model.json --out first --fit --overwrite').stderr).toContain('is an input');
});

it('gives a dipole line’s total field beside the gravity, even where the readings are blanks', () => {
  here.write(
    'tmi.csv',
    csvOf(
      'x,y,z,tmi',
      DISTANCES.map((at) => [...placeAt(at), 0, 0]),
    ),
  );
  const model = { surveys: ['line.csv', 'tmi.csv'], field: [50_000, 90, 0] };
  expectFitted(rowsFor('both', { ...model, bodies: [cylinderBody({ susceptibility: 0.01 })] }));
  here.rowsOf('both/predicted-2.csv').forEach((row, i) => {
    const [x, h] = [DISTANCES[i] - CYLINDER.distance, -CYLINDER.elevation];
    expect(row[4]).toBeCloseTo((250 * CYLINDER.radius ** 2 * (h * h - x * x)) / (x * x + h * h) ** 2, 1);
  });
  expect(profile('no-field', { surveys: ['tmi.csv'] }).stderr).toContain('inducing field is not known');
});

it('fits a density and a regional, says how well, and adds no regional without a fit', () => {
  here.write(
    'tilted.csv',
    lineCsv((at) => 2 + at / 1000),
  );
  const model = { surveys: ['tilted.csv'], bodies: [cylinderBody({ density: 0.2, free: ['density'] })] };
  const { stdout } = profile('fit', model, '--fit --project p.plumbline --name <b>Pipe');
  expect(stdout).toMatch(/^Pipe, density \(g\/cm³\) +0\.2 +0\.5\d* +0\.00\d+ +well$/m);
  expect(stdout).toContain('Regional: 2 mGal at the start of the line, and 1 mGal/km');
  expect(here.json('fit/model.json').bodies[0].density).toBeCloseTo(0.5, 3);
  expectFitted(here.rowsOf('fit/predicted.csv'), 1e-3);
  for (const command of ['profile fit/model.json --out bare --overwrite', 'profile p.plumbline --out bare']) {
    here.succeed(command);
    expect(here.rowsOf('bare/predicted.csv')[0][4]).toBeCloseTo(cylinderGravity(0), 3);
  }

  here.succeed('report p.plumbline --out report.html');
  const page = here.text('report.html').replaceAll('\u00a0', ' ');
  expect(page).toMatch(/Profile models.*<svg.*Along strike.*The fit settled.*Determined/s);
  expect(page).not.toContain('<b>Pipe');
  here.succeed('report p.plumbline --out report.docx');
});

it('cuts bodies by the ground however it is given, and not without it', () => {
  const slab = { name: 'Slab', vertices: boxOf(0, 2000, 500, -100), density: 1, isLayer: true };
  const ends = [-500, 2500];
  here.write(
    'levels.csv',
    csvOf(
      'Chainage (km),Elevation (m)',
      ends.map((at) => [at / 1000, -20]),
    ),
  );
  here.write(
    'traverse.csv',
    csvOf(
      'x,y,z',
      DISTANCES.map((at, i) => [...placeAt(at, (i % 3) / 10), -20]),
    ),
  );
  here.write(
    'dem.csv',
    csvOf(
      'x,y,z',
      ends.flatMap((at) => [-900, 0, 900].map((off) => [...placeAt(at, off), off / 9 - 20])),
    ),
  );
  const gravityOf = (out, model, flags?) => rowsFor(out, { bodies: [slab], ...model }, flags)[0][4] / 0.0419359;
  expect(gravityOf('uncut', {})).toBeCloseTo(100 - 500, 0);
  expect(gravityOf('listed', { ground: ends.map((at) => [at, -20]) }, '--project ground.plumbline')).toBeCloseTo(80, 1);
  for (const ground of ['levels.csv', 'traverse.csv']) expect(gravityOf('file', { ground })).toBeCloseTo(80, 1);
  expect(gravityOf('dem', {}, '--topography dem.csv')).toBeCloseTo(80, 1);
  here.succeed('profile ground.plumbline --out stored');
  expect(here.rowsOf('stored/predicted.csv')[0][4] / 0.0419359).toBeCloseTo(80, 1);
});

it('takes a file of distances, and lays it along any line', () => {
  here.write(
    'distances.csv',
    csvOf(
      'distance,gz',
      DISTANCES.map((at) => [at, cylinderGravity(at)]),
    ),
  );
  expectFitted(rowsFor('bare-line', { surveys: ['distances.csv'] }));
  const rows = rowsFor('laid', { surveys: ['distances.csv'], line: LINE });
  expectFitted(rows);
  expect(rows.at(-1).slice(0, 3)).toEqual([...LINE[1], 0]);
});

it('samples a grid along the line, and takes a survey’s stations within a corridor', () => {
  const nodes = Array.from({ length: 101 }, (_, i) => 20 * i);
  const valueAt = (x, y) => cylinderGravity(0.6 * x + 0.8 * y);
  const header = 'ncols 101\nnrows 101\nxllcenter 500000\nyllcenter 7000000\ncellsize 20';
  here.write(
    'bouguer.asc',
    [header, ...nodes.toReversed().map((y) => nodes.map((x) => valueAt(x, y)).join(' '))].join('\n'),
  );
  const sampled = rowsFor('grid', { surveys: ['bouguer.asc'], line: LINE }, '--elevation 0');
  expect(sampled.length).toBeGreaterThan(95);
  expectFitted(sampled, 0.005);
  expect(profile('no-line', { surveys: ['bouguer.asc'] }).stderr).toContain('needs a "line"');

  const stations = [-300, 40, 300].flatMap((offset) =>
    DISTANCES.map((at) => [...placeAt(at, offset), 0, cylinderGravity(at)]),
  );
  here.write('area.csv', csvOf('x,y,z,gz', stations));
  expect(rowsFor('all', { surveys: ['area.csv'], line: LINE })).toHaveLength(123);
  const near = rowsFor('near', { surveys: ['area.csv'], line: LINE, corridor: 50 });
  expect(near.map(([x, y]) => [x, y])).toEqual(DISTANCES.map((at) => placeAt(at, 40)));
});

it('writes the bodies on the map, and names as text', () => {
  rowsFor('drawn', { bodies: [{ name: '=A1<&>', vertices: boxOf(500, 1000, -50, -150), density: 1 }] });
  const [x, y] = placeAt(500);
  expect(here.text('drawn/section.dxf')).toContain(`70\n9\n0\nVERTEX\n8\n1__A1_\n10\n${x}\n20\n${y}\n30\n-50\n`);
  expect(here.text('drawn/bodies.csv')).toContain(`\n'=A1<&>,1,500,${x},${y},-50,1,0,`);
  expect(here.text('drawn/section.svg')).not.toMatch(/<&>|NaN|Infinity/);
  expect(here.text('drawn/curves.csv').trim().split('\n')).toHaveLength(42);
});

const body = (more) => ({ bodies: [cylinderBody(more)] });
const [a, b, c, d] = boxOf(0, 100, -10, -90);
it.each([
  [body({ vertices: [a, c, b, d] }), /bad\.json: Pipe crosses itself/],
  [
    { bodies: [cylinderBody(), { name: 'Lid', vertices: boxOf(0, 2000, -100, -200) }] },
    /bad\.json: .*(Pipe.*Lid|Lid.*Pipe)/,
  ],
  [body({ vertices: [a, b, a] }), /bad\.json, body "Pipe", vertices: A body needs three/],
  [body({ vertices: [a, b, [1, '2']] }), /body "Pipe": vertex 3 must be two numbers/],
  [body({ density: -400 }), /body "Pipe", density: .* g\/cm³/],
  [body({ densty: 1 }), /body "Pipe": there is no key "densty"/],
  [body({ strike: 500 }), /body "Pipe", strike: The strike is two lengths/],
  [body({ free: ['depth'] }), /body "Pipe", free, 0: What can be free is/],
  [{ bodys: [] }, /bad\.json: a profile has no key "bodys"/],
  [{ line: [LINE[0], LINE[0]] }, /bad\.json, line: The two ends/],
  [{ surveys: [] }, /bad\.json has no "surveys"/],
  [{ line: [a, d], corridor: 10 }, /line\.csv has no station within 10 m/],
])('refuses a bad model, and writes nothing: %#', (model, message) => {
  const { status, stderr } = profile('bad', model);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(existsSync(here.path('bad/model.json'))).toBe(false);
});

it('traces a basement and a 3-D model, and fixes a 3-D run’s cells where its body is', () => {
  writeBowl(here);
  const { east, north, ground } = BOWL;
  const model = {
    surveys: ['gravity.csv'],
    line: [-3000, 3000].map((x) => [east + x, north]),
    corridor: 10,
    bodies: [],
  };
  here.succeed('basement gravity.csv --contrast -0.4 --out basin');
  rowsFor('floor', model, '--trace basin');
  const fill = here.json('floor/model.json').bodies.find(({ vertices }) => vertices.some(([, z]) => z < -300));
  expect(fill.density).toBe(-0.4);
  for (const [at, z] of fill.vertices.filter(([, level]) => level < ground))
    expect(Math.abs(ground - z - bowlDepth(east - 3000 + at, north))).toBeLessThan(60);

  here.succeed('invert gravity.csv --cell-size 375 --out cells --project cells.plumbline');
  for (const place of ['cells', 'cells.plumbline']) {
    rowsFor('traced', model, `--trace ${place}`);
    const [{ vertices, density, strike }] = here.json('traced/model.json').bodies;
    expect(Math.abs(polygonCentroid(vertices)[0] - 3000)).toBeLessThan(200);
    const mass = density * Math.abs(polygonArea(vertices)) * (strike[0] + strike[1]);
    const truth = (BOWL.contrast * Math.PI * BOWL.radius ** 2 * BOWL.deepest) / 3;
    expect(Math.abs(Math.log(mass / truth))).toBeLessThan(Math.log(2));
  }

  const block = { vertices: boxOf(2000, 4000, 200, -300), density: -0.25, strike: [1500, 0] };
  here.write('block.json', JSON.stringify({ ...model, bodies: [block] }));
  here.succeed('invert gravity.csv --cell-size 375 --profile block.json --profile-as fixed --out held');
  const [{ mesh }, { values }] = [meshFrom, modelFrom].map((read, i) =>
    read({ name: '', text: here.text(`held/${['mesh.msh', 'density.den'][i]}`) }),
  );
  const densityAt = (y) => values[cellFinder(mesh)(east, north + y, -100)];
  // Looking east, the left is north.
  expect(densityAt(750)).toBeCloseTo(-0.25, 6);
  expect(densityAt(-750)).not.toBeCloseTo(-0.25, 4);
});
