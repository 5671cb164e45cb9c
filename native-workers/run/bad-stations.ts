// A robust misfit, Σ min(r², CAP²), is fitted by reweighting with a plain model that has no bounds. A residual counts
// against a station only as far as its neighbours do not share it: a shared one is a body that has yet to be fitted.
import { DEPTH_EXPONENT, neutralVariances } from '#engine/forward/depth-weight';
import { pointsWithin } from '#engine/forward/operators/stack';
import { Neighbours } from '#engine/geometry/neighbours';
import { medianOf } from '#engine/geometry/points';
import { ROUGH } from '#engine/methods/misfit-aim';
import { BoundedLeastNorm, UNBOUNDED } from '#engine/numerics/linalg/bounded-least-norm';
import type { Operator } from '#engine/numerics/linalg/operator';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { blurredRock } from '#engine/priors/blur';
import { cellWeights, extraExponent, usualWeighting } from '#engine/priors/weighting';
import type { Problem } from '#engine/problem/problem';
import { weighData } from '#engine/problem/weighted-data';

/** In standard deviations. */
const CAP = 3.5;
const BAD = 4.5;
const SCREENING_ROUNDS = 8;
const NEIGHBOURS = 8;
/** Wide enough that a spike under one station wins little freedom for itself. */
const BLUR_CELLS = 2;
const LEAST_FREEDOM = 1e-3;
/** A station is set aside by a standard deviation this many times its own. */
const ASIDE = 1e6;
/** More than this share is no longer a few bad stations. */
const MOST_BAD = 0.2;
const MOST_NAMED = 10;

/** Gives the size of each residual, or of its difference from its neighbours' if that is less, in standard deviations. */
function lonePartFinder({ stations, deviations, channels }: Problem) {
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

/** The field may change fast over bodies, and only slowly away from them. */
function freerNear(model: Float32Array, neutral: Float32Array, { domain }: Problem): Float32Array {
  const presence = blurredRock(domain, model, BLUR_CELLS);
  const peak = peakOf(presence) || 1;
  return neutral.map((variance, cell) => variance * ((presence[cell] / peak) ** 2 + LEAST_FREEDOM));
}

/** The places in the data of the stations that no plausible model explains, in rising order. */
export function findBadStations(pool: Pool, sensitivity: Operator, problem: Problem): number[] {
  const neutral = neutralVariances(
    cellWeights(problem, usualWeighting(problem), DEPTH_EXPONENT + extraExponent(problem)),
  );
  let variance = neutral;
  const lonePartOf = lonePartFinder(problem);
  let residuals = lonePartOf(weighData(sensitivity, problem).data);
  /** For unweighted rows, so that it carries over as their weights change. */
  let dual: Float64Array = new Float64Array(residuals.length);
  const bad = () => [...residuals.keys()].filter((i) => residuals[i] > BAD);

  for (let round = 0; round < SCREENING_ROUNDS; round++) {
    const doubts = residuals.map((residual) => Math.max(1, residual / CAP));
    const deviations = problem.deviations.map((sd, i) => sd * doubts[i]);
    const weighted = weighData(sensitivity, { ...problem, deviations });
    const allowance = (CAP ** 2 - 1) * bad().length;
    const arena = pool.arena();
    try {
      const solver = new BoundedLeastNorm(arena, weighted.operator, weighted.data);
      solver.variance.set(variance);
      solver.lower.fill(-UNBOUNDED);
      solver.upper.fill(UNBOUNDED);
      solver.dual.set(dual.map((value, i) => value * doubts[i]));
      solver.solve({ ...ROUGH, radius: Math.sqrt(residuals.length + allowance) });
      variance = freerNear(solver.model, neutral, problem);
      dual = solver.dual.map((value, i) => value / doubts[i]);
      residuals = lonePartOf(weighted.residualOf(solver.model).map((residual, i) => residual * doubts[i]));
    } finally {
      arena.release();
    }
  }
  return bad()
    .sort((a, b) => residuals[b] - residuals[a])
    .slice(0, Math.floor(MOST_BAD * residuals.length))
    .sort((a, b) => a - b);
}

export function withoutStations(problem: Problem, flagged: readonly number[]): Problem {
  const deviations = problem.deviations.slice();
  for (const station of flagged) deviations[station] *= ASIDE;
  return { ...problem, deviations };
}

export function badStationWarnings(flagged: readonly number[], stations: number): string[] {
  if (flagged.length === 0) return [];
  const named = flagged.slice(0, MOST_NAMED).map((station) => station + 1);
  const more = flagged.length > MOST_NAMED ? ' and more' : '';
  const advice =
    flagged.length > (MOST_BAD / 2) * stations
      ? 'So many suggest that the standard deviations are too small, or the cells too coarse.'
      : 'Check them: a small, shallow body under one station looks the same.';
  return [
    `Set aside ${flagged.length} of ${stations} stations that disagree with their neighbours (in the data's order: ${named.join(', ')}${more}). They are not in χ². ${advice}`,
  ];
}
