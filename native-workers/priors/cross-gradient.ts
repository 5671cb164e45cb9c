// The cross-gradient ∇m × ∇g is zero where two models have the same contours, or where either is flat. With the guide g
// held, its square is a roughness of m along the guide's contours.
import type { Domain } from '#engine/geometry/domain';
import { ShiftedSolver } from '#engine/numerics/linalg/conjugate-gradients';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { cross, Differences, squaredLengths, vectorsFor, type Vectors } from './differences';

/** A guide's gradient counts in full only above this share of its greatest. Its units then do not matter. */
const FAINT = 0.1;
const REDUCTION = 0.05;

export class CrossGradient {
  /** Both forward and backward differences, so that no direction is favoured. */
  private readonly sides: readonly { readonly differences: Differences; readonly guide: Vectors }[];
  private readonly solver: ShiftedSolver;
  private readonly load: Float32Array;
  private readonly ones: Float32Array;

  constructor(domain: Domain) {
    const { count } = domain;
    const work = vectorsFor(count);
    this.load = new Float32Array(count);
    this.ones = new Float32Array(count).fill(1);
    this.sides = ([1, -1] as const).map((side) => ({
      differences: new Differences(domain, side),
      guide: vectorsFor(count),
    }));
    this.solver = new ShiftedSolver(
      {
        apply: (model, out) => {
          out.fill(0);
          for (const { differences, guide } of this.sides)
            differences.addTranspose(cross(guide, cross(differences.gradient(model, work), guide, work), work), out);
        },
        diagonal: (out) => {
          out.fill(0);
          for (const { differences, guide } of this.sides) differences.addCrossDiagonal(guide, out);
        },
      },
      count,
    );
  }

  /** Minimizes the change to the model plus its cross-gradient, in place. `lengths` are each cell's weight, in metres. */
  align(model: Float32Array, other: Float32Array, lengths: Float32Array): void {
    const { load } = this;
    for (const { differences, guide } of this.sides) {
      const squares = squaredLengths(differences.gradient(other, guide), load);
      const faint = FAINT ** 2 * peakOf(squares) || 1;
      for (let cell = 0; cell < load.length; cell++)
        load[cell] = lengths[cell] / Math.sqrt(2 * (squares[cell] + faint));
      for (const part of guide) for (let cell = 0; cell < load.length; cell++) part[cell] *= load[cell];
    }
    load.set(model);
    this.solver.solve(this.ones, load, model, REDUCTION);
  }
}
