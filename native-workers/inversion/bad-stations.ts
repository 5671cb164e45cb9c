// A robust misfit, Σ min(r², CAP²), is fitted by reweighting with a plain model that has no bounds. Stations that
// agree with their neighbours draw that model to them, round by round. One that stands alone is left far from it.
import { BoundedLeastNorm, UNBOUNDED } from '../linalg/bounded-least-norm';
import type { Operator } from '../linalg/operator';
import { depthWeights, neutralVariances } from '../regularization/depth-weight';
import type { Pool } from '../simd/pool';
import { ROUGH } from './fitted-models';
import type { Problem } from './problem';
import type { Settings } from './settings';
import { weighData } from './weighted-data';

/** In standard deviations. */
const CAP = 2.5;
const BAD = 4;
const SCREENING_ROUNDS = 14;
/** Until this round, a great residual may be a body that has yet to be fitted, and earns no allowance. */
const FIRST_LENIENT_ROUND = 9;
/** A station is set aside by a standard deviation this many times its own. */
const ASIDE = 1e6;
/** More than this share is no longer a few bad stations. */
const MOST_BAD = 0.2;
const MOST_NAMED = 10;

/** The places in the data of the stations that no plausible model explains, in rising order. */
export function findBadStations(pool: Pool, sensitivity: Operator, problem: Problem, settings: Settings): number[] {
  const variance = neutralVariances(depthWeights(problem.domain, problem.sensorHeight));
  let residuals = weighData(sensitivity, problem, settings.regional).data;
  /** For unweighted rows, so that it carries over as their weights change. */
  let dual: Float64Array = new Float64Array(residuals.length);
  const bad = () => [...residuals.keys()].filter((i) => Math.abs(residuals[i]) > BAD);

  for (let round = 0; round < SCREENING_ROUNDS; round++) {
    const doubts = residuals.map((residual) => Math.max(1, Math.abs(residual) / CAP));
    const deviations = problem.deviations.map((sd, i) => sd * doubts[i]);
    const weighted = weighData(sensitivity, { ...problem, deviations }, settings.regional);
    const allowance = round < FIRST_LENIENT_ROUND ? 0 : (CAP ** 2 - 1) * bad().length;
    const arena = pool.arena();
    try {
      const solver = new BoundedLeastNorm(arena, weighted.operator, weighted.data);
      solver.variance.set(variance);
      solver.lower.fill(-UNBOUNDED);
      solver.upper.fill(UNBOUNDED);
      solver.dual.set(dual.map((value, i) => value * doubts[i]));
      solver.solve({ ...ROUGH, radius: Math.sqrt(residuals.length + allowance) });
      dual = solver.dual.map((value, i) => value / doubts[i]);
      residuals = weighted.residualOf(solver.model).map((residual, i) => residual * doubts[i]);
    } finally {
      arena.release();
    }
  }
  return bad()
    .sort((a, b) => Math.abs(residuals[b]) - Math.abs(residuals[a]))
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
