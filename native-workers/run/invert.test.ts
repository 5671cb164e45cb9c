import { describe, expect, it } from 'vitest';
import { OperatorCache } from '#engine/forward/operators/cache';
import { domainBelow, forEachCell } from '#engine/geometry/domain';
import { centresOf } from '#engine/geometry/mesh';
import { rangeOf } from '#engine/geometry/points';
import { norm } from '#engine/numerics/linalg/vectors';
import { box, ellipsoid } from '#engine/geometry/solids';
import { paddedMesh } from '#engine/simulation/synthetic/meshes';
import { relativeError, synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import { cube } from '#projects/cube';
import { plan, pool, run } from '#test/engine';
import { invert } from './invert';

const cubeInputs = synthesize(pool, cube());
const ground = (x, y) => 440 + 0.05 * (x - 5e5) + 15 * Math.sin((y - 7e6) / 150);
const hillside = (density, height = 1) => ({
  mesh: paddedMesh([5e5, 7e6, 520], 36, 20),
  ground,
  scatter: { count: 500, height },
  bodies: [ellipsoid({ centre: [500_300, 7_000_560, 300], radii: [90, 110, 80], dip: 30, dipDirection: 70, density })],
  noise: { ofReading: 0.01, ofPeak: 0.01 },
});

/** The weighted centre of the cells beyond half the peak of that sign. */
function centreOf(mesh, density, sign) {
  const { east, north, elevation } = centresOf(mesh);
  const peak = rangeOf(density.map((value) => sign * value))[1];
  const sums = [0, 0, 0, 0];
  forEachCell(domainBelow(mesh), (cell, i, j, k) => {
    if (sign * density[cell] > peak / 2)
      [east[i], north[j], elevation[k], 1].forEach((value, axis) => (sums[axis] += value * density[cell] * mesh.dz[k]));
  });
  return sums.slice(0, 3).map((sum) => sum / sums[3]);
}

describe('the default method', () => {
  it.each([[[0, 1]], [[0, 2]], [null]])('lands on the target and finds the cube, with bounds %j', (bounds) => {
    const { density, outcome } = run(cubeInputs, { bounds });
    expect(outcome).toMatchObject({ converged: true, stopReason: 'target-reached', warnings: [] });
    expect(outcome.chiSquared / outcome.stations).toBeGreaterThan(0.95);
    expect(relativeError(density, trueModel(cube()))).toBeLessThan(0.5);
    if (bounds) expect(density.every((value) => value >= bounds[0] && value <= bounds[1])).toBe(true);
  });

  it.each([
    { name: 'a dense body from the ground', density: 0.8, height: 1, settings: {} },
    { name: 'a light body from the ground', density: -0.5, height: 1, settings: {} },
    { name: 'a dense body from the air', density: 0.8, height: 80, settings: { clearance: 80 } },
  ])('places $name, given nothing but the survey', ({ density, height, settings }) => {
    const { surveys } = synthesize(pool, hillside(density, height));
    const { mesh } = plan({ surveys }, settings).problem.domain;
    const result = run({ surveys }, settings);
    const [x, y, z] = centreOf(mesh, result.density, Math.sign(density));
    expect(result.outcome.converged).toBe(true);
    expect(Math.hypot(x - 500_300, y - 7_000_560)).toBeLessThan(20);
    expect(Math.abs(z - 300)).toBeLessThan(30);
    expect(Math.abs(mesh.origin[2] - 498)).toBeLessThan(10);
    expect(result.outcome.notes.join()).toMatch(/ground is taken.*Core cells are/);
  });

  it.each([[[0, 0.05]], [[-1, 0]]])('says so when bounds %j forbid a fit', (bounds) => {
    const { outcome } = run(cubeInputs, { bounds });
    expect(outcome).toMatchObject({ converged: false, stopReason: 'bounds-prevent-fit' });
    expect(outcome.warnings.join()).toMatch(/did not converge.*Widen the bounds/);
  });

  it('recovers nothing from data that are all within their errors', () => {
    const { density, outcome } = run(cubeInputs, { error: '5' });
    expect(rangeOf(density)).toEqual([0, 0]);
    expect(outcome.stopReason).toBe('no-signal');
  });
});

describe.each([
  { method: 'compact' },
  { method: 'compact', rockTypes: [1], orientation: [0, 80], misfit: 'robust' },
  { method: 'blocky' },
  { method: 'smooth' },
  { method: 'projected-l1' },
])('%j', (given) => {
  const settings = { ...given, bounds: [0, 1] };

  it('holds known cells', () => {
    const values = new Float64Array(4000).fill(NaN);
    const column = (9 * 20 + 9) * 10;
    values.set([0, 1, 1, 1, 1, 0, 0], column);
    const { density, outcome } = run({ ...cubeInputs, known: { name: 'hole', values } }, settings);
    expect(outcome.converged).toBe(true);
    for (let k = 0; k < 7; k++) expect(Math.abs(density[column + k] - values[column + k])).toBeLessThan(0.01);
  });

  it('resumes from any checkpoint to the very same model', () => {
    const checkpoints = [];
    const copyOf = ({ operator, history, state: { numbers, arrays } }) => {
      const copies = Object.entries(arrays).map(([name, array]) => [name, array.slice()]);
      return {
        operator,
        history: [...history],
        state: { numbers: { ...numbers }, arrays: Object.fromEntries(copies) },
      };
    };
    const whole = run(cubeInputs, settings, {
      iteration: (_, checkpoint) => checkpoints.push(copyOf(checkpoint)),
    });
    expect(checkpoints.length).toBeGreaterThan(3);
    for (const checkpoint of checkpoints) {
      const resumed = run(cubeInputs, settings, {}, checkpoint);
      expect(resumed.density).toEqual(whole.density);
      expect(resumed.outcome.history).toEqual(whole.outcome.history);
    }
  });

  it('leaves the air empty', () => {
    const recipe = hillside(0.8);
    const { density } = run(synthesize(pool, recipe), { ...settings, maxIterations: 2 });
    const { east, north, elevation } = centresOf(recipe.mesh);
    let wrong = 0;
    forEachCell(
      domainBelow(recipe.mesh),
      (cell, i, j, k) => (wrong += Number(Number.isNaN(density[cell]) !== elevation[k] > ground(east[i], north[j]))),
    );
    expect(wrong).toBe(0);
  });
});

describe("the operator's error", () => {
  it('stays under a tenth of the least standard deviation, however precise the data', () => {
    const inputs = synthesize(pool, { ...hillside(0.8), noise: { ofReading: 0.02, ofPeak: 5e-4 } });
    const { outcome } = run(inputs, { operator: 'hierarchical', bounds: [0, 1] });
    const [{ values, deviations }] = inputs.surveys;
    expect(outcome.operator.level).toBeGreaterThan(0);
    expect(outcome.operator.error * rangeOf(values)[1]).toBeLessThan(0.1 * rangeOf(deviations)[0]);
  });

  it('brings in a finer operator when it proves too great, which keeps a model that still fits', () => {
    const planned = plan(synthesize(pool, hillside(0.8)), { operator: 'hierarchical', bounds: [0, 1] });
    expect(planned.operators[0].level).toBe(0);
    const { outcome, density } = invert(new OperatorCache(pool), { ...planned, errorLimit: planned.errorLimit / 20 });
    expect(outcome.converged).toBe(true);
    expect(density).toEqual(invert(new OperatorCache(pool), { ...planned, errorLimit: Infinity }).density);
    expect(outcome.operator.level).toBeGreaterThan(0);
    expect(outcome.operator.error).toBeLessThan(5e-5);
  });
});

describe('setting up a run', () => {
  const [survey] = cubeInputs.surveys;

  it('estimates the errors where they are missing, and says so', () => {
    const { deviations, notes } = plan({ surveys: [{ ...survey, deviations: null }] }).problem;
    expect(Math.abs(Math.log(norm(deviations) / norm(survey.deviations)))).toBeLessThan(Math.log(1.3));
    expect(notes.join()).toContain('are estimated as');
  });

  it('infers terrain under a given mesh only if stations lie below its top', () => {
    expect(plan(cubeInputs).problem.domain.count).toBe(4000);
    expect(plan({ ...cubeInputs, mesh: { ...cubeInputs.mesh, origin: [0, 0, 100] } }).problem.domain.count).toBe(3200);
  });

  it('designs a mesh that the FFT operator can use, when that is asked for', () => {
    expect(run({ surveys: [survey] }, { operator: 'fft' }).outcome).toMatchObject({
      converged: true,
      operator: { kind: 'fft' },
    });
  });

  it.each([
    [{ mesh: { ...cubeInputs.mesh, origin: [5e5, 7e6, 0] } }, {}, 'Check that both use the same coordinates'],
    [{ mesh: { ...cubeInputs.mesh, origin: [0, 0, 9000] } }, {}, 'lies wholly above the ground'],
    [
      { known: { name: 'a.den', values: new Float64Array(9) } },
      {},
      'a.den has 9 values, but the mesh has 20 × 20 × 10 = 4,000 cells',
    ],
    [{ known: { name: 'a.den', values: new Float64Array(4000).fill(2.7) } }, { bounds: [0, 1] }, 'outside the bounds'],
    [{ surveys: [{ ...survey, values: survey.values.map((value) => value + 978_000) }] }, {}, 'absolute gravity'],
    [
      { surveys: [{ ...survey, stations: { ...survey.stations, z: survey.values.map(() => NaN) } }] },
      {},
      '--elevation',
    ],
    [{ mesh: undefined }, { cellSize: 0.5 }, 'Use larger cells'],
    [{}, { method: 'compact', solver: 'svd' }, 'The compact method has no setting "Solver"'],
  ])('refuses case %#', (inputs, settings, message) => {
    expect(() => plan({ ...cubeInputs, ...inputs }, settings)).toThrow(message);
  });

  it('refuses a problem too large for the machine, with its estimate', () => {
    const large = synthesize(pool, {
      ...hillside(1),
      mesh: paddedMesh([5e5, 7e6, 520], 200, 60),
      bodies: [box([5e5, 500_100], [7e6, 7_000_100], [0, 100], 1)],
    });
    expect(() => plan(large, {}, 2 ** 28)).toThrow(
      /would need about \d+ MiB of memory, and this machine can spare 260 MiB/,
    );
  });
});
