// Minimizes Σ w²(|m|^p + |∇m|^q) among the models that fit, for any p and q from 0 to 2, by the reweighting of
// Vatankhah and others (2020). The alternating direction method of multipliers (Boyd and others 2011) splits it:
// the fit sees only a centre and a variance for each cell, and the gradient acts on a twin that sees no data.
import { neutralVariances } from '#engine/forward/depth-weight';
import { ShiftedSolver } from '#engine/numerics/linalg/conjugate-gradients';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Expectation, Prior } from './prior';
import type { Roughness } from './roughness';

export type Norms = readonly [model: number, gradient: number];

/** The focusing ε, as a share of the peak, falls from 1 by this factor each iteration until it reaches its floor. */
const COOLING = 0.75;
const LEAST_EPSILON = 0.03;
const COOLING_ITERATIONS = Math.ceil(Math.log(LEAST_EPSILON) / Math.log(COOLING));
const RELAXATION = 1.5;
const TWIN_REDUCTION = 0.1;
/** It has settled when an iteration moves the model, and the twin differs from it, by less than this share. */
const SETTLED = 0.02;
export const MOST_ITERATIONS = 40;

/** (value²/peak² + ε²)^(norm/2 − 1), written over the squares. */
function reweigh(squares: Float32Array, norm: number, epsilon: number, base: Float32Array): void {
  if (norm === 2) return squares.set(base);
  const toShare = 1 / (peakOf(squares) || 1);
  for (let cell = 0; cell < squares.length; cell++) {
    const softened = squares[cell] * toShare + epsilon * epsilon;
    squares[cell] = base[cell] * (norm === 1 ? 1 / Math.sqrt(softened) : Math.exp((norm / 2 - 1) * Math.log(softened)));
  }
}

export class MixedNorms implements Prior {
  readonly arrays: Record<'twin' | 'multiplier' | 'previous', Float32Array>;
  private readonly base: Float32Array;
  private readonly smallness: Float32Array;
  private readonly coupling: Float32Array;
  private readonly load: Float32Array;
  private readonly solver: ShiftedSolver;

  constructor(
    weights: Float64Array,
    private readonly roughness: Roughness,
    private readonly norms: Norms,
  ) {
    const perCell = () => new Float32Array(weights.length);
    this.base = neutralVariances(weights).map((variance) => 1 / variance);
    this.arrays = { twin: perCell(), multiplier: perCell(), previous: perCell() };
    [this.smallness, this.coupling, this.load] = [perCell(), perCell(), perCell()];
    this.solver = new ShiftedSolver(roughness, weights.length);
  }

  expect(iteration: number, model: Float32Array, { centre, variance }: Expectation): number {
    const { smallness, coupling, load } = this;
    const { twin, multiplier, previous } = this.arrays;
    if (iteration === 0) {
      centre.fill(0);
      this.base.forEach((weight, cell) => (variance[cell] = 1 / weight));
      return 0;
    }
    if (iteration === 1) twin.set(model);
    this.reweigh(model, Math.max(LEAST_EPSILON, COOLING ** (iteration - 1)));

    for (let cell = 0; cell < model.length; cell++)
      load[cell] = multiplier[cell] + coupling[cell] * (twin[cell] + RELAXATION * (model[cell] - twin[cell]));
    this.solver.solve(coupling, load, twin, TWIN_REDUCTION);
    let [unrest, size] = [0, 0];
    for (let cell = 0; cell < model.length; cell++) {
      multiplier[cell] = load[cell] - coupling[cell] * twin[cell];
      variance[cell] = 1 / (smallness[cell] + coupling[cell]);
      centre[cell] = (coupling[cell] * twin[cell] - multiplier[cell]) * variance[cell];
      unrest += (model[cell] - previous[cell]) ** 2 + (model[cell] - twin[cell]) ** 2;
      size += model[cell] ** 2;
    }
    previous.set(model);
    const isCool = iteration > COOLING_ITERATIONS || this.norms.every((norm) => norm === 2);
    return isCool && unrest <= SETTLED ** 2 * size ? 1 : Math.min(0.95, iteration / MOST_ITERATIONS);
  }

  private reweigh(model: Float32Array, epsilon: number): void {
    const { smallness, coupling, roughness, base, norms } = this;
    for (let cell = 0; cell < model.length; cell++) smallness[cell] = model[cell] ** 2;
    reweigh(smallness, norms[0], epsilon, base);
    roughness.measure(this.arrays.twin, roughness.weights);
    reweigh(roughness.weights, norms[1], epsilon, base);
    // The splitting converges fastest when the coupling is the geometric mean of the extreme stiffnesses.
    roughness.diagonal(coupling);
    for (let cell = 0; cell < model.length; cell++)
      coupling[cell] = Math.sqrt(smallness[cell] * (smallness[cell] + coupling[cell]));
  }
}
