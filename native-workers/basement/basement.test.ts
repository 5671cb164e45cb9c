import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { GRAVITY_KERNELS } from '#engine/forward/fields/field-kernel';
import { magneticKernel } from '#engine/forward/fields/magnetic';
import { prismField } from '#engine/forward/fields/prism-field';
import { pointsFrom } from '#engine/geometry/points';
import { startPool } from '#main/runtime/node-pool';
import { greatestDifference, pool } from '#test/engine';
import { basementSettings, fieldOfFill, randomBasin, scoreBasement } from '#test/scenes/basins';
import { basementCells, invertBasement, planBasement } from './index';
import { Sampler } from './nodes';

const WIDTH = 10_000;
const level = () => 0;
const bowl = (x, y) => 800 * Math.max(0, 1 - ((x - 5600) / 3200) ** 2 - ((y - 4500) / 2400) ** 2);
const gridOf = (count, z = 0) =>
  pointsFrom(
    Array.from({ length: count ** 2 }, (_, i) => [
      ((i % count) + 0.5) * (WIDTH / count),
      (Math.floor(i / count) + 0.5) * (WIDTH / count),
      z,
    ]),
  );
const stations = gridOf(22);
const fieldOf = (depth, contrast = -0.4) =>
  fieldOfFill(pool, stations, WIDTH, level, depth).map((value) => contrast * value);
const ofBowl = fieldOf(bowl);
const wellsIn = (depth, places) =>
  places.map(([x, y], i) => ({ name: `W${i + 1}`, x, y, depth: depth(x, y), reached: true }));
// prettier-ignore
const PLACES = [[5500, 4400], [3800, 5000], [7400, 3600], [6000, 6000], [5000, 3000], [1500, 8000]];

function surveyOf(field, { noise = 0.04, regional = level, ...rest } = {}) {
  const random = seededRandom(3);
  const at = rest.stations ?? stations;
  const values = field.map((value, i) => value + regional(at.x[i], at.y[i]) + noise * random.normal());
  return { name: 'g.csv', component: 'gz', stations, values, deviations: null, ...rest };
}

const invert = (survey, settings, more = {}, threads = pool) =>
  invertBasement(threads, planBasement({ surveys: [survey], ...more }, basementSettings(settings)));
const depthAt = ({ findings, grids }, x, y, grid = grids.depth) =>
  new Sampler(findings.shape, pointsFrom([[x, y, 0]])).sample(grid)[0];

describe('a bowl of even fill', () => {
  const found = invert(surveyOf(ofBowl), { contrast: -0.4 });

  it('is found at its depth and volume, within its range, with the noise', () => {
    const { rms, coverage } = scoreBasement(found, bowl);
    expect([rms < 25, coverage > 0.7, found.findings.converged]).toEqual([true, true, true]);
    const volume = (Math.PI * 3200 * 2400 * 800) / 2;
    expect(found.findings.volume.value / volume).toBeCloseTo(1, 1);
    expect([found.findings.volume.low < volume, found.findings.volume.high > volume]).toEqual([true, true]);
    expect(found.deviations[0] / 0.04).toBeCloseTo(1, 0);
    expect(found.findings.forwardError).toBeLessThan(1e-3);
  });

  it('is the same under a plane, and on any number of threads', () => {
    const tilted = invert(surveyOf(ofBowl, { regional: (x, y) => -120 + 4e-4 * x - 6e-4 * y }), { contrast: -0.4 });
    expect(greatestDifference(tilted.grids.depth, found.grids.depth)).toBeLessThan(10);
    expect(tilted.regional[0]).toBeCloseTo(-120, 0);
    const two = startPool(2);
    expect(invert(surveyOf(ofBowl), { contrast: -0.4 }, {}, two).grids).toEqual(found.grids);
    two.close();
  });

  it('gives cells whose exact field is the one predicted', () => {
    const plan = planBasement({ surveys: [surveyOf(ofBowl)] }, basementSettings({ contrast: -0.4 }));
    const { mesh, values } = basementCells(plan, found);
    const exact = prismField(pool, GRAVITY_KERNELS.gz, mesh, values, stations);
    expect(
      greatestDifference(
        exact,
        found.predicted.map((value, i) => value - found.regional[i]),
      ),
    ).toBeLessThan(0.1);
  });

  it('has a wider range for a contrast that is less sure, and the same floor', () => {
    const unsure = invert(surveyOf(ofBowl), { contrast: -0.4, contrastError: 20 });
    const width = (one) => depthAt(one, 5600, 4500, one.grids.high) - depthAt(one, 5600, 4500, one.grids.low);
    expect(unsure.grids.depth).toEqual(found.grids.depth);
    expect(width(unsure)).toBeGreaterThan(Math.max(2 * width(found), 2.56 * 0.2 * 800));
  });

  it('is not moved by a spike', () => {
    const survey = surveyOf(ofBowl);
    survey.values[9 * 22 + 12] += 6;
    expect(scoreBasement(invert(survey, { contrast: -0.4 }), bowl).rms).toBeLessThan(35);
  });
});

describe('wells', () => {
  it('fix the floor and the contrast under a curved regional, and are tested blind', () => {
    const regional = (x, y) => 30 + 3e-4 * x + 0.5 * Math.sin(y / 3000);
    const found = invert(surveyOf(ofBowl, { regional }), {}, { wells: wellsIn(bowl, PLACES) });
    const { contrast, wells, blindRms } = found.findings;
    expect(Math.abs(contrast.value / -0.4 - 1)).toBeLessThan(0.12);
    expect(scoreBasement(found, bowl).rms).toBeLessThan(40);
    for (const { drilled, modelled } of wells) expect(Math.abs(drilled - modelled)).toBeLessThan(5);
    expect([blindRms > 3, blindRms < 80]).toEqual([true, true]);
  });

  it('that stopped short push the floor down only where it is above them', () => {
    const wells = [
      [5600, 4500, 900],
      [4000, 4500, 100],
    ].map(([x, y, depth]) => ({ name: `At ${x}`, x, y, depth, reached: false }));
    const found = invert(surveyOf(ofBowl), { contrast: -0.4 }, { wells });
    expect(depthAt(found, 5600, 4500)).toBeGreaterThan(890);
    expect(Math.abs(depthAt(found, 4000, 4500) - bowl(4000, 4500))).toBeLessThan(60);
  });

  it('are not tested against their twins, and one that stopped short is named if the readings contradict it', () => {
    const wells = wellsIn(bowl, [...PLACES, PLACES[0]]);
    wells[0].depth = wells[6].depth = 700;
    wells.push({ name: 'Short', x: 1500, y: 2000, depth: 600, reached: false });
    const { findings } = invert(surveyOf(ofBowl), { contrast: -0.4 }, { wells });
    expect(findings.wells[0].blind).toBeGreaterThan(740);
    expect(findings.warnings.join()).toMatch(/contradict Short/);
  });

  it('set the depth of a basement that is buried everywhere', () => {
    const buried = (x, y) => 300 + bowl(x, y);
    const deeper = fieldOfFill(pool, stations, WIDTH, level, buried);
    const cover = fieldOfFill(pool, stations, WIDTH, level, () => 300);
    const survey = surveyOf(deeper.map((value, i) => -0.4 * (value - cover[i])));
    const found = invert(survey, { contrast: -0.4 }, { wells: wellsIn(buried, PLACES.slice(0, 4)) });
    expect(scoreBasement(found, buried).rms).toBeLessThan(45);
  });

  it('name one that the readings contradict', () => {
    const wells = wellsIn(bowl, PLACES);
    wells[0].depth = 80;
    expect(invert(surveyOf(ofBowl), { contrast: -0.4 }, { wells }).findings.warnings.join()).toMatch(/contradict.*W1/);
  });
});

it('carries a valley on past the edges of the survey', () => {
  const valley = (x) => 600 * Math.max(0, 1 - ((x - 15_000) / 1800) ** 2);
  const shifted = { ...stations, x: stations.x.map((x) => x + WIDTH), y: stations.y.map((y) => y + WIDTH) };
  const field = fieldOfFill(pool, shifted, 3 * WIDTH, level, valley, undefined, 300).map((value) => -0.4 * value);
  const found = invert(surveyOf(field), { contrast: -0.4 });
  for (const y of [230, 5000, 9770]) expect(Math.abs(depthAt(found, 5000, y) - 600)).toBeLessThan(50);
});

it('takes outcrop as basement, and what is left there as the regional', () => {
  const regional = (x, y) => -1.2 * Math.exp(-((x - 1500) ** 2 + (y - 8000) ** 2) / 2500 ** 2);
  // prettier-ignore
  const outcrops = [[[0, 7200], [WIDTH, 7200], [WIDTH, WIDTH], [0, WIDTH]], [[0, 0], [2200, 0], [2200, 7200], [0, 7200]]];
  const found = invert(surveyOf(ofBowl, { regional }), { contrast: -0.4 }, { outcrops });
  expect([found.grids.depth, found.grids.low].map((grid) => Math.abs(depthAt(found, 1500, 8000, grid)))).toEqual([
    0, 0,
  ]);
  expect(scoreBasement(found, bowl).rms).toBeLessThan(30);
});

it('finds a step by itself, and a sharper one along a drawn fault', () => {
  const graben = (x, y) => (x > 4100 + 0.1 * y ? bowl(x, y) : 0);
  const survey = surveyOf(fieldOf(graben));
  const chosen = invert(survey, { contrast: -0.4 });
  const [smooth, drawn] = [
    {},
    {
      faults: [
        [
          [4100, 0],
          [5100, WIDTH],
        ],
      ],
    },
  ].map((more) => invert(survey, { contrast: -0.4, floor: 'smooth' }, more));
  const [ofChosen, ofSmooth, ofDrawn] = [chosen, smooth, drawn].map((one) => scoreBasement(one, graben).rms);
  expect([chosen.findings.floor, ofChosen < ofSmooth, ofDrawn < 0.8 * ofSmooth]).toEqual(['faulted', true, true]);
});

it('follows a compaction law, and a table of the same', () => {
  const rows = Array.from({ length: 40 }, (_, i) => [20 * i, -0.6 * Math.exp(-(20 * i + 10) / 900)]);
  const field = ofBowl.map(() => 0);
  rows.forEach(([, contrast], i) => {
    const slab = fieldOfFill(pool, stations, WIDTH, level, (x, y) => Math.min(20 * (i + 1), bowl(x, y)), undefined, 60);
    slab.forEach((value, row) => (field[row] += value * (contrast - (rows[i + 1]?.[1] ?? 0))));
  });
  for (const found of [
    invert(surveyOf(field), { contrast: -0.6, compaction: 900 }),
    invert(surveyOf(field), {}, { contrastTable: { name: 't.csv', rows } }),
  ])
    expect(scoreBasement(found, bowl).rms).toBeLessThan(35);
});

it('finds the fill under a lake of known depth, from the air', () => {
  const lake = (x, y) => 0.2 * bowl(x, y);
  const flown = gridOf(22, 200);
  const [water, whole] = [lake, bowl].map((depth) => fieldOfFill(pool, flown, WIDTH, level, depth));
  const survey = surveyOf(
    whole.map((value, i) => -1.67 * water[i] - 0.4 * (value - water[i])),
    { stations: flown },
  );
  const bed = gridOf(60);
  const layers = [{ name: 'lake.csv', contrast: -1.67, base: { ...bed, z: bed.x.map((x, i) => -lake(x, bed.y[i])) } }];
  expect(scoreBasement(invert(survey, { contrast: -0.4, top: 0 }, { layers }), bowl).rms).toBeLessThan(35);
});

it.each([60, -35])('finds magnetic basement under a field inclined at %d°', (inclination) => {
  const field = { intensity: 50_000, inclination, declination: 20, source: 'stated' };
  const buried = (x, y) => 300 + bowl(x, y) / 2;
  const flown = gridOf(32, 100);
  const [whole, cover] = [buried, () => 300].map((depth) =>
    fieldOfFill(pool, flown, WIDTH, level, depth, magneticKernel(field)),
  );
  const survey = surveyOf(
    whole.map((value, i) => -0.03 * (value - cover[i])),
    { stations: flown, component: 'tmi', field, noise: 1 },
  );
  const found = invert(survey, { top: 0 }, { wells: wellsIn(buried, PLACES) });
  expect(scoreBasement(found, buried).rms).toBeLessThan(50);
  const { low, high } = found.findings.contrast;
  expect([low < -0.03, high > -0.03, (high - low) / 0.03 < 0.5]).toEqual([true, true, true]);
  const known = invert(survey, { top: 0, basementSusceptibility: 0.03 }, { wells: wellsIn(buried, PLACES) });
  expect(scoreBasement(known, buried).rms).toBeLessThan(40);
  expect(() => invert(survey, { top: 0, basementSusceptibility: 0.03 })).toThrow('not its mean depth');
});

it('follows terrain, on scattered stations', () => {
  const { inputs, depth, deepest, contrast } = randomBasin(pool, 104);
  const found = invertBasement(pool, planBasement(inputs, basementSettings({ contrast })));
  expect(scoreBasement(found, depth).rms / deepest).toBeLessThan(0.06);
});

it.each([
  ['wrong sign', { contrast: 0.4 }, {}],
  ['wrong sign', { contrast: 0.4 }, { wells: wellsIn(bowl, PLACES) }],
  ['too weak', { contrast: -0.05 }, {}],
  ['too weak', { contrast: -0.4, compaction: 150 }, {}],
  ['Give the fill’s contrast', {}, {}],
  [
    'W1 reached it at 798 m, and 10 m away B reached it at 200 m',
    { contrast: -0.4 },
    { wells: [...wellsIn(bowl, PLACES), { name: 'B', x: 5510, y: 4400, depth: 200, reached: true }] },
  ],
  [
    'B was still in fill at 1,000 m',
    { contrast: -0.4 },
    { wells: [...wellsIn(bowl, PLACES), { name: 'B', x: 5500, y: 4400, depth: 1000, reached: false }] },
  ],
  ['above the top', { contrast: -0.4 }, { wells: [{ name: 'B', x: 5500, y: 4400, elevation: 800, reached: true }] }],
  ['same coordinates', { contrast: -0.4 }, { wells: [{ name: 'B', x: 145, y: -37e3, depth: 80, reached: true }] }],
])('refuses, saying "%s"', (message, settings, more) => {
  expect(() => invert(surveyOf(ofBowl), settings, more)).toThrow(message);
});

it('refuses readings of the wrong sign', () => {
  expect(() => invert(surveyOf(ofBowl.map((value) => 50 - value)), { contrast: -0.4 })).toThrow('wrong sign');
});
