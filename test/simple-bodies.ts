// Seeded plates, pipes and ellipsoids, and noisy surveys over them.
import { seededRandom } from '#engine/base/random';
import { GRAVITY_KERNELS } from '#engine/forward/fields/field-kernel';
import { spanOf } from '#engine/geometry/points';
import { inducedAnomaly } from '#engine/parametric/charged-faces';
import { bestContrast } from '#engine/parametric/contrast';
import { fitSimpleBody } from '#engine/parametric/fit';
import { readingsOf } from '#engine/parametric/readings';
import { grouped, readSettings } from '#engine/run/settings';
import { EAST, GROUND, NORTH, surveyOf } from './simple-sources';

/** With a `field` it is magnetic, and with a `direction` remanent. */
export function fieldOfBody(body, stations, { contrast, field, direction }: { contrast; field?; direction? }) {
  const sensors = Array.from(stations.x, () => field ?? GRAVITY_KERNELS.gz);
  const anomaly = { ...stations, sensors, data: stations.x.map(() => 1), weighted: (values) => values };
  return bestContrast(body, anomaly, {
    kind: field && !direction ? 'induced' : 'fixed',
    direction,
    bounds: [contrast, contrast],
  }).field();
}

/** Only an ellipsoid is magnetized uniformly by induction. */
function trueFieldOf(body, stations, rock) {
  const { contrast, field, direction } = rock;
  if (!field || direction || body.shape === 'ellipsoid') return fieldOfBody(body, stations, rock);
  return inducedAnomaly(body, contrast, field, { ...stations, sensors: Array.from(stations.x, () => field) });
}

/** The noise is a share of the anomaly's range. A sloping regional field is added. */
export function surveyOverBody(body, rock, { noise = 0.01, seed = 1, ...layout } = {}) {
  const { survey } = surveyOf(() => 0, {
    width: 1600,
    spacing: 64,
    component: rock.field ? 'tmi' : 'gz',
    seed,
    ...layout,
  });
  const [exact, random] = [trueFieldOf(body, survey.stations, rock), seededRandom(seed + 5000)];
  const span = spanOf(exact);
  const values = exact.map(
    (value, i) => value + span * (noise * random.normal() + 0.3 + 1e-4 * (survey.stations.x[i] - EAST)),
  );
  return { ...survey, values, field: rock.field && { ...rock.field, source: 'as stated' } };
}

export function randomCase(shape, physics, seed) {
  const random = seededRandom(seed + 9000);
  const between = (low, high) => low + (high - low) * random.uniform();
  const thickness = shape === 'plate' ? between(15, 90) : between(70, 140);
  const body = {
    ...{ shape, east: EAST + between(-150, 150), north: NORTH + between(-150, 150), top: GROUND - between(50, 150) },
    ...{
      dip: between(30, 88),
      dipDirection: between(0, 360),
      thickness,
      extent: between(200, shape === 'ellipsoid' ? 300 : 600),
    },
    length: shape === 'pipe' ? thickness : between(350, 800),
    pitch: shape === 'ellipsoid' ? between(-25, 25) : 0,
  };
  const field = { intensity: 52_000, inclination: between(-80, 80), declination: between(-20, 20) };
  const rock = {
    gravity: { contrast: between(0.3, 1.5) * (seed % 3 ? 1 : -1) },
    induced: { contrast: 10 ** between(-2, 0.6), field },
    remanent: {
      contrast: 10 ** between(-2, 0),
      field,
      direction: { inclination: between(-90, 90), declination: between(60, 300) },
    },
  }[physics];
  return { body, rock, survey: surveyOverBody(body, rock, { seed, kind: seed % 2 ? 'grid' : 'scattered' }) };
}

export const fitted = (survey, shape, settings = {}) =>
  fitSimpleBody(readingsOf({ surveys: [survey] }, grouped(readSettings(settings))), shape, { stage() {}, poll() {} });
