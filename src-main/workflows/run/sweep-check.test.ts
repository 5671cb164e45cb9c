import { expect, it } from 'vitest';
import { pointsFrom } from '#engine/geometry/points';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { expandSweep } from '#main/app/services/sweep';
import { plan } from '#test/engine';
import { fingerprintOf, requireEffects } from './sweep-check';

const stations = pointsFrom(Array.from({ length: 36 }, (_, n) => [25 + 50 * (n % 6), 25 + 50 * Math.floor(n / 6), 0]));
const values = stations.x.map((x, i) => 1 / (1 + ((x - 150) ** 2 + (stations.y[i] - 150) ** 2) / 100 ** 2));
const gravity = { name: 'gravity.csv', component: 'gz', stations, values, deviations: values.map(() => 0.02) };
const magnetics = { ...gravity, component: 'tmi', field: { intensity: 5e4, inclination: 60, declination: 0 } };
const mesh = { name: 'Edited mesh', ...cubicMesh(6, 6, 4, 50) };

function check(sweep, more = {}) {
  const inputs = { surveys: [gravity], ...more };
  const variants = expandSweep({}, sweep).map(({ settings }) => settings);
  const given = (settings) => Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== null));
  requireEffects(
    inputs,
    variants,
    variants.map((settings) => fingerprintOf(plan(inputs, given(settings)))),
  );
}

it.each([
  [{ cellSize: [25, 50] }, { mesh }, 'the cells are those of Edited mesh'],
  [{ depth: [200, 400], bounds: ['0,1', '0,2'] }, { mesh }, 'Sweeping depth would give identical runs'],
  [{ topLayer: [10, 20] }, { mesh }, 'the cells are those of Edited mesh'],
  [{ elevation: [0, 100] }, {}, 'elevations of their own'],
  [{ clearance: [50, 100] }, { surveys: [{ ...gravity, placement: 'ground' }] }, 'placed without it'],
  [{ background: [2.6, 2.7] }, {}, 'no drill hole'],
  [{ coupling: [0, 1] }, {}, 'only one property'],
  [{ tileOverlap: [50, 100] }, {}, 'in one piece'],
  [{ susceptibilityBounds: ['0,0.1', '0,0.2'] }, {}, 'no difference'],
  [{ magnetization: ['vector', '30,40'] }, {}, 'no difference'],
  [{ magneticError: ['2', '5'] }, {}, 'no difference'],
])('refuses a sweep of %j that would change nothing', (sweep, inputs, cause) => {
  expect(() => check(sweep, inputs)).toThrow(cause);
});

it.each([
  [{ cellSize: [25, 50], depth: [200, 400] }, {}],
  [{ error: ['0.02', '0.05'], seed: [1, 2] }, { mesh }],
  [{ method: ['compact', 'blocky'], norms: ['1,1', '0,1'] }, { mesh }],
  [{ clearance: [50, 100] }, {}],
  [
    { susceptibilityBounds: ['0,0.1', '0,0.2'], field: ['50000,60,0', '50000,70,0'] },
    { surveys: [magnetics], mesh },
  ],
  [
    { coupling: [0, 1], magneticExponent: [1, 1.5] },
    { surveys: [gravity, magnetics], mesh },
  ],
])('takes a sweep of %j that changes the run', (sweep, inputs) => {
  expect(() => check(sweep, inputs)).not.toThrow();
});
