import { medianOf } from '#engine/base/statistics';
import { choicesOf } from '#engine/base/typed-values';
import { spanOf } from '#engine/geometry/points';
import { requireDegrees } from '../requirements';
import type { StepDefinition } from '../step';
import { corrected, describeRange, inMgal } from '../survey-data';

/** Somigliana's γ = γₑ (1 + k sin²φ) / √(1 − e² sin²φ), with γₑ in mGal. */
const ELLIPSOIDS = {
  wgs84: { label: 'WGS84', equator: 978032.53359, k: 0.00193185265241, e2: 0.00669437999014 },
  grs80: { label: 'GRS80', equator: 978032.67715, k: 0.001931851353, e2: 0.0066943800229 },
  grs67: { label: 'GRS 1967', equator: 978031.84558, k: 0.00193166338321, e2: 0.00669460532856 },
};

/** In mGal: more than any height or anomaly on Earth accounts for. */
const LARGEST_ANOMALY = 10_000;

export const normalGravity: StepDefinition<{ ellipsoid: keyof typeof ELLIPSOIDS }> = {
  label: 'Latitude correction (normal gravity)',
  only: 'gz',
  help: "Subtracts normal (theoretical) gravity on the reference ellipsoid at each station's latitude, by Somigliana's formula. From untied, relative readings it subtracts the change with latitude, and then their median.",
  fields: [{ key: 'ellipsoid', label: 'Ellipsoid', type: 'choice', choices: choicesOf(ELLIPSOIDS), default: 'wgs84' }],
  apply(data, { ellipsoid }) {
    const { label, equator, k, e2 } = ELLIPSOIDS[ellipsoid];
    const normal = requireDegrees(data, 'latitude', ', or that of its table of stations (--crs)').map((latitude) => {
      const sine2 = Math.sin((latitude * Math.PI) / 180) ** 2;
      return (equator * (1 + k * sine2)) / Math.sqrt(1 - e2 * sine2);
    });
    const reduced = corrected(data, normal, -1);
    const level = medianOf(reduced.values);
    if (data.fromMeter && Math.abs(medianOf(data.values)) < LARGEST_ANOMALY) {
      return {
        data: { ...data, values: reduced.values.map((value) => value - level) },
        note:
          `The readings are relative. Subtracted the change of ${label} normal gravity with latitude, ` +
          `${inMgal(spanOf(normal))} in all, and made their median zero.`,
      };
    }
    const notAbsolute =
      'The readings are not absolute gravity, which is near 980,000 mGal. ' +
      'Tie them to a base station first or, if they are anomalies already, switch this step off.';
    return {
      data: reduced,
      note: `Subtracted ${label} normal gravity of ${describeRange(normal)}.`,
      warnings: Math.abs(level) > LARGEST_ANOMALY ? [notAbsolute] : [],
    };
  },
};
