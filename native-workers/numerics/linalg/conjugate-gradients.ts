// Solves (K + diag(shift))·x = b by conjugate gradients with a Jacobi preconditioner. It works in single precision on
// preallocated vectors, since it is called on every cell in every iteration of a run.

/** K: symmetric and positive semidefinite. */
export interface Stiffness {
  apply(x: Float32Array, out: Float32Array): void;
  /** It only preconditions, so it need not be exact. */
  diagonal(out: Float32Array): void;
}

const MAX_STEPS = 100;

export class ShiftedSolver {
  private readonly work: Float32Array[];

  constructor(
    private readonly stiffness: Stiffness,
    length: number,
  ) {
    this.work = Array.from({ length: 4 }, () => new Float32Array(length));
  }

  /** Starts from x, and stops once the residual has fallen to `reduction` times its initial norm. */
  solve(shift: Float32Array, b: Float32Array, x: Float32Array, reduction: number): void {
    const [residual, direction, product, inverse] = this.work;
    const count = x.length;
    this.stiffness.diagonal(inverse);
    this.stiffness.apply(x, product);
    let size = 0;
    for (let i = 0; i < count; i++) {
      inverse[i] = 1 / (inverse[i] + shift[i]);
      residual[i] = b[i] - product[i] - shift[i] * x[i];
      direction[i] = inverse[i] * residual[i];
      size += direction[i] * residual[i];
    }
    for (let step = 0, goal = reduction ** 2 * size; step < MAX_STEPS && size > goal; step++) {
      this.stiffness.apply(direction, product);
      let curvature = 0;
      for (let i = 0; i < count; i++) curvature += direction[i] * (product[i] += shift[i] * direction[i]);
      const length = size / curvature;
      let nextSize = 0;
      for (let i = 0; i < count; i++) {
        x[i] += length * direction[i];
        residual[i] -= length * product[i];
        nextSize += inverse[i] * residual[i] * residual[i];
      }
      for (let i = 0, kept = nextSize / size; i < count; i++)
        direction[i] = inverse[i] * residual[i] + kept * direction[i];
      size = nextSize;
    }
  }
}
