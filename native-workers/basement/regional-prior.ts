// How strong and how broad the smooth regional field is, from its values where the depth is known. Each candidate is
// weighed by its restricted likelihood, so that with few wells the result falls back on the middle of the candidates.
import { seededRandom } from '#engine/base/random';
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
const RANGES = [0.12, 0.25, 0.5, 1];
const NUGGETS = [0.3, 1, 3];

function logLikelihood(controls: readonly Control[], correlations: Float64Array[], deviation: number, nugget: number) {
  const covariance = correlations.map((row, i) =>
    row.map((value, j) => deviation ** 2 * value + (i === j ? nugget * controls[i].variance : 0)),
  );
  const factor = new CholeskyFactor(covariance);
  const values = factor.forward(Float64Array.from(controls, ({ value }) => value));
  const terms = controls[0].terms.map((_, k) => factor.forward(Float64Array.from(controls, (one) => one.terms[k])));
  const trend = new CholeskyFactor(terms.map((a) => Float64Array.from(terms, (b) => dot(a, b))), 1e-9);
  const explained = trend.forward(Float64Array.from(terms, (term) => dot(term, values)));
  return -(dot(values, values) - dot(explained, explained) + factor.logDeterminant + trend.logDeterminant) / 2;
}

/** `shortest` is the least range that could be told from the floor's own relief. */
export function smoothPriorOf(all: readonly Control[], anomaly: number, width: number, shortest: number): SmoothPrior {
  const random = seededRandom(1);
  const controls = all
    .map((control) => ({ control, order: random.uniform() }))
    .sort((a, b) => a.order - b.order)
    .slice(0, MAX_CONTROLS)
    .map(({ control }) => control);
  // A few wells cannot show a short range, and would otherwise be explained away by one.
  const least = Math.max(shortest, (1.5 * width) / Math.sqrt(controls.length));
  const ranges = new Set(RANGES.map((share) => Math.min(width, Math.max(least, share * width))));
  const candidates = [...ranges].flatMap((range) => {
    // Smoothness 3/2 has a closed form, and differs little.
    const correlations = controls.map((a, i) =>
      Float64Array.from(controls.slice(0, i + 1), (b) => {
        const scaled = (Math.sqrt(12) * Math.hypot(a.x - b.x, a.y - b.y)) / range;
        return (1 + scaled) * Math.exp(-scaled);
      }),
    );
    return DEVIATIONS.flatMap((share) =>
      NUGGETS.map((nugget) => {
        const deviation = share * anomaly;
        return { range, deviation, score: logLikelihood(controls, correlations, deviation, nugget) };
      }),
    );
  });
  const best = Math.max(...candidates.map(({ score }) => score));
  const sum = (of: (one: SmoothPrior) => number) =>
    candidates.reduce((total, one) => total + Math.exp(one.score - best) * of(one), 0);
  const geometricMean = (key: keyof SmoothPrior) => Math.exp(sum((one) => Math.log(one[key])) / sum(() => 1));
  return { deviation: geometricMean('deviation'), range: geometricMean('range') };
}
