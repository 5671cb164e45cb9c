import { expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { pointsFrom } from '#engine/geometry/points';
import { ProfileField, totalsOf } from './field';
import { fitProfile } from './fit';
import { groundAt } from './outline';
import { polygonFault } from './validity';

// prettier-ignore
const line = [[0, 0], [6000, 8000]];
const FIELD = { intensity: 50_000, inclination: 60, declination: 5 };
const polygon = (...numbers) => numbers.flatMap((distance, i) => (i % 2 ? [] : [[distance, numbers[i + 1]]]));
const bodyOf = (vertices, more) => ({
  name: 'Body',
  vertices,
  density: -0.4,
  susceptibility: 0,
  free: ['vertices'],
  ...more,
});

function surveyOf(bodies, { component = 'gz', noise = 0.05, regional = () => 0, seed = 1, ground = undefined } = {}) {
  const random = seededRandom(seed);
  const stations = pointsFrom(
    Array.from({ length: 81 }, (_, i) => [75 * i, 100 * i, ground ? groundAt(ground, 125 * i) : 0.1]),
  );
  const survey = { name: component, component, stations, deviations: null, field: FIELD };
  const [field] = totalsOf(new ProfileField([survey]).of({ line, bodies, ground }), [survey]);
  return { ...survey, observed: field.map((value, i) => value + regional(125 * i) + noise * random.normal()) };
}

const graben = bodyOf(polygon(3000, 0, 7500, 0, 6200, -500, 3500, -900));
const rough = bodyOf(polygon(2200, 0, 8300, 0, 7000, -300, 4500, -300));
const fit = (bodies, surveys, more = {}) => fitProfile({ line, bodies, ...more }, surveys, { regional: null });

it('finds a basin’s floor and a regional slope from a rough start, and keeps its rim on the surface', () => {
  const found = fit([rough], [surveyOf([graben], { regional: (distance) => 20 - 3e-4 * distance })]);
  found.bodies[0].vertices.forEach(([distance, elevation], i) => {
    expect(Math.abs(distance - graben.vertices[i][0])).toBeLessThan(90);
    expect(Math.abs(elevation - graben.vertices[i][1])).toBeLessThan(i < 2 ? 1e-9 : 30);
  });
  expect(found.surveys[0].regional).toEqual({ level: expect.closeTo(20, 1), slope: expect.closeTo(-3e-4, 4) });
  expect([found.converged, found.warnings, found.surveys[0].deviations[0]]).toEqual([
    true,
    [],
    expect.closeTo(0.05, 1.7),
  ]);
  expect(fit([rough], [surveyOf([graben])]).surveys[0].regional).toEqual({ level: 0, slope: 0 });
});

it('gives deviations that are the size of the errors', () => {
  const scaled = [1, 2, 3, 4, 5, 6, 7, 8].flatMap((seed) =>
    fit([rough], [surveyOf([graben], { seed })]).values.map(
      ({ what, vertex, value, deviation }) =>
        ((value - graben.vertices[vertex][Number(what === 'elevation')]) / deviation) ** 2,
    ),
  );
  expect(Math.sqrt(scaled.reduce((a, b) => a + b) / scaled.length)).toBeCloseTo(1, 0.1);
});

it('fits gravity and magnetics together, and says that a thin dike’s density is not fixed by gravity alone', () => {
  const dike = bodyOf(polygon(4900, -200, 5100, -200, 5700, -1200, 5500, -1200), {
    density: 0.3,
    susceptibility: 0.05,
  });
  const start = {
    ...bodyOf(polygon(4700, -300, 5100, -300, 5100, -1000, 4700, -1000)),
    density: 0.2,
    susceptibility: 0.02,
    free: ['vertices', 'density', 'susceptibility'],
  };
  const surveys = [surveyOf([dike], { noise: 0.02 }), surveyOf([dike], { component: 'tmi', noise: 1 })];
  const {
    bodies: [found],
    surveys: fits,
  } = fit([start], surveys);
  expect([fits[0].rms < 0.025, fits[1].rms < 1.3]).toEqual([true, true]);
  expect(found.density / found.susceptibility).toBeCloseTo(6, 0);
  expect(found.vertices[2][0] + found.vertices[3][0] - found.vertices[0][0] - found.vertices[1][0]).toBeGreaterThan(
    800,
  );
  expect(fit([start], surveys.slice(0, 1)).values.find(({ what }) => what === 'density').determined).not.toBe('well');
});

it('keeps to limits and pinned vertices', () => {
  const start = {
    ...graben,
    density: -0.2,
    free: ['vertices', 'density'],
    pinned: [0, 3],
    limits: { density: [-0.3, -0.1], move: 50 },
  };
  const {
    bodies: [found],
    values,
  } = fit([start], [surveyOf([graben])]);
  expect([found.density, found.vertices[0], found.vertices[3]]).toEqual([-0.3, graben.vertices[0], graben.vertices[3]]);
  expect(found.vertices[2][1]).toBeGreaterThanOrEqual(-550);
  expect(values[0]).toMatchObject({ what: 'density', determined: 'at a limit' });
});

it('moves a boundary that two layers share, under terrain, with no gap', () => {
  const ground = polygon(0, 40, 4000, -20, 10_000, 60);
  const layersOn = (...depths) => {
    const boundary = depths.map((depth, i) => [2500 * i, -depth]);
    return [
      bodyOf([...boundary, ...polygon(10_000, 200, 0, 200)], { name: 'Cover', isLayer: true, pinned: [5, 6] }),
      bodyOf([...boundary, ...polygon(10_000, -2000, 0, -2000)], {
        name: 'Sandstone',
        isLayer: true,
        density: -0.1,
        free: [],
      }),
    ];
  };
  const survey = surveyOf(layersOn(200, 250, 700, 400, 300), { ground });
  const { bodies } = fitProfile({ line, ground, bodies: layersOn(400, 400, 400, 400, 400) }, [survey], {
    regional: 'none',
  });
  expect(bodies[1].vertices.slice(0, 5)).toEqual(bodies[0].vertices.slice(0, 5));
  expect(Math.abs(groundAt(bodies[0].vertices.slice(0, 5), 5000) + 700)).toBeLessThan(40);
});

it('never crosses a polygon, and says when the bodies cannot explain the readings', () => {
  const floor = Array.from({ length: 14 }, (_, i) => [7000 - 300 * i, -400]);
  const bodies = [
    bodyOf([...polygon(2500, 0, 7500, 0), ...floor], { density: 0.4 }),
    bodyOf(polygon(3000, -500, 7000, -500, 5000, -900), { name: 'Under', density: 0.1 }),
  ];
  const found = fitProfile({ line, bodies }, [surveyOf([graben])], { regional: 'none' });
  expect(polygonFault(found.bodies)).toBeUndefined();
  expect(found.warnings.join()).toContain('do not explain');
});

it('says that a body has no contrast, or that the fit shrank it away', () => {
  expect(() => fit([{ ...rough, density: 0 }], [surveyOf([graben])])).toThrow('Body has no contrast');
  const dense = bodyOf(polygon(4000, -300, 6000, -300, 6000, -600, 4000, -600), { density: 0.4 });
  const { warnings } = fitProfile({ line, bodies: [dense] }, [surveyOf([graben])], { regional: 'none' });
  expect(warnings.join()).toContain('shrank Body');
});
