// Standard deviations for readings that have none: the noise, and whatever detail the mesh's cells cannot represent.
// Both are measured about local planes, so neither depends on a survey's level or slope.
import { groupsBy } from '#engine/base/partition';
import { meanOf } from '#engine/base/statistics';
import { Neighbours } from '#engine/geometry/neighbours';
import { dot, norm } from '#engine/numerics/linalg/vectors';
import {
  detrendedValues,
  byPosition,
  fitPatch,
  patchesOf,
  pickSample,
  type PatchFit,
  type PointReadings,
} from '#engine/survey/placement/patches';

/** Discretization error of a prism model, as a fraction of the anomaly: both the local one and the survey's RMS. */
const DISCRETIZATION = 0.02;
/**
 * A patch keeps its own variance if that is this many times the survey's. Lower would mistake sampling scatter for it.
 */
const LOCAL_NOISE_RATIO = 2.5;
/** In standard deviations. A single reading this far out is a spike, and its residual becomes its error. */
const SPIKE = 4;
const BLENDED_PATCHES = 3;

/** The variance that most patches share: the mean, by degrees of freedom, of those not far above the median. */
function pooledVariance(fits: readonly PatchFit[]): number {
  const sorted = fits.toSorted((a, b) => a.noise - b.noise);
  let left = sorted.reduce((sum, { freedom }) => sum + freedom, 0) / 2;
  const median = (sorted.find(({ freedom }) => (left -= freedom) <= 0) ?? sorted[0]).noise;
  const usual = sorted.filter(({ noise }) => noise <= LOCAL_NOISE_RATIO * median);
  const sum = (of: (fit: PatchFit) => number) => usual.reduce((total, fit) => total + of(fit), 0);
  return sum(({ noise, freedom }) => noise * freedom) / sum(({ freedom }) => freedom) || median;
}

/** Refits a patch without its worst reading for as long as that is a spike. */
function withoutSpikes(sample: PointReadings, given: readonly number[], leastDepth: number) {
  const spikes = new Map<number, number>();
  for (let rows = given; ;) {
    const fit = fitPatch(pickSample(sample, rows), leastDepth);
    if (!fit) return undefined;
    const { residuals } = fit;
    const worst = residuals.reduce((at, value, i) => (Math.abs(value) > Math.abs(residuals[at]) ? i : at), 0);
    const usual = Math.sqrt((fit.noise * fit.freedom) / rows.length);
    if (Math.abs(residuals[worst]) < SPIKE * usual || spikes.size > given.length / 25) return { ...fit, rows, spikes };
    spikes.set(rows[worst], (Math.abs(residuals[worst]) * rows.length) / fit.freedom);
    rows = rows.toSpliced(worst, 1);
  }
}

/** For readings too few, or too near a plane, to show their noise. Undefined if they are all the same. */
export function fallbackErrors(sample: PointReadings) {
  const noise = (DISCRETIZATION * norm(detrendedValues(sample, 0))) / Math.sqrt(sample.values.length);
  return noise > 0 ? { noise, deviations: sample.values.map(() => noise) } : undefined;
}

/**
 * For core cells `cell` metres wide, and stations `height` metres above the ground. `noise` is the standard deviation
 * of the noise alone. Undefined if the readings lie on a plane, and so show neither noise nor anomaly.
 */
export function estimateErrors(sample: PointReadings, { cell, height }: { cell: number; height: number }) {
  const { x, y, z } = sample;
  // Readings much closer together than a cell share the mesh's error, which would then pass for signal.
  const box = (value: number) => Math.floor((2 * value) / cell + 1e-6);
  const order = byPosition(sample);
  const boxes = groupsBy(x.length, (i) => `${box(x[i])} ${box(y[i])} ${box(z[i] / 2)}`);
  const kept = boxes.map((rows) => rows.reduce((a, b) => (order(b, a) < 0 ? b : a)));
  const fits = patchesOf(sample, kept).flatMap((rows) => withoutSpikes(sample, rows, height + cell / 2) ?? []);
  if (fits.length === 0) return undefined;

  const common = pooledVariance(fits);
  const anomalies = detrendedValues(pickSample(sample, kept.sort(order)), 2);
  const anomaly = dot(anomalies, anomalies) / kept.length;
  const variances = fits.map((fit) =>
    Math.max(
      fit.noise > LOCAL_NOISE_RATIO * common ? fit.noise : common,
      DISCRETIZATION ** 2 * Math.max(anomaly, fit.anomaly ** 2),
    ),
  );
  const [east, north] = [x, y].map((axis) =>
    Float64Array.from(fits, ({ rows }) => meanOf(Float64Array.from(rows, (row) => axis[row]))),
  );
  const centres = new Neighbours(east, north);
  const deviations = x.map((_, i) => {
    let [sum, weights] = [0, 0];
    for (const patch of centres.nearest(x[i], y[i], BLENDED_PATCHES)) {
      const weight = 1 / ((east[patch] - x[i]) ** 2 + (north[patch] - y[i]) ** 2 + cell ** 2) ** 2;
      sum += weight * variances[patch];
      weights += weight;
    }
    return Math.sqrt(sum / weights);
  });
  for (const { spikes } of fits) spikes.forEach((size, row) => (deviations[row] = Math.max(deviations[row], size)));
  return { noise: Math.sqrt(common), deviations };
}
