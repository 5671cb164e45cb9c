// t = ∇ρ × ∇κ and its Jacobian B about a pair of models, by forward differences (Vatankhah and others 2020, appendix
// A).
import type { Domain } from '#engine/geometry/domain';
import { addScaled, dot } from '#engine/numerics/linalg/vectors';
import { cross, Differences, squaredLengths, vectorsFor, type Vectors } from './differences';

type Pair = readonly Float32Array[];

export class LinearCrossGradient {
  private readonly differences: Differences;
  private readonly gradients: readonly Vectors[];
  private readonly t: Vectors;
  private readonly work: Vectors;

  constructor(domain: Domain) {
    this.differences = new Differences(domain, 1);
    this.gradients = [vectorsFor(domain.count), vectorsFor(domain.count)];
    [this.t, this.work] = [vectorsFor(domain.count), vectorsFor(domain.count)];
  }

  /**
   * Linearizes about the models. Returns ‖t‖², and what that would be if the gradients were everywhere at right angles.
   */
  about(models: Pair): { size: number; greatest: number } {
    const [first, second] = models.map((model, i) => this.differences.gradient(model, this.gradients[i]));
    const greatest = dot(squaredLengths(first, this.work[0]), squaredLengths(second, this.work[1]));
    return { size: cross(first, second, this.t).reduce((sum, part) => sum + dot(part, part), 0), greatest };
  }

  /** Adds weight·BᵀB·steps, or with no steps weight·Bᵀt. */
  add(weight: number, out: Pair, steps?: Pair): void {
    const { differences, t, work } = this;
    const [first, second] = this.gradients;
    if (steps) {
      cross(differences.gradient(steps[0], t), second, t);
      cross(first, differences.gradient(steps[1], work), work).forEach((part, axis) => addScaled(t[axis], 1, part));
    } else cross(first, second, t);
    for (const part of t) for (let cell = 0; cell < part.length; cell++) part[cell] *= weight;
    differences.addTranspose(cross(second, t, work), out[0]);
    differences.addTranspose(cross(t, first, work), out[1]);
  }

  /** Adds the approximate diagonal of weight·BᵀB. */
  addDiagonal(weight: number, out: Pair): void {
    out.forEach((own, i) => {
      this.differences.addCrossDiagonal(this.gradients[1 - i], this.work[0].fill(0));
      addScaled(own, weight, this.work[0]);
    });
  }
}
