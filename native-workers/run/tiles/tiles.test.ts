import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { OperatorCache } from '#engine/forward/operators/cache';
import { centresOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { pointsFrom } from '#engine/geometry/points';
import { box } from '#engine/geometry/solids';
import { cubicMesh, paddedMesh } from '#engine/simulation/synthetic/meshes';
import { relativeError, synthesize, trueModel } from '#engine/simulation/synthetic/recipe';
import { greatestDifference, plan, pool, run } from '#test/engine';
import { scaledBy, surveyOver } from '#test/scenes/surveys';
import { forwardModel } from '../forward';
import { RUNTIME_BYTES } from '../plan';
import { grouped, readSettings } from '../settings';
import { layOutTiles } from './layout';
import { invertCoarse } from './outside';
import { invertTile, mergeTiles, planTiles } from './tiled-run';

/** One body lies on the corner where four tiles meet, and one on an edge. */
const recipe = {
  mesh: cubicMesh(36, 28, 7, 50),
  bodies: [
    box([800, 1000], [600, 800], [-200, -50], 1),
    box([200, 400], [600, 850], [-200, -100], 1),
    box([1400, 1600], [150, 300], [-150, -50], 1),
  ],
  noise: { ofReading: 0.02, ofPeak: 0.01 },
};
const gravity = synthesize(pool, recipe);
const truth = trueModel(recipe);
const FIELD = { intensity: 50_000, inclination: 60, declination: 20 };
const magneticOver = (geology, { x, y, z }) =>
  surveyOver(
    pool,
    scaledBy(geology, 0.05),
    { component: 'tmi', stations: { x, y, z: z.map((height) => height + 20) }, field: FIELD },
    seededRandom(2),
  );
const cache = new OperatorCache(pool);

const planned = (inputs, settings) =>
  planTiles(inputs, grouped(readSettings({ tiles: 2, ...settings })), { cores: 1, memoryBytes: 2 ** 33 });

function tilesOf(tiling) {
  const coarse = invertCoarse(
    cache,
    tiling.parts.map(({ problem }) => problem),
    tiling.coarse,
    tiling.machine,
    {},
  );
  return tiling.layout.tiles.map((_, index) => invertTile(cache, tiling, coarse, index, {}));
}

function tiled(inputs, settings) {
  const tiling = planned(inputs, settings);
  return mergeTiles(cache, tiling, tilesOf(tiling), {});
}

function exactMisfit({ mesh, surveys: [{ stations, values, deviations }] }, model) {
  const request = {
    mesh,
    model: { name: 'model', values: Float64Array.from(model) },
    stations,
    component: 'gz',
    operator: null,
  };
  return forwardModel(pool, request).reduce((sum, field, i) => sum + ((field - values[i]) / deviations[i]) ** 2, 0);
}

it('every cell belongs to one tile, and has weight only from tiles whose stations cover it', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 16, max: 90 }),
      fc.nat(),
      fc.option(fc.integer({ min: 1, max: 3000 })),
      (columns, pick, tileOverlap) => {
        const mesh = paddedMesh([500_000, 7e6, 0], columns, 2);
        const count = 2 + (pick % (Math.floor(columns / 8) - 1));
        const strips = layOutTiles(mesh, { tiles: [count, 1], tileOverlap }).tiles.map(({ east }) => east);
        centresOf(mesh).east.forEach((centre, i) => {
          const owners = strips.filter(({ own }) => i >= own[0] && i < own[1]);
          expect(owners).toHaveLength(1);
          expect(owners[0].weights[i - owners[0].cells[0]]).toBeGreaterThan(0.25);
          const heard = strips.filter(({ cells, weights }) => weights[i - cells[0]] > 0);
          expect(heard.every(({ reach }) => centre > reach[0] && centre < reach[1])).toBe(true);
        });
      },
    ),
    { numRuns: 30 },
  );
});

it('gravity in tiles fits all the data, as well as in one piece and without a seam', () => {
  const tiling = planned(gravity, { bounds: [0, 1] });
  const results = tilesOf(tiling);
  const [{ density, outcome }, whole] = [
    mergeTiles(cache, tiling, results, {}),
    run(gravity, { bounds: [0, 1] }).density,
  ];
  expect(outcome.converged).toBe(true);
  expect(outcome.chiSquared / exactMisfit(gravity, density)).toBeCloseTo(1, 2);
  expect(outcome.notes.at(-1)).toMatch(/^The merged tiles have a χ² of/);
  expect(relativeError(density, truth)).toBeLessThan(relativeError(whole, truth) + 0.05);
  expect(density.every((value) => value >= 0 && value <= 1)).toBe(true);
  // The tiles meet between columns 17 and 18, in the middle of a body.
  const stepAt = (column) =>
    greatestDifference(
      ...[column, column + 1].map((i) => density.filter((_, cell) => Math.floor(cell / 7) % 36 === i)),
    );
  expect(stepAt(17)).toBeLessThan(0.15);
  expect(stepAt(15)).toBeGreaterThan(0.4);

  // Without room for the whole operator, the misfit is found in pieces.
  const lean = mergeTiles(
    cache,
    { ...tiling, isWhole: false, operators: [{ kind: 'hierarchical', level: 1 }] },
    results,
    {},
  );
  expect(lean.outcome.iterations).toBe(1);
  expect(lean.outcome.chiSquared / exactMisfit(gravity, lean.density)).toBeCloseTo(1, 2);
});

it('magnetics in tiles does as well as in one piece', () => {
  const inputs = { ...gravity, surveys: [magneticOver(recipe, gravity.surveys[0].stations)] };
  const errorOf = ({ susceptibility }) => relativeError(susceptibility, trueModel(scaledBy(recipe, 0.05)));
  const inversion = tiled(inputs, {});
  expect(inversion.outcome.converged).toBe(true);
  expect(errorOf(inversion)).toBeLessThan(errorOf(run(inputs, {})) + 0.05);
  expect(inversion.susceptibility.every((value) => value >= 0)).toBe(true);
});

it('warns where a deep body and precise data need more overlap', () => {
  const deep = { mesh: cubicMesh(20, 10, 8, 50), bodies: [box([350, 650], [150, 350], [-350, -150], 1)] };
  const inputs = synthesize(pool, { ...deep, noise: { ofReading: 0, ofPeak: 0.002 } });
  const warningsWith = (tileOverlap) => tiled(inputs, { tiles: [2, 1], tileOverlap }).outcome.warnings;
  expect(warningsWith(50)).toEqual([expect.stringContaining('tiles disagreed'), expect.stringContaining('m deep')]);
  expect(warningsWith(400)).toEqual([]);
});

it('a turned mesh, a regional plane, known cells, a second property and a tile without readings all carry through', () => {
  const small = { ...recipe, mesh: cubicMesh(36, 10, 5, 50), bodies: [box([200, 400], [150, 350], [-200, -50], 1)] };
  const { surveys, mesh } = synthesize(pool, small);
  const turned = { ...mesh, rotation: 30 };
  const westOf = (survey, limit) => {
    const kept = (values) => values.filter((_, i) => survey.stations.x[i] < limit);
    const { x, y, z } = survey.stations;
    const stations = pointsFrom(
      Array.from(kept(x), (east, i) => [...frameOf(turned).toMap(east, kept(y)[i]), kept(z)[i]]),
    );
    return {
      ...survey,
      stations,
      values: kept(survey.values).map((value, i) => value + 0.5 + 1e-4 * stations.x[i]),
      deviations: kept(survey.deviations),
    };
  };
  const magnetic = {
    ...magneticOver(small, surveys[0].stations),
    field: { ...FIELD, declination: 50, source: 'turned' },
  };
  const known = trueModel(small).map((value, cell) => (Math.floor(cell / 5) === 4 * 36 + 6 ? value : NaN));
  const inputs = {
    surveys: [westOf(surveys[0], 1000), westOf(magnetic, 450)],
    mesh: turned,
    known: { name: 'known', values: known },
  };
  const settings = { bounds: [0, 1], susceptibilityBounds: [0, 0.05], regional: 'plane' };
  const [inTiles, whole] = [tiled(inputs, { tiles: [3, 1], ...settings }), run(inputs, settings)];
  expect(inTiles.outcome.converged).toBe(true);
  expect(greatestDifference(inTiles.density, known)).toBe(0);
  for (const [property, factor] of [
    ['density', 1],
    ['susceptibility', 0.05],
  ]) {
    const errorOf = (inversion) => relativeError(inversion[property], trueModel(scaledBy(small, factor)));
    expect(errorOf(inTiles)).toBeLessThan(errorOf(whole) + 0.05);
  }
});

it('an area too large for memory is planned in tiles, with a warning that it will not be corrected', () => {
  const large = synthesize(pool, { ...recipe, mesh: cubicMesh(200, 200, 12, 50), scatter: { count: 2000, height: 1 } });
  const memoryBytes = RUNTIME_BYTES + 40 * 2 ** 20;
  expect(() => plan(large, {}, memoryBytes)).toThrow('would need about');
  const { isWhole, estimate, parts } = planTiles(large, grouped(readSettings({ tiles: 5 })), { cores: 1, memoryBytes });
  expect(isWhole).toBe(false);
  expect(estimate.bytes).toBeLessThan(memoryBytes);
  expect(parts[0].problem.warnings.at(-1)).toContain('not corrected');
});

it.each([
  [{ tiles: 9 }, 'room for 4 × 3'],
  [{ tiles: 2.5 }, 'whole numbers'],
  [{ magnetization: 'vector' }, 'direction of magnetization'],
])('refuses %j', (settings, message) => expect(() => planned(gravity, settings)).toThrow(message));
