import { existsSync, readdirSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { domainBelow, forEachCell } from '#engine/geometry/domain';
import { centresOf } from '#engine/geometry/mesh';
import { readUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { parseFile } from '#main/workflows/read/parse-file';
import { cube } from '#projects/cube';
import { scratchFolder } from '#test/program';
import { sampleFile, samplePath, SAMPLES } from '#test/samples';

const here = scratchFolder();
const CUBE = 'invert gravity.csv --mesh mesh.msh --bounds 0,1';
const { rowsOf, succeed } = here;

beforeAll(() => {
  here.writeRecipe(cube());
  succeed(`${CUBE} --out first`);
});
afterAll(here.remove);

describe('invert', () => {
  it('writes the five files, with a misfit that its predictions bear out', () => {
    expect(readdirSync(here.path('first'))).toEqual([
      'density.den',
      'mesh.msh',
      'predicted.csv',
      'settings.json',
      'summary.json',
    ]);
    const summary = here.json('first/summary.json');
    expect(summary).toMatchObject({
      stations: 400,
      cells: 4000,
      converged: true,
      stopReason: 'target-reached',
      warnings: [],
      operator: { kind: 'fft' },
    });
    expect(summary.target).toBeCloseTo(400 + Math.sqrt(800));
    expect(summary.history).toHaveLength(summary.iterations);
    expect(summary.peakMiB).toBeGreaterThan(20);
    expect(here.text('first/predicted.csv')).toMatch(/^x,y,z,observed,predicted,sd\n/);
    const rows = rowsOf('first/predicted.csv');
    expect(rows.map((row) => row.slice(0, 4))).toEqual(rowsOf('gravity.csv').map((row) => row.slice(0, 4)));
    expect(
      rows.reduce((sum, [, , , observed, predicted, sd]) => sum + ((observed - predicted) / sd) ** 2, 0),
    ).toBeCloseTo(summary.chiSquared, 6);
  });

  it('writes a model whose exact field is its prediction', () => {
    succeed('forward --mesh first/mesh.msh --model first/density.den --stations gravity.csv --out field.csv');
    const predicted = rowsOf('first/predicted.csv');
    rowsOf('field.csv').forEach((row, i) => expect(row[3]).toBeCloseTo(predicted[i][4], 5));
  });

  it('is repeated by its settings.json on any thread count, and flags win over that', () => {
    succeed('invert --settings first/settings.json --threads 1 --out again');
    expect(here.text('again/density.den')).toBe(here.text('first/density.den'));
    succeed('invert gravity.csv --settings first/settings.json --bounds -0.1,0.9 --subspace 80 --out other');
    expect(here.json('other/settings.json')).toMatchObject({
      method: 'projected-l1',
      rule: 'tupre',
      bounds: [-0.1, 0.9],
      maxIterations: 50,
    });
  });

  it('inverts two surveys together', () => {
    const [header, ...lines] = here.text('gravity.csv').trim().split('\n');
    here.write('south.csv', [header, ...lines.slice(0, 150)].join('\n'));
    here.write('north.csv', [header, ...lines.slice(150)].join('\n'));
    succeed('invert south.csv north.csv --mesh mesh.msh --bounds 0,1 --out both');
    expect([rowsOf('both/predicted.csv').length, rowsOf('both/predicted-2.csv').length]).toEqual([150, 250]);
    const { surveys } = here.json('both/summary.json');
    expect(surveys.map(({ chiSquared, target }) => chiSquared <= target)).toEqual([true, true]);
    expect(here.text('both/density.den')).toBe(here.text('first/density.den'));
  });

  it('succeeds but warns when it misses the target', () => {
    const { stdout, stderr } = succeed('invert gravity.csv --mesh mesh.msh --bounds 0,0.02 --out tight');
    expect(stdout).toContain('NOT converged');
    expect(stderr).toContain('Warning: The run did not converge');
    expect(here.json('tight/summary.json').converged).toBe(false);
  });
});

it.each([
  ['invert missing.csv --out no', 'missing.csv does not exist'],
  ['invert first --out no', 'first is a folder'],
  ['invert gravity.csv --bounds 1,0 --out no', '--bounds: the lower bound, 1, is not below'],
  ['invert gravity.csv --bonds 0,1 --out no', 'There is no flag --bonds'],
  ['invert gravity.csv --out', '--out needs a value'],
  ['invert gravity.csv', '--out FOLDER or --project FILE'],
  ['invert gravity.csv --out gravity.csv', 'a file is in the way'],
  ['invert mesh.msh --out no', 'mesh.msh is a UBC-GIF mesh'],
  ['invert gravity.csv --settings gravity.csv --out no', 'not valid JSON'],
  ['invert gravity.csv --cell-size 0.01 --project no', 'Use a larger cell size'],
  [
    'forward --mesh mesh.msh --model mesh.msh --stations gravity.csv --out no',
    'mesh.msh has 56 values, but mesh.msh has 20 × 20 × 10',
  ],
  ['runs gravity.csv', 'gravity.csv is not a Plumbline project'],
  ['resume no', 'no does not exist'],
  ['frobnicate', 'neither a command nor a project'],
])('"%s" exits 2 with one message and writes nothing', (command, message) => {
  const { status, stdout, stderr } = here.run(command);
  expect({ status, stdout, lines: stderr.trim().split('\n').length }).toEqual({ status: 2, stdout: '', lines: 1 });
  expect(stderr).toContain(message);
  expect(existsSync(here.path('no'))).toBe(false);
});

it('inspect prints JSON alone on standard output', () => {
  expect(JSON.parse(succeed('inspect gravity.csv --json').stdout)).toMatchObject({
    kind: 'survey',
    count: 400,
    xRange: [25, 975],
    warnings: [],
  });
});

describe('a project', () => {
  const runs = () => JSON.parse(succeed('runs p.plumbline --json').stdout);

  it('records a run, is one file, and exports the same model', () => {
    succeed(`${CUBE} --project p.plumbline`);
    expect(readdirSync(here.path()).filter((name) => name.startsWith('p.'))).toEqual(['p.plumbline']);
    expect(runs()).toMatchObject([{ id: 1, status: 'done', chiSquared: here.json('first/summary.json').chiSquared }]);
    succeed('export p.plumbline --out model.den');
    expect([here.text('model.den'), here.text('model.msh')]).toEqual([
      here.text('first/density.den'),
      here.text('first/mesh.msh'),
    ]);
    expect(succeed('resume p.plumbline').stdout).toContain('No run is waiting');
  });

  it('takes a sweep, and does not replace an export unasked', () => {
    here.write(
      'plan.json',
      JSON.stringify({
        surveys: ['gravity.csv'],
        mesh: 'mesh.msh',
        sweep: { bounds: [[0, 0.8], '0,2'], method: ['compact', 'projected-l1'] },
      }),
    );
    succeed('batch plan.json --project p.plumbline');
    expect(
      runs()
        .slice(1)
        .map(({ status, settings, inputs }) => [status, settings.bounds[1], settings.method, inputs[0].id]),
    ).toEqual([
      ['done', 0.8, 'compact', 1],
      ['done', 0.8, 'projected-l1', 1],
      ['done', 2, 'compact', 1],
      ['done', 2, 'projected-l1', 1],
    ]);
    expect(here.run('export p.plumbline --out model.den').stderr).toContain('model.den already exists');
    expect(here.run('export p.plumbline --run 9 --out x.den').stderr).toContain('has no run 9');
  });

  it('queues none of a sweep that has one bad value', () => {
    here.write('bad.json', JSON.stringify({ sweep: { bounds: ['0,1', '1,0'] } }));
    expect(here.run('batch bad.json --project p.plumbline')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('bad.json, bounds: the lower bound'),
    });
    expect(runs()).toHaveLength(5);
  });
});

describe.skipIf(!SAMPLES)('on real files', () => {
  const forward = (mesh, model, stations) => {
    succeed([
      'forward',
      '--mesh',
      samplePath(mesh),
      '--model',
      samplePath(model),
      '--stations',
      samplePath(stations),
      '--out',
      'real.csv',
      '--overwrite',
    ]);
    return rowsOf('real.csv').map((row) => row[3]);
  };
  const readingsOf = async (name) => (await parseFile(sampleFile(name))).arrays.values;

  it("forward matches UBC-GIF's program within 0.01% of the peak", async () => {
    const expected = await readingsOf('ubc-block/gzfor3d.grv');
    const field = forward('ubc-block/mesh.txt', 'ubc-block/model.den', 'ubc-block/survey.loc');
    expect(Math.max(...expected.map((value, i) => Math.abs(value - field[i]))) / Math.max(...expected)).toBeLessThan(
      1e-4,
    );
  });

  it('forward gives the misfit of the published Laguna del Maule model', async () => {
    const observed = await readingsOf('laguna-del-maule/LdM_grav_obs.grv');
    const field = forward(
      'laguna-del-maule/LdM_mesh.mesh',
      'laguna-del-maule/Lpout.mod',
      'laguna-del-maule/LdM_grav_obs.grv',
    );
    expect(field[0]).toBeCloseTo(-11.485, 3);
    expect(Math.sqrt(field.reduce((sum, value, i) => sum + (value - observed[i]) ** 2, 0) / 191)).toBeCloseTo(0.056, 3);
  });

  const meshes = ['its own', 'the published'];
  it.each(meshes)('Laguna del Maule, on %s mesh, has its light body under the lake', (which) => {
    const given = which === 'its own' ? [] : ['--mesh', samplePath('laguna-del-maule/LdM_mesh.mesh')];
    succeed([
      'invert',
      samplePath('laguna-del-maule/LdM_grav_obs.grv'),
      '--bounds',
      '-0.6,0.3',
      '--out',
      'ldm',
      ...given,
    ]);
    const { chiSquared, target } = here.json('ldm/summary.json');
    expect(chiSquared).toBeGreaterThan(191 / 2);
    expect(chiSquared).toBeLessThanOrEqual(target);

    const mesh = readUbcMesh({ name: '', text: here.text('ldm/mesh.msh') });
    const { east, north, elevation } = centresOf(mesh);
    const density = here.text('ldm/density.den').trim().split('\n').map(Number);
    expect(density).toContain(-99999);
    const sums = [0, 0, 0, 0];
    forEachCell(domainBelow(mesh), (cell, i, j, k) => {
      const mass =
        density[cell] < -0.3 && density[cell] > -1 ? density[cell] * mesh.dx[i] * mesh.dy[j] * mesh.dz[k] : 0;
      [east[i], north[j], elevation[k], 1].forEach((value, axis) => (sums[axis] += mass * value));
    });
    const [x, y, z] = sums.map((sum) => sum / sums[3]);
    expect(Math.hypot(x - 363_300, y - 6_006_900)).toBeLessThan(1000);
    expect(2160 - z).toBeGreaterThan(2000);
    expect(2160 - z).toBeLessThan(4500);
  });
});
