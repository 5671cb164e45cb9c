// Robust local regression (Cleveland 1979): a quadratic in east and north, by iteratively reweighted least squares. It
// runs three times for every reading, so its 6 × 6 elimination works in place and allocates nothing.
import type { SurveyData } from '../survey-data';

/** Enough neighbours to fix a quadratic with a few bad ones among them. */
export const FIT_NEIGHBOURS = 20;

/** u², uv, v², u, v and 1. The constant is last, so that elimination leaves its variance in the last pivot. */
const TERMS = 6;
const WIDTH = TERMS + 1;
/** Damps the terms across a line of readings, which are otherwise undetermined. */
const DAMPING = 1e-6;
const REWEIGHTINGS = 3;

const rows = new Float64Array(FIT_NEIGHBOURS * WIDTH);
const weights = new Float64Array(FIT_NEIGHBOURS);
const misfits = new Float64Array(FIT_NEIGHBOURS);
const sortedMisfits = new Float64Array(FIT_NEIGHBOURS);
const system = new Float64Array(TERMS * WIDTH);
const coefficients = new Float64Array(TERMS);

/** Bisquare weights on the residuals of the current coefficients. */
function reweight(count: number): void {
  sortedMisfits.fill(Infinity);
  for (let i = 0; i < count; i++) {
    let misfit = rows[i * WIDTH + TERMS];
    for (let a = 0; a < TERMS; a++) misfit -= coefficients[a] * rows[i * WIDTH + a];
    sortedMisfits[i] = misfits[i] = Math.abs(misfit);
  }
  const cutoff = 6 * sortedMisfits.sort()[count >> 1] + 1e-6;
  for (let i = 0; i < count; i++) weights[i] = Math.max(0, 1 - (misfits[i] / cutoff) ** 2) ** 2;
}

function solve(count: number): void {
  system.fill(0);
  for (let i = 0; i < count; i++) {
    for (let a = 0; a < TERMS; a++) {
      const weighted = weights[i] * rows[i * WIDTH + a];
      for (let b = a; b < WIDTH; b++) system[a * WIDTH + b] += weighted * rows[i * WIDTH + b];
    }
  }
  for (let a = 0; a < TERMS - 1; a++) {
    system[a * WIDTH + a] += DAMPING;
    for (let below = a + 1; below < TERMS; below++) {
      const factor = system[a * WIDTH + below] / system[a * WIDTH + a];
      for (let b = below; b < WIDTH; b++) system[below * WIDTH + b] -= factor * system[a * WIDTH + b];
    }
  }
  for (let a = TERMS - 1; a >= 0; a--) {
    let rest = system[a * WIDTH + TERMS];
    for (let b = a + 1; b < TERMS; b++) rest -= system[a * WIDTH + b] * coefficients[b];
    coefficients[a] = rest / system[a * WIDTH + a];
  }
}

/** A robust quadratic through the readings at `near` (nearest first, at most FIT_NEIGHBOURS), taken at one place. */
export function fitLocally(
  { x, y, values }: Pick<SurveyData, 'x' | 'y' | 'values'>,
  near: readonly number[],
  east: number,
  north: number,
) {
  const count = near.length;
  const reach = Math.hypot(x[near[count - 1]] - east, y[near[count - 1]] - north) || 1;
  sortedMisfits.fill(Infinity);
  near.forEach((index, i) => (sortedMisfits[i] = values[index]));
  const level = sortedMisfits.sort()[count >> 1];
  near.forEach((index, i) => {
    const u = (x[index] - east) / reach;
    const v = (y[index] - north) / reach;
    rows.set([u * u, u * v, v * v, u, v, 1, values[index] - level], i * WIDTH);
  });
  coefficients.fill(0);
  for (let pass = 0; pass < REWEIGHTINGS; pass++) {
    reweight(count);
    solve(count);
  }
  // In units of one reading's variance, and well above 1 where the neighbours do not surround the place.
  const variance = 1 / system[(TERMS - 1) * (WIDTH + 1)];
  return { value: level + coefficients[TERMS - 1], variance };
}
