// Outlier rejection, by leave-one-out kriging. Each reading is predicted from its nearest neighbours, as a plane, a
// random potential field and their own noise. The field's depth and variance are averaged over by their likelihood
// there, so the prediction is loose over outcropping contacts and tight over deep sources.
import { medianOf } from '#engine/base/statistics';
import { Neighbours } from '#engine/geometry/neighbours';
import { picked, pickPoints } from '#engine/geometry/points';
import { CholeskyFactor } from '#engine/numerics/linalg/cholesky';
import { dot } from '#engine/numerics/linalg/vectors';
import type { Problem } from '#engine/problem/problem';
import { rowsIn } from '#engine/survey/placement/placement';
import type { PointReadings } from '#engine/survey/placement/patches';
import { FIT_NEIGHBOURS, fitLocally } from '#engine/survey/quality/local-fit';

interface Readings extends PointReadings {
  readonly deviations: Float64Array;
}

/** In standard deviations. Only a reading this far from a robust quadratic through its neighbours is tested. */
const SUSPECT = 3;
/** In standard deviations of the prediction and the noise. Lower rejects sharp anomalies, and higher keeps spikes. */
const THRESHOLD = 4.3;
/** The sources' depths, in distances to the farthest neighbour, and the field's variances over that of the neighbours. */
const [DEPTHS, VARIANCES] = [
  [0.15, 0.35, 0.8, 1.8],
  [0.2, 1, 5, 40],
];
/** The share of the kriging variance that counts. At 1, a third of the spikes over contacts at the surface are missed. */
const KRIGING_SHARE = 0.35;
const SWEEPS = 4;
const MIN_READINGS = 8;
/** An outlier is given no weight by multiplying its standard deviation by this. */
const OUTLIER_INFLATION = 1e6;
/** Only the worst are rejected, up to this fraction of the stations. */
const MAX_OUTLIER_FRACTION = 0.2;
const MAX_NAMED = 10;

/** How far a reading lies from what `near` predict, as the Gaussian deviate that is as improbable. */
function surpriseOf({ x, y, z, values, deviations }: Readings, near: readonly number[], own: number): number {
  const all = [...near, own];
  const offsets = all.map((row) => [x[row] - x[own], y[row] - y[own], z[row] - z[own]]);
  const reach = Math.max(...offsets.map((offset) => Math.hypot(...offset))) || 1;
  const level = medianOf(picked(values, near));
  const anomalies = Float64Array.from(all, (row) => values[row] - level);
  const variance = near.reduce((sum, row, i) => sum + anomalies[i] ** 2 + deviations[row] ** 2 / 10, 0) / near.length;
  const pairs = (of: (a: number[], b: number[]) => number) =>
    offsets.map((a, i) => new Float64Array(i + 1).map((_, j) => of(a, offsets[j]) / reach ** 2));
  const squares = pairs((a, b) => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
  const plane = pairs((a, b) => 4 * variance * (reach ** 2 + a[0] * b[0] + a[1] * b[1] + a[2] * b[2]));
  const trials = DEPTHS.flatMap((depth) => {
    const correlations = squares.map((row) => row.map((square) => (1 + square / (4 * depth * depth)) ** -1.5));
    return VARIANCES.map((factor) => {
      const covariance = correlations.map((row, i) =>
        row.map((value, j) => factor * variance * value + plane[i][j] + (i === j ? deviations[all[i]] ** 2 : 0)),
      );
      const factored = new CholeskyFactor(covariance.slice(0, -1));
      const whitened = factored.forward(anomalies.slice(0, -1));
      const weights = factored.forward(covariance.at(-1)!.slice(0, -1));
      const unknown = covariance.at(-1)!.at(-1)! - deviations[own] ** 2 - dot(weights, weights);
      const miss = anomalies.at(-1)! - dot(weights, whitened);
      return {
        deviance: factored.logDeterminant + dot(whitened, whitened),
        square: miss ** 2 / (deviations[own] ** 2 + KRIGING_SHARE * Math.max(0, unknown)),
      };
    });
  });
  const combined = (deviances: number[]) => {
    const least = Math.min(...deviances);
    return least - 2 * Math.log(deviances.reduce((sum, one) => sum + Math.exp((least - one) / 2), 0));
  };
  return Math.sqrt(
    combined(trials.map(({ deviance, square }) => deviance + square)) -
      combined(trials.map(({ deviance }) => deviance)),
  );
}

/**
 * Each outlier of one survey, with its surprise. All the suspects start out rejected, so that two bad neighbours cannot
 * vouch for each other, and each is tested again as the others come back.
 */
function outliersAmong(readings: Readings, isInHoles: boolean): Map<number, number> {
  const { values, deviations } = readings;
  // Down a hole, neighbours are sought in section.
  const [x, y] = isInHoles
    ? [readings.x.map((east, i) => east + Math.SQRT2 * readings.y[i]), readings.z]
    : [readings.x, readings.y];
  const tree = new Neighbours(x, y);
  const misfits = values.map((value, i) => {
    const fit = fitLocally({ x, y, values }, tree.nearest(x[i], y[i], FIT_NEIGHBOURS, i), x[i], y[i]);
    return Math.abs(value - fit.value) / deviations[i];
  });
  const suspects = [...misfits.keys()].filter((i) => misfits[i] > SUSPECT).sort((a, b) => misfits[a] - misfits[b]);
  const rejected = new Map(suspects.map((i) => [i, Infinity]));
  const tested = new Map<number, string>();
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const i of suspects) {
      const around = tree.nearest(x[i], y[i], 2 * FIT_NEIGHBOURS, i);
      const near = around.filter((other) => !rejected.has(other)).slice(0, FIT_NEIGHBOURS);
      if (tested.get(i) === near.join()) continue;
      tested.set(i, near.join());
      const surprise = near.length < MIN_READINGS - 1 ? 0 : surpriseOf(readings, near, i);
      if (surprise > THRESHOLD) rejected.set(i, surprise);
      else rejected.delete(i);
    }
  }
  return rejected;
}

/** The rows of the outliers, in ascending order. */
export function findOutliers({ stations, observed, deviations, channels }: Problem): number[] {
  return channels
    .filter(({ start, end }) => end - start >= MIN_READINGS)
    .flatMap((channel) => {
      const rows = rowsIn(channel);
      const readings = {
        ...pickPoints(stations, rows),
        values: picked(observed, rows),
        deviations: picked(deviations, rows),
      };
      return [...outliersAmong(readings, channel.placement === 'borehole')].map(([i, surprise]) => ({
        row: rows[i],
        surprise,
      }));
    })
    .sort((a, b) => b.surprise - a.surprise)
    .slice(0, Math.floor(MAX_OUTLIER_FRACTION * observed.length))
    .map(({ row }) => row)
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
