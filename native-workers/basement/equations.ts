// The normal equations for a change δ of the depths, about one floor:
//
//   (s²·JᵀWJ + Q + AᵀTA + B)·δ = right side
//
// J is the derivative of the data, s the contrast's factor, W the readings' precision with the regional eliminated, Q
// the prior's, A and T the ties' interpolation and precision, and B that of the nodes held at a bound.
import type { Operator } from '#engine/numerics/linalg/operator';
import { addScaled, dot } from '#engine/numerics/linalg/vectors';
import type { Sampler } from './nodes';
import type { Regional } from './regional';
import type { Roughness } from './roughness';

export interface Equations {
  readonly jacobian: Operator;
  readonly factor: number;
  readonly regional: Regional;
  readonly roughness: Roughness;
  readonly atTies: Sampler;
  readonly tiePrecisions: Float64Array;
  readonly holds: Float64Array;
  precondition(residual: Float64Array, out: Float64Array): void;
}

/**
 * By preconditioned conjugate gradients, until the residual has fallen to `reduction` of itself, or its `size` is
 * reached: about what the cost could still fall by.
 */
export function solve(
  equations: Equations,
  right: Float64Array,
  { reduction = 0, size: least = 0 },
  maxSteps: number,
): Float64Array {
  const { jacobian, factor, regional, roughness, atTies, tiePrecisions, holds } = equations;
  const [data, weighted] = [new Float64Array(jacobian.rows), new Float64Array(jacobian.rows)];
  const [change, residual, direction, product] = [right.map(() => 0), right.slice(), right.slice(), right.slice()];
  equations.precondition(residual, direction);
  let size = dot(residual, direction);
  for (let step = 0, goal = Math.max(least, reduction ** 2 * size); step < maxSteps && size > goal; step++) {
    jacobian.apply(direction, data);
    regional.weigh(data, weighted);
    jacobian.applyTranspose(weighted, product);
    for (let node = 0; node < product.length; node++)
      product[node] = factor * factor * product[node] + holds[node] * direction[node];
    roughness.addProduct(direction, product);
    atTies.spread(
      atTies.sample(direction).map((value, i) => value * tiePrecisions[i]),
      product,
    );

    const length = size / dot(direction, product);
    addScaled(change, length, direction);
    addScaled(residual, -length, product);
    equations.precondition(residual, product);
    const kept = dot(residual, product) / size;
    size *= kept;
    for (let node = 0; node < product.length; node++) direction[node] = product[node] + kept * direction[node];
  }
  return change;
}
