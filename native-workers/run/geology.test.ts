// The default on ground that is not a few solid bodies.
import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { domainBelow, forEachCell } from '#engine/geometry/domain';
import { cellCount, centresOf } from '#engine/geometry/mesh';
import { ellipsoid } from '#engine/geometry/solids';
import { relativeError, synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { pool, run } from '#test/engine';
import { SAMPLES } from '#test/samples';
import { HISTORIES } from '#test/scenes/histories';
import { uniformSampler } from '#test/scenes/geology';
import { readKnownScene } from '#test/scenes/known-geology';
import { lateralError } from '#test/scenes/scores';

const noise = { ofReading: 0.02, ofPeak: 0.005 };
const mesh = { origin: [0, 0, 0], dx: Array(32).fill(250), dy: Array(28).fill(250), dz: Array(16).fill(100) };

function over(geology) {
  const { east, north, elevation } = centresOf(mesh);
  const truth = new Float64Array(cellCount(mesh));
  forEachCell(domainBelow(mesh), (cell, i, j, k) => (truth[cell] = geology(east[i], north[j], -elevation[k])));
  return { truth, inputs: synthesize(pool, { mesh, bodies: [{ mesh, density: truth }], noise }) };
}

const floorOf = (x, y) => 1000 * (1 - ((x - 4200) / 3000) ** 2 - ((y - 3400) / 2200) ** 2);
const basin = over((x, y, depth) => (depth < floorOf(x, y) && x > 2200 + depth / 2 ? -0.45 : 0));
const strata = over((x, y, depth) => {
  const level = depth + 450 * Math.sin(x / 900 + y / 2500) + (x > 5000 ? 300 : 0);
  return level < 300 ? -0.15 : level < 800 ? 0.03 : level < 1100 ? 0.2 : 0.05;
});

describe('the prior that the data choose', () => {
  it('is a basin over a basin, whose fill reaches the ground', () => {
    const { density, outcome } = run(basin.inputs, {});
    expect(outcome.converged).toBe(true);
    expect(outcome.notes.join(' ')).toContain('The prior is a basin');
    expect(relativeError(density, basin.truth)).toBeLessThan(0.5);
    expect(density[(13 * 32 + 17) * 16]).toBeLessThan(-0.3);
  });

  it('is layered ground over folded strata, and says what gravity cannot see', () => {
    const { density, outcome } = run(strata.inputs, {});
    expect(outcome.converged).toBe(true);
    expect(outcome.notes.join(' ')).toMatch(/The prior is layered ground.*cannot see flat layers/);
    expect(lateralError(mesh, density, strata.truth)).toBeLessThan(0.85);
  });

  it('is compact bodies over one', () => {
    const body = ellipsoid({ centre: [500, 500, -200], radii: [150, 200, 90], dip: 30, dipDirection: 0, density: 0.6 });
    const recipe = { mesh: cubicMesh(20, 20, 10, 50), bodies: [body], noise };
    const { density, outcome } = run(synthesize(pool, recipe), {});
    expect(outcome.notes.join(' ')).toContain('The prior is compact bodies');
    expect(relativeError(density, trueModel(recipe))).toBeLessThan(0.5);
  });

  it.each(Object.keys(HISTORIES))('is nearer the truth than an empty model, over random %s histories', (kind) => {
    for (let seed = 1; seed <= 3; seed++) {
      const between = uniformSampler(seededRandom(seed));
      const { inputs, truth } = over(HISTORIES[kind]({ width: 8000, length: 7000, depth: 1600, between }));
      expect(relativeError(run(inputs, {}).density, truth)).toBeLessThan(1);
    }
  });
});

it('leaves a basin’s own slope in the model, and still takes out a regional plane', () => {
  const wedge = over((x, y, depth) => (depth < (x - 2000) / 5 ? -0.4 : 0));
  const [survey] = wedge.inputs.surveys;
  const values = survey.values.map((value, i) => value + 40 + survey.stations.y[i] / 1000);
  const { density } = run({ ...wedge.inputs, surveys: [{ ...survey, values }] }, {});
  expect(relativeError(density, wedge.truth)).toBeLessThan(0.7);
});

it('carries what a hole measured into the ground around it', () => {
  const columns = [
    [8, 8],
    [16, 20],
    [25, 10],
  ].map(([i, j]) => j * 32 + i);
  const values = strata.truth.map((value, cell) => (columns.includes(cell >> 4) ? value : NaN));
  const beside = (model) =>
    Float64Array.from(columns.flatMap((column) => [...model.subarray((column + 32) * 16, (column + 33) * 16)]));
  const [drilled, blind] = [{ known: { name: 'holes', values } }, {}].map((holes) =>
    relativeError(beside(run({ ...strata.inputs, ...holes }, {}).density), beside(strata.truth)),
  );
  expect(drilled).toBeLessThan(0.7 * blind);
});

it('finds spikes over an outcropping basin, on its floor and at its edges, and flags nothing else', () => {
  const [survey] = basin.inputs.surveys;
  const spikes = {
    [4 * 32 + 4]: 10,
    [8 * 32 + 20]: -10,
    [13 * 32 + 10]: 15,
    [13 * 32 + 17]: -9,
    [14 * 32 + 28]: 14,
    [19 * 32 + 15]: 12,
  };
  const values = survey.values.map((value, i) => value + (spikes[i] ?? 0) * survey.deviations[i]);
  const flaggedIn = (own) =>
    run({ ...basin.inputs, surveys: [{ ...survey, values: own }] }, { misfit: 'robust' }).outcome.flagged;
  expect(flaggedIn(values)).toEqual(Object.keys(spikes).map(Number));
  expect(flaggedIn(survey.values)).toEqual([]);
});

describe.skipIf(!SAMPLES)('models that geologists built (skipped without PLUMBLINE_SAMPLES)', () => {
  // SimPEG's model errors on the same files, with exact bounds and with none.
  const SIMPEG = {
    'do27-kimberlite': [0.59, 0.74],
    'flinflon-vms': [0.82, 0.82],
    'hanmer-basin': [0.34, 1.54],
    hamersley: [1.13, 1.5],
    mansfield: [1.2, 1.75],
  };

  it.each([
    ['exact bounds', 0, 0.68],
    ['no bounds', 1, 0.75],
  ])('are recovered better than by SimPEG or an empty model, with %s', (_, column, mostMean) => {
    const errors = Object.entries(SIMPEG).map(([name, theirs]) => {
      const { inputs, truth, range } = readKnownScene(name);
      const error = relativeError(run(inputs, { bounds: column ? null : range }).density, truth);
      expect(error, name).toBeLessThan(Math.min(1, theirs[column]));
      return error;
    });
    expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThan(mostMean);
  });
});
