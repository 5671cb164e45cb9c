import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { cellFinder } from '#engine/geometry/cell-model';
import { box } from '#engine/geometry/solids';
import { readSettings } from '#engine/run/settings';
import { cubicMesh, paddedMesh } from '#engine/simulation/synthetic/meshes';
import { synthesize } from '#engine/simulation/synthetic/recipe';
import { EngineCache } from '#main/runtime/engine-cache';
import { cube } from '#projects/cube';
import { perform, planFor, studyFor } from '..';
import { scaledBy, surveyOver } from '#test/scenes/surveys';

const engineCache = new EngineCache();
const { pool } = engineCache.operators(1);

function contextOf(inputs, given) {
  const settings = readSettings({ ...given, threads: 1 });
  return { inputs, settings, plan: planFor(inputs, settings), engineCache, observer: {}, advance() {} };
}

function appraise(inputs, given) {
  const { product, summary } = perform(contextOf(inputs, given));
  const valuesOf = (name) => product.properties.find((property) => property.name === name).values;
  const at = (name, ...point) => valuesOf(name)[cellFinder(product.mesh)(...point)];
  return { ...product, summary, finding: product.trust?.findings[0], valuesOf, at };
}

const paper = synthesize(pool, cube());
const noise = { ofReading: 0.02, ofPeak: 0.01 };
/** 3.375 Mt, with its top 50 m down. */
const smallRecipe = { mesh: cubicMesh(12, 12, 7, 50), bodies: [box([200, 350], [250, 400], [-200, -50], 1)], noise };
const small = synthesize(pool, smallRecipe);
const magnetic = {
  ...small,
  surveys: [
    surveyOver(
      pool,
      scaledBy(smallRecipe, 0.02),
      {
        component: 'tmi',
        stations: { ...small.surveys[0].stations, z: small.surveys[0].stations.z.map(() => 20) },
        field: { intensity: 50_000, inclination: 60, declination: 10 },
      },
      seededRandom(2),
    ),
  ],
};
const MIDDLE = [275, 325, -125];
const expectWithin = (value, [low, , high]) =>
  expect(value >= low && value <= high, `${low} ≤ ${value} ≤ ${high}`).toBe(true);

describe('the geostatistical method', () => {
  it('gives the cube the α, noise, mass and loss of resolution of the published prototype', () => {
    const { summary, finding, at } = appraise(paper, { method: 'geostatistical', depthExponent: 0, samples: 100 });
    expect(summary.history.at(-1).alpha / 34.9).toBeCloseTo(1, 0.7);
    const { noise, priorDeviation, mass } = finding.percentiles;
    expect(noise[1]).toBeCloseTo(0.95, 0.7);
    expect(priorDeviation[1] / 0.074).toBeCloseTo(1, 0.7);
    expectWithin(8e6, [0.9 * mass[0], 0, mass[2]]);
    expect(at('deviation-ratio', 500, 500, -425)).toBeGreaterThan(0.8);
    expect(at('deviation-ratio', 125, 125, -25)).toBeLessThan(0.7);
  });

  it('puts a body at its depth only if the prior grows with depth', () => {
    const depthOfPeak = (settings) => {
      const values = appraise(small, { method: 'geostatistical', ...settings }).valuesOf('density');
      return 25 + 50 * (values.indexOf(Math.max(...values)) % 7);
    };
    expect(depthOfPeak({ depthExponent: 0 })).toBeLessThan(100);
    expectWithin(depthOfPeak({}), [100, 0, 250]);
  });

  it('works under terrain on a padded mesh, and takes a drill sample as a datum', () => {
    const recipe = {
      mesh: paddedMesh([0, 0, 0], 10, 6),
      ground: (x, y) => -25 + 20 * Math.sin((x + y) / 90),
      scatter: { count: 80, height: 1 },
      bodies: [box([75, 175], [75, 175], [-120, -60], 0.6)],
      noise,
    };
    const inputs = synthesize(pool, recipe);
    const values = new Float64Array(22 * 22 * 10).fill(NaN);
    values[cellFinder(recipe.mesh)(112, 112, -90)] = 0.6;
    const settings = { method: 'geostatistical', covariance: 'gamma-exponential' };
    const [free, held] = [inputs, { ...inputs, known: { name: 'sample', values } }].map((given) =>
      appraise(given, settings),
    );
    expect([free.summary.converged, held.summary.converged]).toEqual([true, true]);
    expect(held.at('density', 112, 112, -90)).toBeCloseTo(0.6, 6);
    expect(held.at('density', 137, 112, -90)).toBeGreaterThan(free.at('density', 137, 112, -90) + 0.15);
  });

  it('says when its tonnage is mostly the prior’s, deep in the mesh', () => {
    const shareAt = (depthExponent) =>
      appraise(small, { method: 'geostatistical', depthExponent, samples: 60, cutoff: 0.3 }).finding.unconstrained;
    expect([shareAt(0) < 0.2, shareAt(0.8) > 0.5]).toEqual([true, true]);
  });

  it('gives no percentiles from a chain that has not mixed', () => {
    const { finding, summary, properties } = appraise(small, {
      method: 'geostatistical',
      samples: 20,
      sampler: 'low-rank',
    });
    expect(finding.percentiles).toBeUndefined();
    expect(properties.map(({ name }) => name)).toEqual(['density']);
    expect(summary.warnings.join()).toContain('has not mixed');
  });

  it('keeps Gaussian error bars from any other model', () => {
    expect(() => appraise(small, { method: 'compact', samples: 100 })).toThrow('choose the method geostatistical');
  });
});

describe('an ensemble', () => {
  it('leaves the model as it was, and has fitting members whose ranges hold the truth', () => {
    const { finding, summary, valuesOf, at } = appraise(small, { bounds: [0, 1], ensemble: 15 });
    expect(valuesOf('density')).toEqual(appraise(small, { bounds: [0, 1] }).valuesOf('density'));
    expect(finding.models).toHaveLength(15);
    for (const { chiSquared, peak } of finding.models)
      expect([chiSquared <= summary.target, peak <= 1]).toEqual([true, true]);
    const [{ presence, ranges }] = finding.bodies;
    expect(presence).toBe(1);
    expectWithin(50, ranges.top);
    expectWithin(125, ranges.centre);
    expectWithin(200, ranges.base);
    expectWithin(3.375e6, [0.98 * ranges.mass[0], 0, 1.02 * ranges.mass[2]]);
    expect([at('in-body', ...MIDDLE), at('in-body', 25, 25, -125)]).toEqual([1, 0]);
  });

  it('has members that do not depend on the order in which they are made', () => {
    const context = contextOf(small, { ensemble: 4 });
    const study = studyFor(context.settings);
    const { shared } = study.begin(context);
    const [first] = [3, 0, 1].map((index) => study.task(context, structuredClone(shared), index));
    expect(study.task({ ...context, engineCache: new EngineCache() }, shared, 3)).toEqual(first);
  });
});

describe('the test of a body', () => {
  it.each([[[0, 1]], [null]])('finds the paper’s cube required, with bounds of %s', (bounds) => {
    const { finding } = appraise(paper, { bounds, testBody: [500, 500, -150] });
    expect(finding.verdict).toBe('required');
    expect(finding.chiSquared).toBeGreaterThan(finding.target);
    expectWithin(finding.deepestTop, [50, 0, 150]);
    expectWithin(finding.leastContrast, [0.1, 0, 1]);
  });

  it('finds a body that was fitted to noise not required', () => {
    // With α far too small, the model follows the noise.
    const settings = { method: 'projected-l1', rule: 0.05, maxIterations: 1, cutoff: 0.04 };
    const values = appraise(paper, settings).valuesOf('density');
    const isFar = (cell) => cell % 10 === 0 && Math.floor(cell / 200) < 3;
    const cell = values.reduce((best, value, i) => (isFar(i) && value > values[best] ? i : best), 0);
    const point = [25 + 50 * (Math.floor(cell / 10) % 20), 25 + 50 * Math.floor(cell / 200), -25];
    const { finding, at } = appraise(paper, { ...settings, cutoff: 0.9 * values[cell], testBody: point });
    expect(finding.verdict).toBe('not required');
    expect(finding.chiSquared).toBeLessThanOrEqual(finding.target);
    expect(at('without-body', ...point)).toBeLessThanOrEqual(0);
  });

  it('tells a light body that the data need, as it does a dense one', () => {
    const { finding } = appraise(synthesize(pool, scaledBy(smallRecipe, -0.5)), { testBody: MIDDLE });
    expect([finding.verdict, Math.sign(finding.cutOff), Math.sign(finding.leastContrast)]).toEqual([
      'required',
      -1,
      -1,
    ]);
  });

  it('lets the top lie deeper when a regional plane can take up the rest', () => {
    const [plain, free] = ['none', 'plane'].map((regional) => appraise(small, { regional, testBody: MIDDLE }).finding);
    expect(free.deepestTop).toBeGreaterThan(plain.deepestTop);
    for (const { deepestTop, tooDeepTop } of [plain, free]) expect(tooDeepTop).toBe(deepestTop + 50);
  });

  it('refuses a point that is in no body', () => {
    expect(() => appraise(small, { testBody: [275, 325, 125] })).toThrow('The third number is an elevation');
    expect(() => appraise(small, { testBody: [25, 25, -325] })).toThrow('No body beyond the cut-off');
  });
});

describe('the depth of investigation', () => {
  const withErrors = (factor) => ({
    ...small,
    surveys: small.surveys.map((survey) => ({ ...survey, deviations: survey.deviations.map((sd) => factor * sd) })),
  });

  it('is less for noisier data, while support falls and resolution widens with depth', () => {
    const [good, poor] = [1, 8].map((factor) => appraise(withErrors(factor), { investigation: 'on' }).finding);
    expect(poor.depth).toBeLessThan(good.depth);
    const [top, bottom] = [good.profile[0], good.profile.at(-1)];
    expect([top.support > 0.9, bottom.support < 0.5, bottom.resolution > 2 * top.resolution]).toEqual([
      true,
      true,
      true,
    ]);
  });

  it('is none where the errors drown the anomaly', () => {
    expect(appraise(withErrors(200), { investigation: 'on' }).finding.depth).toBe(0);
  });

  it('gives no support where there are no stations', () => {
    const [{ stations, values, deviations, ...survey }] = small.surveys;
    const south = (column) => column.slice(0, 48);
    const part = {
      ...survey,
      stations: { x: south(stations.x), y: south(stations.y), z: south(stations.z) },
      values: south(values),
      deviations: south(deviations),
    };
    const { at } = appraise({ ...small, surveys: [part] }, { investigation: 'on' });
    expect([at('support', 300, 100, -25) > 0.5, at('support', 300, 575, -25) < 0.1]).toEqual([true, true]);
  });
});

describe('a recovery test', () => {
  it('brings back a shallow block where it was planted, and not a small, deep one', () => {
    const { finding, at } = appraise(small, { bounds: [0, 1], plant: [450, 150, -100, 0.8, 100] });
    expect([at('planted-block', 425, 175, -75), at('planted-block', ...MIDDLE)]).toEqual([Math.fround(0.8), 0]);
    expect(finding.block.planted.mass).toBeCloseTo(0.8e6, -1);
    expect(finding.block.recovered.mass / 0.8e6).toBeCloseTo(1, 0.3);
    expect(finding.correlation).toBeGreaterThan(0.7);
    const deep = appraise(small, { bounds: [0, 1], plant: [450, 150, -325, 0.1, 50] }).finding;
    expect([deep.signalToNoise < 1, deep.block.recovered]).toEqual([true, undefined]);
  });

  it('brings back the top tier of a checkerboard, and not the next', () => {
    const { tiers } = appraise(small, { method: 'smooth', checkerboard: [150, 0.3] }).finding;
    expect([tiers[0].correlation > 0.7, tiers[1].correlation < 0.5]).toEqual([true, true]);
  });

  it('refuses what could not come back', () => {
    expect(() => appraise(small, { bounds: [0, 1], plant: [300, 300, -100, -0.5, 100] })).toThrow(
      "outside the run's bounds",
    );
    expect(() => appraise(small, { plant: [300, 300, 200, 0.5, 100] })).toThrow("outside the mesh's rock");
    expect(() => appraise(small, { checkerboard: [10, 0.5] })).toThrow('narrower than a cell');
  });
});

describe('susceptibility', () => {
  it('is appraised as density is', () => {
    const asked = { ensemble: 10, investigation: 'on', testBody: MIDDLE, plant: [450, 150, -100, 0.02, 100] };
    const [ensemble, investigation, test, recovery] = appraise(magnetic, asked).trust.findings;
    expect([ensemble.about, ensemble.models.length, ensemble.bodies[0].presence]).toEqual(['susceptibility', 10, 1]);
    expectWithin(125, ensemble.bodies[0].ranges.centre);
    expectWithin(investigation.depth, [50, 0, 300]);
    expect(test.verdict).toBe('required');
    expect(recovery.correlation).toBeGreaterThan(0.6);
    const { percentiles } = appraise(magnetic, { method: 'geostatistical', samples: 50 }).finding;
    expectWithin(percentiles.noise[1], [0.6, 0, 1.3]);
    expect(percentiles.tonnage).toBeUndefined();
  });

  it('can be the appraised half of a joint run', () => {
    const joint = { ...small, surveys: [...small.surveys, ...magnetic.surveys] };
    const { finding, properties } = appraise(joint, { ensemble: 3, appraise: 'susceptibility' });
    expect(properties.at(-1)).toMatchObject({ name: finding.maps.frequency, about: 'susceptibility' });
    for (const { peak } of finding.models) expectWithin(peak, [0.003, 0, 0.1]);
  });
});
