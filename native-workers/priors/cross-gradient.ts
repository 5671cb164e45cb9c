// The cross-gradient ∇m × ∇g (Gallardo and Meju 2003, doi:10.1029/2003GL017370) is zero where two models have parallel
// contours, or either is uniform. With the guide g fixed, its square is the roughness of m along the guide's contours.
import type { Domain } from '#engine/geometry/domain';
import { ShiftedSolver } from '#engine/numerics/linalg/conjugate-gradients';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { cross, Differences, squaredLengths, vectorsFor, type Vectors } from './differences';

/** ∇g is normalized by √(|∇g|² + ε²), with ε this fraction of its peak, so that the guide's units do not matter. */
const EPSILON = 0.1;
const CG_TOLERANCE = 0.05;

export class CrossGradient {
  /** Both forward and backward differences, so that no direction is favoured. */
  private readonly sides: readonly { readonly differences: Differences; readonly guide: Vectors }[];
  private readonly solver: ShiftedSolver;
  private readonly rhs: Float32Array;
  private readonly ones: Float32Array;

  constructor(domain: Domain) {
    const { count } = domain;
    const work = vectorsFor(count);
    this.rhs = new Float32Array(count);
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

  /** Minimizes ‖m − model‖² + ‖L·∇m × ĝ‖² in place, where ĝ is the normalized ∇g and L is `lengths`, in metres. */
  align(model: Float32Array, other: Float32Array, lengths: Float32Array): void {
    const { rhs } = this;
    for (const { differences, guide } of this.sides) {
      const squares = squaredLengths(differences.gradient(other, guide), rhs);
      const softening = EPSILON ** 2 * peakOf(squares) || 1;
      for (let cell = 0; cell < rhs.length; cell++)
        rhs[cell] = lengths[cell] / Math.sqrt(2 * (squares[cell] + softening));
      for (const part of guide) for (let cell = 0; cell < rhs.length; cell++) part[cell] *= rhs[cell];
    }
    rhs.set(model);
    this.solver.solve(this.ones, rhs, model, CG_TOLERANCE);
  }
}
