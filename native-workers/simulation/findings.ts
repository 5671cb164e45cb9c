import { counted, integerText } from '#engine/base/wording';
import type { FieldKernel } from '#engine/forward/fields/field-kernel';
import { COMPONENTS, type Component } from '#engine/forward/fields/quantities';
import { medianOf, pointsFrom } from '#engine/geometry/points';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { fieldOfSolid } from './body-field';
import type { DesignedBody } from './design';
import { greatestDrop, judgeFor, STANDS_OUT, type Visibility } from './detection';
import type { SurveySite } from './site';
import { extentOf, FINE, solidOf, type Solid } from './prism-stack';

/** What one kind of reading makes of one body, as if that lay alone. */
export interface Finding extends Visibility {
  readonly body: string;
  readonly component: Component;
  /** The anomaly's greatest size at a station, and the typical standard deviation. */
  readonly peak: number;
  readonly noise: number;
  /** If it is seen: the greatest depth to its top at which it still would be, in metres. */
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
function deepestSeen(pool: Pool, { body, kernel, deviations }: Trial, { stations, ground }: SurveySite): number {
  const solid = solidOf(body, ground, FINE / 4);
  const [[west, east], [south, north], [base, top]] = extentOf(solid);
  const judge = judgeFor(stations, deviations);
  const isSeenAfter = (drop: number) =>
    judge(fieldOfSolid(pool, solid, kernel, { ...stations, z: stations.z.map((z) => z + drop) })).verdict === 'yes';
  const depth = Math.max(0, ground((west + east) / 2, (south + north) / 2) - top);
  const stated = 'depth' in body.shape ? body.shape.depth : depth;
  return stated + greatestDrop(isSeenAfter, Math.max(depth, (top - base) / 2));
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
  const judge = judgeFor(site.stations, deviations);
  const visibility = judge(anomaly);
  const [peak, noise] = [peakOf(anomaly), medianOf(deviations)];
  const deepest = visibility.verdict === 'yes' ? deepestSeen(pool, trial, site) : undefined;

  function reason(): string {
    const size = `Its anomaly reaches ${rough(peak)} ${unit}, ${rough(peak / noise)} times the noise`;
    if (trial.kernel.every((weight) => weight === 0))
      return property === 'density' ? 'It has no density contrast.' : 'It is not magnetic.';
    const alone = judge(anomaly, true);
    const afterPlane =
      alone.stations > visibility.stations
        ? `, or ${integerText(visibility.stations)} once a regional plane is taken away`
        : '';
    if (deepest !== undefined)
      return `${size}, and stands out at ${counted(alone.stations, 'station')}${afterPlane}. It would be seen with its top down to about ${rough(deepest)} m.`;
    if (alone.verdict === 'yes' && peak > 2 * STANDS_OUT.deviations * noise)
      return `${size}, but is so broad that it would pass for a regional trend. Cover more ground.`;
    const overhead = peakOverhead(pool, trial, site);
    if (overhead > Math.max(2 * peak, STANDS_OUT.deviations * noise))
      return `${size}. Right over it there would be ${rough(overhead)} ${unit}, but no station is near enough.`;
    if (visibility.stations > 0)
      return `${size}, but stands out at only ${counted(visibility.stations, 'station')}, and could pass for a bad reading. Close up the stations.`;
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
