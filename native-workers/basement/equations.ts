// The normal equations for a change δ of the depths, about one floor:
//
//   (s²·JᵀWJ + Q + AᵀTA + B)·δ = right side
//
// J is the derivative of the data, s the contrast's factor, W the readings' precision with the regional eliminated, Q
// the prior's, A and T the ties' interpolation and precision, and B that of the nodes held at a bound.
import { CholeskyFactor } from '#engine/numerics/linalg/cholesky';
import type { Operator } from '#engine/numerics/linalg/operator';
import { addScaled, dot } from '#engine/numerics/linalg/vectors';
import type { Sampler } from './nodes';
import type { Regional } from './regional';
import type { Roughness } from './roughness';

interface Terms {
  readonly jacobian: Operator;
  readonly factor: number;
  readonly regional: Regional;
  readonly roughness: Roughness;
  readonly atTies: Sampler;
  readonly tiePrecisions: Float64Array;
  readonly holds: Float64Array;
}

export class Equations {
  private readonly data: Float64Array[];
  private readonly ofTrends: CholeskyFactor;

  /** The readings hardly see `trends`, and a local preconditioner cannot know that, so they are solved for directly. */
  constructor(
    private readonly terms: Terms,
    private readonly preconditionLocally: (residual: Float64Array, out: Float64Array) => void,
    private readonly trends: readonly Float64Array[],
  ) {
    this.data = [0, 1].map(() => new Float64Array(terms.jacobian.rows));
    const products = trends.map((trend) => this.multiply(trend, trend.slice()));
    this.ofTrends = new CholeskyFactor(
      products.map((product) => Float64Array.from(trends, (trend) => dot(trend, product))),
    );
  }

  /**
   * By preconditioned conjugate gradients, until the residual has fallen to `reduction` of itself, or its `size` is
   * reached: about what the cost could still fall by.
   */
  solve(right: Float64Array, { reduction = 0, size: least = 0 }, maxSteps: number): Float64Array {
    const [change, residual, direction, product] = [right.map(() => 0), right.slice(), right.slice(), right.slice()];
    this.precondition(residual, direction);
    let size = dot(residual, direction);
    for (let step = 0, goal = Math.max(least, reduction ** 2 * size); step < maxSteps && size > goal; step++) {
      const length = size / dot(direction, this.multiply(direction, product));
      addScaled(change, length, direction);
      addScaled(residual, -length, product);
      this.precondition(residual, product);
      const kept = dot(residual, product) / size;
      size *= kept;
      for (let node = 0; node < product.length; node++) direction[node] = product[node] + kept * direction[node];
    }
    return change;
  }

  private multiply(x: Float64Array, out: Float64Array): Float64Array {
    const { jacobian, factor, regional, roughness, atTies, tiePrecisions, holds } = this.terms;
    const [field, weighted] = this.data;
    jacobian.apply(x, field);
    regional.weigh(field, weighted);
    jacobian.applyTranspose(weighted, out);
    for (let node = 0; node < out.length; node++) out[node] = factor * factor * out[node] + holds[node] * x[node];
    roughness.addProduct(x, out);
    return atTies.spread(
      atTies.sample(x).map((value, i) => value * tiePrecisions[i]),
      out,
    );
  }

  private precondition(residual: Float64Array, out: Float64Array): void {
    const { trends } = this;
    this.preconditionLocally(residual, out);
    const parts = this.ofTrends.solve(Float64Array.from(trends, (trend) => dot(trend, residual)));
    trends.forEach((trend, i) => addScaled(out, parts[i], trend));
  }
}
