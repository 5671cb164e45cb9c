// The stabilizer Σ w²(|m|^p + |∇m|^q), for p and q from 0 to 2, by the iteratively reweighted least squares of
// Vatankhah and others (2020). ADMM (Boyd and others 2011) splits it: the gradient term acts on an auxiliary variable
// z, with the constraint z = m, so that the data fit needs only a mean and a variance for each cell.
import { variancesOfWeights } from '#engine/forward/depth-weight';
import { ShiftedSolver } from '#engine/numerics/linalg/conjugate-gradients';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Expectation, Prior } from './prior';
import type { Roughness } from './roughness';

export type Norms = readonly [model: number, gradient: number];

/**
 * ε, as a fraction of the peak, falls from 1 by this factor each iteration. Faster is cheaper, but fixes early errors.
 */
const COOLING = 0.75;
const LEAST_EPSILON = 0.03;
const COOLING_ITERATIONS = Math.ceil(Math.log(LEAST_EPSILON) / Math.log(COOLING));
/** ADMM's over-relaxation, within the 1.5 to 1.8 that Boyd and others suggest. */
const RELAXATION = 1.5;
const CG_TOLERANCE = 0.1;
/** Converged when the model's change and ‖m − z‖ together are under this fraction of ‖m‖. */
const SETTLED = 0.02;
export const MOST_ITERATIONS = 40;

/** (value²/peak² + ε²)^(norm/2 − 1), written over the squares. */
function reweigh(squares: Float32Array, norm: number, epsilon: number, squaredWeights: Float32Array): void {
  if (norm === 2) return squares.set(squaredWeights);
  const toShare = 1 / (peakOf(squares) || 1);
  for (let cell = 0; cell < squares.length; cell++) {
    const softened = squares[cell] * toShare + epsilon * epsilon;
    squares[cell] =
      squaredWeights[cell] * (norm === 1 ? 1 / Math.sqrt(softened) : Math.exp((norm / 2 - 1) * Math.log(softened)));
  }
}

export class MixedNorms implements Prior {
  /** Stored checkpoints call z `twin`. */
  readonly arrays: Record<'twin' | 'multiplier' | 'previous', Float32Array>;
  private readonly squaredWeights: Float32Array;
  private readonly smallness: Float32Array;
  private readonly penalty: Float32Array;
  private readonly rhs: Float32Array;
  private readonly solver: ShiftedSolver;

  constructor(
    weights: Float64Array,
    private readonly roughness: Roughness,
    private readonly norms: Norms,
  ) {
    const perCell = () => new Float32Array(weights.length);
    this.squaredWeights = variancesOfWeights(weights).map((variance) => 1 / variance);
    this.arrays = { twin: perCell(), multiplier: perCell(), previous: perCell() };
    [this.smallness, this.penalty, this.rhs] = [perCell(), perCell(), perCell()];
    this.solver = new ShiftedSolver(roughness, weights.length);
  }

  expect(iteration: number, model: Float32Array, { centre, variance }: Expectation): number {
    const { smallness, penalty, rhs } = this;
    const { twin: auxiliary, multiplier, previous } = this.arrays;
    if (iteration === 0) {
      centre.fill(0);
      this.squaredWeights.forEach((weight, cell) => (variance[cell] = 1 / weight));
      return 0;
    }
    if (iteration === 1) auxiliary.set(model);
    this.reweigh(model, Math.max(LEAST_EPSILON, COOLING ** (iteration - 1)));

    for (let cell = 0; cell < model.length; cell++)
      rhs[cell] = multiplier[cell] + penalty[cell] * (auxiliary[cell] + RELAXATION * (model[cell] - auxiliary[cell]));
    this.solver.solve(penalty, rhs, auxiliary, CG_TOLERANCE);
    let [change, size] = [0, 0];
    for (let cell = 0; cell < model.length; cell++) {
      multiplier[cell] = rhs[cell] - penalty[cell] * auxiliary[cell];
      variance[cell] = 1 / (smallness[cell] + penalty[cell]);
      centre[cell] = (penalty[cell] * auxiliary[cell] - multiplier[cell]) * variance[cell];
      change += (model[cell] - previous[cell]) ** 2 + (model[cell] - auxiliary[cell]) ** 2;
      size += model[cell] ** 2;
    }
    previous.set(model);
    const isEpsilonFinal = iteration > COOLING_ITERATIONS || this.norms.every((norm) => norm === 2);
    return isEpsilonFinal && change <= SETTLED ** 2 * size ? 1 : Math.min(0.95, iteration / MOST_ITERATIONS);
  }

  private reweigh(model: Float32Array, epsilon: number): void {
    const { smallness, penalty, roughness, squaredWeights, norms } = this;
    for (let cell = 0; cell < model.length; cell++) smallness[cell] = model[cell] ** 2;
    reweigh(smallness, norms[0], epsilon, squaredWeights);
    roughness.measure(this.arrays.twin, roughness.weights);
    reweigh(roughness.weights, norms[1], epsilon, squaredWeights);
    // ADMM converges fastest when its penalty is the geometric mean of the Hessian's extreme eigenvalues.
    roughness.diagonal(penalty);
    for (let cell = 0; cell < model.length; cell++)
      penalty[cell] = Math.sqrt(smallness[cell] * (smallness[cell] + penalty[cell]));
  }
}
