// Outlier rejection. The truncated quadratic misfit Σ min(rᵢ², c²), for normalized residuals r, is minimized by
// iteratively reweighted least squares with an unbounded model. A residual counts only as far as the neighbouring
// stations do not share it, since a shared one is an anomaly that has yet to be fitted.
import { medianOf } from '#engine/base/statistics';
import { DEPTH_EXPONENT, variancesOfWeights } from '#engine/forward/depth-weight';
import { pointsWithin } from '#engine/forward/operators/stack';
import { Neighbours } from '#engine/geometry/neighbours';
import { ROUGH } from '#engine/methods/target-misfit';
import { BoundedLeastNorm } from '#engine/numerics/linalg/bounded-least-norm';
import type { Operator } from '#engine/numerics/linalg/operator';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { blurredRock } from '#engine/priors/blur';
import { cellWeights, extraExponent, defaultWeighting } from '#engine/priors/weighting';
import type { Problem } from '#engine/problem/problem';
import { whitenData } from '#engine/problem/whitened-data';

/**
 * c, in standard deviations. Like the threshold, a judgement: lower ones reject sharp anomalies, and higher keep
 * spikes.
 */
const TRUNCATION = 3.5;
const OUTLIER_THRESHOLD = 4.5;
const SCREENING_ROUNDS = 8;
const NEIGHBOURS = 8;
/** Wide enough that a spike under one station barely raises the prior variance beneath it. */
const BLUR_CELLS = 2;
const VARIANCE_FLOOR = 1e-3;
/** An outlier is given no weight by multiplying its standard deviation by this. */
const OUTLIER_INFLATION = 1e6;
/** Only the worst are rejected, up to this fraction of the stations. */
const MAX_OUTLIER_FRACTION = 0.2;
const MAX_NAMED = 10;

/** Gives the size of each residual, or of its difference from its neighbours' if that is less, in standard deviations. */
function localResidualFinder({ stations, deviations, channels }: Problem) {
  const neighbours = channels.flatMap((channel) => {
    const { x, y } = pointsWithin(stations, channel);
    const tree = new Neighbours(x, y);
    return Array.from(x, (_, i) => tree.nearest(x[i], y[i], NEIGHBOURS, i).map((other) => channel.start + other));
  });
  return (residuals: Float64Array) =>
    residuals.map((residual, i) => {
      const shared = medianOf(neighbours[i].map((other) => residuals[other] * deviations[other])) / deviations[i];
      return Math.min(Math.abs(residual), Math.abs(residual - shared) || 0);
    });
}

/** Prior variances that let the field vary sharply over bodies, and only slowly away from them. */
function variancesNearBodies(model: Float32Array, neutral: Float32Array, { domain }: Problem): Float32Array {
  const blurred = blurredRock(domain, model, BLUR_CELLS);
  const peak = peakOf(blurred) || 1;
  return neutral.map((variance, cell) => variance * ((blurred[cell] / peak) ** 2 + VARIANCE_FLOOR));
}

/** The rows of the outliers, in ascending order. */
export function findOutliers(pool: Pool, sensitivity: Operator, problem: Problem): number[] {
  const neutral = variancesOfWeights(
    cellWeights(problem, defaultWeighting(problem), DEPTH_EXPONENT + extraExponent(problem)),
  );
  let variance = neutral;
  const localResiduals = localResidualFinder(problem);
  let residuals = localResiduals(whitenData(sensitivity, problem).data);
  /** For unweighted rows, so that it carries over as their weights change. */
  let dual: Float64Array = new Float64Array(residuals.length);
  const outliers = () => [...residuals.keys()].filter((i) => residuals[i] > OUTLIER_THRESHOLD);

  for (let round = 0; round < SCREENING_ROUNDS; round++) {
    const inflation = residuals.map((residual) => Math.max(1, residual / TRUNCATION));
    const deviations = problem.deviations.map((sd, i) => sd * inflation[i]);
    const weighted = whitenData(sensitivity, { ...problem, deviations });
    const allowance = (TRUNCATION ** 2 - 1) * outliers().length;
    pool.withArena((arena) => {
      const solver = new BoundedLeastNorm(arena, weighted.operator, weighted.data);
      solver.variance.set(variance);
      solver.dual.set(dual.map((value, i) => value * inflation[i]));
      solver.solve({ ...ROUGH, radius: Math.sqrt(residuals.length + allowance) });
      variance = variancesNearBodies(solver.model, neutral, problem);
      dual = solver.dual.map((value, i) => value / inflation[i]);
      residuals = localResiduals(weighted.residualOf(solver.model).map((residual, i) => residual * inflation[i]));
    });
  }
  return outliers()
    .sort((a, b) => residuals[b] - residuals[a])
    .slice(0, Math.floor(MAX_OUTLIER_FRACTION * residuals.length))
    .sort((a, b) => a - b);
}

export function withoutOutliers(problem: Problem, flagged: readonly number[]): Problem {
  const deviations = problem.deviations.slice();
  for (const station of flagged) deviations[station] *= OUTLIER_INFLATION;
  return { ...problem, deviations };
}

export function outlierWarnings(flagged: readonly number[], stations: number): string[] {
  if (flagged.length === 0) return [];
  const named = flagged.slice(0, MAX_NAMED).map((station) => station + 1);
  const more = flagged.length > MAX_NAMED ? ' and more' : '';
  const advice =
    flagged.length > (MAX_OUTLIER_FRACTION / 2) * stations
      ? 'So many suggest that the standard deviations are too small, or the cells too coarse.'
      : 'Check them: a small, shallow body under one station looks the same.';
  return [
    `Set aside ${flagged.length} of ${stations} stations that disagree with their neighbours (in the data's order: ${named.join(', ')}${more}). They are not in χ². ${advice}`,
  ];
}
