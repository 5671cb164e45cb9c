import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rotatedKernel } from '#engine/forward/fields/field-kernel';
import { prismField } from '#engine/forward/fields/prism-field';
import { forwardModel } from '#engine/run/forward';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { synthesize } from '#engine/simulation/synthetic/recipe';
import { applyStep } from '#engine/survey/steps';
import { cube } from '#projects/cube';
import { greatestDifference, plan, pool, run } from '#test/engine';
import { total } from './mesh';
import { adviseOn, bestFitRotation } from './mesh-advice';
import { designMesh } from './mesh-design';
import { coreCorners, withCoreAround, dragCorner, editCells, layoutOf, withLayout } from './mesh-edit';
import { frameOf } from './mesh-frame';
import { pointsFrom } from './points';
import { resample } from './resample';

const inputs = synthesize(pool, cube());
const [survey] = inputs.surveys;
const designed = designMesh(survey.stations, [0, 0]).mesh;

function turned({ x, y, z }, rotation) {
  const { toMap } = frameOf({ origin: [0, 0, 0], rotation });
  return pointsFrom([...x].map((_, i) => [...toMap(x[i], y[i]), z[i]]));
}

describe('a rotated mesh', () => {
  // A quarter turn clockwise about (0, 0) puts this cell at east 0 to 200 and north −100 to 0.
  const quarter = { name: 'a', origin: [0, 0, -20], dx: [100], dy: [200], dz: [50], rotation: 90 };
  const square = { name: 'b', origin: [0, -100, -20], dx: [200], dy: [100], dz: [50] };
  const stations = pointsFrom([
    [30, 70, 0],
    [250, -160, 10],
  ]);

  it.each(['gz', 'gx', 'gy'])('gives the %s of the cells where they lie on the map', (component) => {
    const model = { name: 'm', values: Float64Array.of(1) };
    const [a, b] = [quarter, square].map((mesh) =>
      forwardModel(pool, { mesh, model, stations, component, operator: null }),
    );
    expect(Math.abs(b[0])).toBeGreaterThan(0.01);
    expect(greatestDifference(a, b)).toBeLessThan(1e-10);
  });

  it('turns second derivatives as it does positions', () => {
    const kernel = [1, 2, 3, 400, 500, 600, 700, 800, 900];
    const one = Float64Array.of(1);
    const inFrame = prismField(pool, rotatedKernel(kernel, 90), quarter, one, turned(stations, -90));
    expect(greatestDifference(inFrame, prismField(pool, kernel, square, one, stations))).toBeLessThan(1e-8);
    expect(greatestDifference(rotatedKernel(rotatedKernel(kernel, 25), 65), rotatedKernel(kernel, 90))).toBeLessThan(
      1e-9,
    );
  });

  it('inverts a turned survey to the same model, under the same terrain', () => {
    const points = { ...survey.stations, z: survey.stations.x.map((x) => (x < 200 ? -60 : 0)) };
    const moved = {
      surveys: [{ ...survey, stations: turned(survey.stations, 33) }],
      mesh: { ...inputs.mesh, rotation: 33 },
      terrain: { name: 't', points: turned(points, 33) },
    };
    const settings = { bounds: [0, 1], operator: 'dense' };
    const [a, b] = [{ ...inputs, terrain: { name: 't', points } }, moved].map((given) => run(given, settings).density);
    expect(b.map(Number.isNaN)).toEqual(a.map(Number.isNaN));
    expect(a.some(Number.isNaN)).toBe(true);
    expect(greatestDifference(a, b)).toBeLessThan(0.02);
    expect(plan(moved).problem.mapStations.x).toEqual(moved.surveys[0].stations.x);
  });

  it('takes a model with its mass, and puts it in the right place', () => {
    const target = { ...cubicMesh(4, 4, 1, 100), origin: [-200, -200, 0] };
    const values = resample(quarter, [1], target);
    expect([...values.keys()].filter((cell) => values[cell] > 1e-6)).toEqual([6, 7]);
    fc.assert(
      fc.property(fc.integer({ min: -180, max: 180 }), (rotation) => {
        const wide = { ...cubicMesh(6, 6, 1, 100), origin: [-300, -300, 0] };
        expect(total([...resample({ ...quarter, rotation }, [1], wide)])).toBeCloseTo(1, 6);
      }),
    );
  });
});

describe('editing', () => {
  it('turns about the centre of the core, and leaves the cells alone', () => {
    const mesh = withLayout(designed, { rotation: 30 });
    expect([mesh.dx, mesh.dy, mesh.dz]).toEqual([designed.dx, designed.dy, designed.dz]);
    expect(greatestDifference(layoutOf(mesh).centre, [500, 500])).toBeLessThan(1e-5);
  });

  it('drags one corner by whole cells, and keeps the opposite one', () => {
    const mesh = withLayout(designed, { rotation: -20 });
    const before = coreCorners(mesh);
    const to = [before[2][0] + 210, before[2][1] - 95];
    const after = coreCorners(dragCorner(mesh, 2, to));
    expect(greatestDifference(after[0], before[0])).toBeLessThan(1e-4);
    expect(Math.hypot(after[2][0] - to[0], after[2][1] - to[1])).toBeLessThan(0.71 * layoutOf(mesh).cell[0]);
  });

  it('keeps split layers when the columns change', () => {
    const split = editCells(designed, 'dz', 1, 'split');
    expect(total(split.dz)).toBeCloseTo(total(designed.dz));
    expect(withLayout(split, { cell: [40, 80] })).toMatchObject({ dz: split.dz });
    expect(layoutOf(withLayout(split, { cell: [40, 80] })).cell).toEqual([40, 80]);
    expect(editCells(editCells(designed, 'dx', 3, 'add'), 'dx', 3, 'remove')).toEqual(designed);
  });

  it('refuses what is past the limits', () => {
    expect(() => withLayout(designed, { cell: [0.05, 0.05] })).toThrow('Use larger cells');
    expect(() => withLayout(designed, { depth: 1e9, growth: 1 })).toThrow('Use larger cells');
    expect(() => withLayout(designed, { thickness: NaN })).toThrow('at least 0.01 m');
  });

  it('finds the strike of a turned grid, and then lines up with it', () => {
    const stations = turned(survey.stations, 27);
    expect(bestFitRotation(stations)).toBeCloseTo(27, 2);
    expect(layoutOf(withCoreAround(designed, stations, 27)).size).toEqual(layoutOf(designed).size);
  });
});

describe('advice', () => {
  const { stations } = survey;
  const advise = (mesh, level = 0) =>
    adviseOn(
      mesh,
      stations,
      stations.z.map(() => level),
      () => level,
    );

  it('has none for the automatic design', () => expect(advise(designed)).toEqual([]));

  it.each([
    [{ size: [400, 400] }, 'outside the core'],
    [{ cell: [250, 250] }, 'too coarse'],
    [{ padding: 20 }, 'of padding'],
    [{ depth: 100 }, 'reaches only'],
    [{ top: -100 }, 'above the top'],
  ])('sees %o, and mends it', (changes, words) => {
    const [{ text, fix }] = advise(withLayout(designed, changes));
    expect(text).toContain(words);
    expect(advise(fix.mesh)).toEqual([]);
  });

  it('tells stations under the terrain from those inside a top cell, and drapes them', () => {
    const raised = withLayout(designed, { top: 10 });
    expect(advise(raised)).toEqual([]);
    expect(advise(raised, 8)[0].text).toContain('400 of 400 stations lie under the terrain, by up to 8 m');
    const terrain = { ...stations, z: stations.x.map((x) => (x < 500 ? 8 : -8)) };
    const drape = (step) =>
      applyStep({ ...stations, values: survey.values }, { type: 'drape', ...step }, { terrain }, 'a').data.z;
    expect([...new Set(drape({ buriedOnly: true }))]).toEqual([8, 0]);
    expect([...new Set(drape({ height: 30 }))]).toEqual([38, 22]);
  });
});
