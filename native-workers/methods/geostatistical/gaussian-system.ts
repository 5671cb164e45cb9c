// A run as a linear problem with a Gaussian prior: data = A·x + noise of unit variance, where x is the model less its
// mean.
import { medianOf } from '#engine/base/statistics';
import { forEachCell } from '#engine/geometry/domain';
import { imageOf, modelOf, type GaussianProblem } from '#engine/numerics/hybrid/generalized-golub-kahan';
import type { Operator } from '#engine/numerics/linalg/operator';
import { addScaled, dot, peakOf } from '#engine/numerics/linalg/vectors';
import { correlationOf } from '#engine/priors/covariance/correlation';
import { LatticeCovariance, type Variogram } from '#engine/priors/covariance/covariance';
import { WEIGHTINGS } from '#engine/priors/weighting';
import type { Problem } from '#engine/problem/problem';
import { choiceSetting, numberSetting, type ValuesOf } from '#engine/problem/setting';
import type { MethodContext } from '../method';

export interface GaussianSystem extends GaussianProblem {
  readonly covariance: LatticeCovariance;
  /** The stations' rows, and then one for each drill sample. */
  readonly data: Float64Array;
  readonly mean: Float64Array;
  /** How many rows count, without the rejected outliers. */
  readonly count: number;
}

/** With more known cells than this, they are fixed at their values and are not kriged into their neighbours. */
export const MOST_SAMPLES = 1000;
/**
 * The standard deviation of a known cell as a datum, as a fraction of the contrasts in the model. It must be far below
 * the prior's, or kriging falls short of the sample. On a test body, the model had converged at this value.
 */
const SAMPLE_ERROR = 0.003;

export const COVARIANCE_SETTINGS = {
  covariance: choiceSetting({
    label: 'Covariance',
    help: 'How the correlation of two cells decays with the distance between them.',
    automatic: 'Matérn',
    group: 'Model',
    choices: [
      { value: 'matern', label: 'Matérn' },
      { value: 'gamma-exponential', label: 'γ-exponential' },
    ],
  }),
  smoothness: numberSetting({
    label: 'Smoothness',
    help: 'The ν of a Matérn covariance, from 0.1 (rough) to 10, or the γ of a γ-exponential one, up to 2.',
    automatic: '1.5',
    group: 'Model',
    min: 0.1,
    max: 10,
  }),
};

export const variogramOf = ({
  covariance,
  smoothness,
  lengths,
  orientation,
}: MethodContext<ValuesOf<typeof COVARIANCE_SETTINGS>>['settings']): Variogram => ({
  correlation: correlationOf(covariance!, smoothness!),
  lengths: lengths!,
  orientation,
});

/**
 * The cells that are known, or whose value is trusted and bounded on both sides, as a hole with a tolerance leaves
 * them.
 */
export function samplesOf({ domain, known, cellBounds, reference, weights, bounds }: Problem) {
  const samples: { cell: number; value: number; tolerance: number }[] = [];
  for (let cell = 0; (known ?? cellBounds) && cell < domain.count; cell++) {
    const [low, high] = [cellBounds?.lower[cell] ?? bounds[0], cellBounds?.upper[cell] ?? bounds[1]];
    if (known && !Number.isNaN(known[cell])) samples.push({ cell, value: known[cell], tolerance: 0 });
    else if (weights && weights[cell] > 1 && (low > bounds[0] || high < bounds[1]) && Number.isFinite(high - low))
      samples.push({ cell, value: reference?.[cell] ?? 0, tolerance: (high - low) / 2 });
  }
  return samples;
}

/**
 * A stationary prior puts bodies at the surface, so the deviation grows with the range from the survey. It is 1 at the
 * median range, and less in a cell larger than the correlation length, which averages independent values.
 */
function deviationsOf({ problem, settings }: MethodContext, exponent: number, { lengths }: Variogram): Float64Array {
  const { dx, dy, dz } = problem.domain.mesh;
  const deviations = WEIGHTINGS[settings.weighting ?? 'depth'].ranges(problem);
  const [median, span] = [medianOf(deviations), 2 * Math.max(...lengths)];
  forEachCell(problem.domain, (cell, i, j, k) => {
    const parts = Math.max(1, dx[i] / span) * Math.max(1, dy[j] / span) * Math.max(1, dz[k] / span);
    deviations[cell] = (deviations[cell] / median) ** exponent / Math.sqrt(parts);
  });
  return deviations;
}

function withSamples(operator: Operator, cells: readonly number[], errors: readonly number[]): Operator {
  const { rows, columns } = operator;
  return {
    rows: rows + cells.length,
    columns,
    apply(x, out) {
      operator.apply(x, out.subarray(0, rows));
      cells.forEach((cell, i) => (out[rows + i] = x[cell] / errors[i]));
    },
    applyTranspose(y, out) {
      operator.applyTranspose(y.subarray(0, rows), out);
      cells.forEach((cell, i) => (out[cell] += y[rows + i] / errors[i]));
    },
  };
}

export function gaussianSystem(context: MethodContext, variogram: Variogram, exponent: number): GaussianSystem {
  const { problem, operator, stations } = context;
  const { domain, reference, weights } = problem;
  const deviations = deviationsOf(context, exponent, variogram);
  const mean = reference?.slice() ?? new Float64Array(domain.count);
  const all = samplesOf(problem);
  const samples = all.length > MOST_SAMPLES ? [] : all;
  const referenceWeights = weights?.slice();
  for (const { cell } of samples)
    if (referenceWeights && referenceWeights[cell] > 1) [mean[cell], referenceWeights[cell]] = [0, 1];
  referenceWeights?.forEach((weight, cell) => (deviations[cell] /= weight));
  if (samples !== all) for (const { cell, value } of all) [mean[cell], deviations[cell]] = [value, 0];

  const covariance = new LatticeCovariance(domain, variogram, deviations);
  const left = context.data.slice();
  addScaled(left, -1, imageOf(context, mean));
  if (samples.length === 0) return { operator, covariance, data: left, mean, count: stations };

  // Barren holes give no scale, so one step toward the data does.
  const first = modelOf({ operator, covariance }, left);
  const typical = (peakOf(first) * dot(left, left)) / dot(left, imageOf(context, first)) || 0;
  const leastError = SAMPLE_ERROR * (Math.max(typical, peakOf(samples.map(({ value }) => value))) || 1);
  const errors = samples.map(({ tolerance }) => Math.max(leastError, tolerance));
  const data = new Float64Array(left.length + samples.length);
  data.set(left);
  samples.forEach(({ cell, value }, i) => (data[left.length + i] = (value - mean[cell]) / errors[i]));
  const cells = samples.map(({ cell }) => cell);
  return { operator: withSamples(operator, cells, errors), covariance, data, mean, count: stations + samples.length };
}
