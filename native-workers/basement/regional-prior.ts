// How strong and how broad the smooth regional field is, from its values where the depth is known. Each candidate is
// weighed by its restricted likelihood, so that with few wells the result falls back on the middle of the candidates.
import { seededRandom } from '#engine/base/random';
import { meanOf } from '#engine/base/statistics';
import { CholeskyFactor } from '#engine/numerics/linalg/cholesky';
import { dot } from '#engine/numerics/linalg/vectors';
import type { SmoothPrior } from './regional';

export interface Control {
  readonly x: number;
  readonly y: number;
  /** What the fill and the polynomial leave of the readings there. */
  readonly value: number;
  /** Of that value, from noise and from relief that the data do not resolve. */
  readonly variance: number;
  /** The values of the terms that were fitted beside it. */
  readonly terms: readonly number[];
}

/** The likelihood's cost grows with the cube of this. */
const MAX_CONTROLS = 200;
/** As fractions of the anomaly's range. */
const DEVIATIONS = [0.002, 0.004, 0.008, 0.016, 0.03, 0.05, 0.08, 0.13, 0.2, 0.3];
/** As fractions of the survey's width. */
const RANGES = [0.06, 0.12, 0.25, 0.5, 1];
const NUGGETS = [0.3, 0.8, 2, 5, 12, 30];

const COSHES = Array.from({ length: 16 }, (_, i) => Math.cosh(0.6 * (i + 0.5)));

/** The correlation x·K₁(x), from K₁(x) = ∫ exp(−x·cosh t)·cosh t dt. */
const matern = (x: number) =>
  x < 1e-3 ? 1 : 0.6 * x * COSHES.reduce((sum, cosh) => sum + cosh * Math.exp(-x * cosh), 0);

function logLikelihood(
  controls: readonly Control[],
  correlations: Float64Array[],
  deviation: number,
  local: Float64Array[],
  nugget: number,
) {
  const covariance = correlations.map((row, i) => row.map((value, j) => deviation ** 2 * value + nugget * local[i][j]));
  const factor = new CholeskyFactor(covariance);
  const values = factor.forward(Float64Array.from(controls, ({ value }) => value));
  const terms = controls[0].terms.map((_, k) => factor.forward(Float64Array.from(controls, (one) => one.terms[k])));
  const trend = new CholeskyFactor(
    terms.map((a) => Float64Array.from(terms, (b) => dot(a, b))),
    1e-9,
  );
  const explained = trend.forward(Float64Array.from(terms, (term) => dot(term, values)));
  return -(dot(values, values) - dot(explained, explained) + factor.logDeterminant + trend.logDeterminant) / 2;
}

/**
 * `resolution` is the length in metres over which the controls' own errors are correlated. `excess` is how far their
 * variance exceeds what was expected.
 */
export function smoothPriorOf(all: readonly Control[], anomaly: number, width: number, resolution: number) {
  const random = seededRandom(1);
  const controls = all
    .map((control) => ({ control, order: random.uniform() }))
    .sort((a, b) => a.order - b.order)
    .slice(0, MAX_CONTROLS)
    .map(({ control }) => control);
  // A few wells cannot show a short range, and would otherwise be explained away by one.
  const least = Math.max(8 * resolution, (1.5 * width) / Math.sqrt(controls.length));
  const ranges = new Set(RANGES.map((share) => Math.min(width, Math.max(least, share * width))));
  const byPairs = (of: (a: Control, b: Control, apart: number) => number) =>
    controls.map((a, i) =>
      Float64Array.from(controls.slice(0, i + 1), (b) => of(a, b, Math.hypot(a.x - b.x, a.y - b.y))),
    );
  const local = byPairs(
    (a, b, apart) =>
      Math.sqrt(a.variance * b.variance) * (a === b ? 1 : 0.8 * Math.exp(-((apart / resolution) ** 2) / 4)),
  );
  const candidates = [...ranges].flatMap((range) => {
    const correlations = byPairs((_a, _b, apart) => matern((Math.sqrt(8) * apart) / range));
    return DEVIATIONS.flatMap((share) =>
      NUGGETS.map((nugget) => {
        const deviation = share * anomaly;
        return { range, deviation, nugget, score: logLikelihood(controls, correlations, deviation, local, nugget) };
      }),
    );
  });
  const best = Math.max(...candidates.map(({ score }) => score));
  const sum = (of: (one: (typeof candidates)[number]) => number) =>
    candidates.reduce((total, one) => total + Math.exp(one.score - best) * of(one), 0);
  const geometricMean = (key: keyof SmoothPrior | 'nugget') =>
    Math.exp(sum((one) => Math.log(one[key])) / sum(() => 1));
  const excess = Math.max(0, geometricMean('nugget') - 1) * meanOf(controls.map(({ variance }) => variance));
  return { deviation: geometricMean('deviation'), range: geometricMean('range'), excess };
}
