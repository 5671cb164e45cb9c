import { expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { GRAVITY_KERNELS } from '#engine/forward/fields/field-kernel';
import { prismField } from '#engine/forward/fields/prism-field';
import { alongHole } from '#engine/geometry/desurvey';
import { pointsFrom } from '#engine/geometry/points';
import { dot } from '#engine/numerics/linalg/vectors';
import { pool } from '#test/engine';
import { gridOf } from '#test/field-surveys';
import { modelOf } from '#test/made-project';
import { bodyMeasurer } from './bodies';
import { testBodyQuickly } from './quick-body-test';
import { rankBodies } from './ranking';
import { aimAt, suggestHole } from './targeting';

const widths = [200, 100, 50, ...Array(40).fill(25), 50, 100, 200];
const mesh = { origin: [-350, -350, 0], dx: widths, dy: widths, dz: Array(20).fill(25) };
const stations = pointsFrom(gridOf(25, 40, () => 1, [20, 20]));
const fieldOf = (values) => prismField(pool, GRAVITY_KERNELS.gz, mesh, values, stations);
const blob =
  (peak, [east, north, up], radius) =>
  (x, y, z) =>
    peak * Math.exp(-((x - east) ** 2 + (y - north) ** 2 + (z - up) ** 2) / (2 * radius ** 2));

function withSurvey(parts, noise = 0.005) {
  const values = modelOf(mesh, (...place) => parts.reduce((sum, part) => sum + part(...place), 0));
  const [predicted, random] = [fieldOf(values), seededRandom(3)];
  const [observed, deviations] = [
    predicted.map((value) => value + noise * random.normal()),
    predicted.map(() => noise),
  ];
  const surveys = [{ stations, predicted, observed, deviations, kernels: [GRAVITY_KERNELS.gz] }];
  return { mesh, values, parts: [values], surveys };
}

const measured = (model, cutOff?) =>
  rankBodies(model, cutOff).map((body) => ({ ...bodyMeasurer(model, 0)(body.cells, body.fringe), ...body }));

it('ranks a shallow body above a heavier deep one, by the share of the anomaly that exact prisms give', () => {
  const parts = [blob(0.5, [700, 700, -330], 55), blob(0.8, [250, 250, -80], 35)];
  const [shallow, deep] = measured(withSurvey(parts));
  expect(shallow.centre[2]).toBeCloseTo(-80, -1);
  expect(deep.excessMass).toBeGreaterThan(2 * shallow.excessMass);
  const whole = withSurvey(parts).surveys[0].predicted;
  const anomaly = whole.map((value) => value - whole.reduce((sum, one) => sum + one) / whole.length);
  expect(shallow.explains).toBeCloseTo(
    dot(withSurvey([parts[1]]).surveys[0].predicted, anomaly) / dot(anomaly, anomaly),
    1,
  );
  expect(shallow.explains + deep.explains).toBeCloseTo(1, 1);
});

it('counts a body’s fringe in its mass, with any cut-off', () => {
  const model = withSurvey([blob(0.6, [500, 500, -200], 50)]);
  for (const cutOff of [undefined, 0.4])
    expect(measured(model, cutOff)[0].excessMass / (0.6 * (2 * Math.PI) ** 1.5 * 50 ** 3)).toBeCloseTo(1, 0.9);
});

it('gives each body its own cut-off, of either sign, which a strong cell does not set', () => {
  const spike = (x, y, z) => (x === 812.5 && y === 812.5 && z === -12.5 ? 3 : 0);
  const [light, dense] = measured(withSurvey([blob(-0.2, [350, 400, -200], 90), spike]));
  expect(light.cutOff).toBeGreaterThan(-0.11);
  expect(light.cutOff).toBeLessThan(-0.06);
  expect(dense).toMatchObject({ cutOff: 1.5, volume: 25 ** 3 });
});

it('takes mass in the padding and on the floor for background', () => {
  const parts = [blob(0.5, [500, 500, -150], 45), blob(1, [1250, 500, -150], 70), blob(0.9, [200, 200, -520], 50)];
  const bodies = measured(withSurvey(parts));
  expect(bodies.map(({ centre }) => centre.map(Math.round))).toEqual([[500, 500, -150]]);
});

it('closes a body above the floor, and says that the mesh did', () => {
  const pipe = (x, y, z) => (Math.hypot(x - 500, y - 500) < 80 && z < -50 ? 0.6 + z / 2000 : 0);
  expect(measured(withSurvey([pipe]))[0]).toMatchObject({ isOpenBelow: true, touchesEdge: false });
});

it('measures depths from the true ground, not from the tops of the cells', () => {
  const model = withSurvey([(x, y, z) => Number(Math.hypot(x - 500, y - 500) < 80 && z < -100 && z > -200)]);
  const [body] = measured({ ...model, ground: new Float32Array(widths.length ** 2).fill(9) });
  expect([body.depthToTop, body.depthToBase]).toEqual([109, 209]);
});

it('finds a clear body required, and one that is lost in the noise not', () => {
  const verdictAt = (noise) => {
    const model = withSurvey([blob(0.5, [500, 500, -150], 45)], noise);
    return testBodyQuickly(model, rankBodies(model)[0].cells).isRequired;
  };
  expect([verdictAt(0.005), verdictAt(0.3)]).toEqual([true, false]);
});

it.each([0, 130, 250])(
  'drills a sheet that dips toward %d° from its hanging wall, and out through its foot',
  (bearing) => {
    const [east, north] = [Math.sin, Math.cos].map((of) => of((bearing * Math.PI) / 180));
    const above = (x, y, z) => (((x - 500) * east + (y - 500) * north) * Math.sqrt(3) + z + 225) / 2;
    const model = withSurvey([
      (x, y, z) => Number(Math.abs(above(x, y, z)) < 30 && Math.hypot(x - 500, y - 500, z + 225) < 190),
    ]);
    const [{ cells }] = rankBodies(model);
    const hole = suggestHole(mesh, () => 0, [cells], { dips: [50, 90], length: 2000 }, aimAt(model, cells));
    expect(hole.dip).toBe(-50);
    expect(Math.cos(((hole.azimuth - bearing) * Math.PI) / 180)).toBeLessThan(-0.95);
    const placeAt = alongHole(hole);
    const nearest = Math.min(
      ...Array.from({ length: hole.length }, (_, along) => placeAt(along)).map(([x, y, z]) =>
        Math.hypot(x - 500, y - 500, z + 225),
      ),
    );
    expect(nearest).toBeLessThan(30);
    expect(above(...placeAt(hole.length))).toBeLessThan(-50);
  },
);
