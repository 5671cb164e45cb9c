import { medianOf } from '#engine/base/statistics';
import { counted, integerText } from '#engine/base/wording';
import type { FieldKernel } from '#engine/forward/fields/field-kernel';
import { COMPONENTS, type Component } from '#engine/forward/fields/quantities';
import { pointsFrom } from '#engine/geometry/points';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { fieldOfSolid } from './body-field';
import type { DesignedBody } from './design';
import { maxExtraDepth, detectorFor, DETECTION_THRESHOLD, type Visibility } from './detection';
import { extentOf, SLICES, solidOf, type Solid } from './prism-stack';
import type { SurveySite } from './site';

/** The detectability of one body in one component, with no other body present. */
export interface Finding extends Visibility {
  readonly body: string;
  readonly component: Component;
  /** The anomaly's greatest size at a station, and the typical standard deviation. */
  readonly peak: number;
  readonly noise: number;
  /** If it is detected: the greatest depth to its top at which it still would be, in metres. */
  readonly deepest?: number;
  /** The verdict and its reasons, in a sentence or two. */
  readonly text: string;
}

export interface Trial {
  readonly body: DesignedBody;
  readonly solid: Solid;
  readonly component: Component;
  readonly kernel: FieldKernel;
  readonly anomaly: Float64Array;
  readonly deviations: Float64Array;
}

const WORDS = { yes: 'Yes', barely: 'Barely', no: 'No' };
const rough = (value: number) => Number(value.toPrecision(2)).toLocaleString('en', { maximumSignificantDigits: 2 });

/** Raising the stations is the same as lowering the body, which is then far enough away to need less detail. */
function maxDetectableDepth(pool: Pool, { body, kernel, deviations }: Trial, { stations, ground }: SurveySite): number {
  const solid = solidOf(body, ground, SLICES / 4);
  const [[west, east], [south, north], [base, top]] = extentOf(solid);
  const detect = detectorFor(stations, deviations);
  const isDetectedAt = (extraDepth: number) =>
    detect(fieldOfSolid(pool, solid, kernel, { ...stations, z: stations.z.map((z) => z + extraDepth) })).verdict ===
    'yes';
  const depth = Math.max(0, ground((west + east) / 2, (south + north) / 2) - top);
  const stated = 'depth' in body.shape ? body.shape.depth : depth;
  return stated + maxExtraDepth(isDetectedAt, Math.max(depth, (top - base) / 2));
}

/** The greatest reading that stations right over the body would give. */
function peakOverhead(pool: Pool, { solid, kernel }: Trial, { stations, ground }: SurveySite): number {
  const height = medianOf(stations.z.map((z, i) => z - ground(stations.x[i], stations.y[i])));
  const [east, north] = extentOf(solid).map(([low, high]) =>
    [0, 0.25, 0.5, 0.75, 1].map((share) => low + share * (high - low)),
  );
  const overhead = pointsFrom(east.flatMap((x) => north.map((y) => [x, y, ground(x, y) + Math.max(1, height)])));
  return peakOf(fieldOfSolid(pool, solid, kernel, overhead));
}

export function findingOf(pool: Pool, trial: Trial, site: SurveySite): Finding {
  const { body, component, anomaly, deviations } = trial;
  const { unit, property } = COMPONENTS[component];
  const detect = detectorFor(site.stations, deviations);
  const visibility = detect(anomaly);
  const [peak, noise] = [peakOf(anomaly), medianOf(deviations)];
  const deepest = visibility.verdict === 'yes' ? maxDetectableDepth(pool, trial, site) : undefined;

  function reason(): string {
    const size = `Its anomaly reaches ${rough(peak)} ${unit}, ${rough(peak / noise)} times the noise`;
    if (trial.kernel.every((weight) => weight === 0))
      return property === 'density' ? 'It has no density contrast.' : 'It is not magnetic.';
    const alone = detect(anomaly, true);
    const afterPlane =
      alone.stations > visibility.stations
        ? `, or ${integerText(visibility.stations)} after a regional plane is removed`
        : '';
    if (deepest !== undefined)
      return `${size}, and is significant at ${counted(alone.stations, 'station')}${afterPlane}. It is detectable with its top as deep as about ${rough(deepest)} m.`;
    if (alone.verdict === 'yes' && peak > 2 * DETECTION_THRESHOLD.deviations * noise)
      return `${size}, but is so broad that it could be mistaken for a regional trend. Extend the survey.`;
    const overhead = peakOverhead(pool, trial, site);
    if (overhead > Math.max(2 * peak, DETECTION_THRESHOLD.deviations * noise))
      return `${size}. Right over it there would be ${rough(overhead)} ${unit}, but no station is near enough.`;
    if (visibility.stations > 0)
      return `${size}, but is significant at only ${counted(visibility.stations, 'station')}, and could be mistaken for a bad reading. Reduce the station spacing.`;
    return visibility.verdict === 'barely' ? `${size}. Only averaging many stations would show it.` : `${size}.`;
  }
  return {
    body: body.name,
    component,
    ...visibility,
    peak,
    noise,
    deepest,
    text: `${WORDS[visibility.verdict]}. ${reason()}`,
  };
}
