import type { Arena } from '../simd/arena';
import { dot, scale } from './vectors';

/** Multiplies a vector in place by about `floor` times the inverse Hessian, whose least eigenvalue that is. */
export type Preconditioner = (vector: Float64Array, floor: number) => void;

/** The limited-memory BFGS estimate of an inverse Hessian (Nocedal 1980). */
export class QuasiNewton {
  /** Its whole state. `pairOrder` has the number of pairs in use, and the place of the oldest. */
  readonly arrays: Readonly<Record<'dualSteps' | 'gradientChanges' | 'curvatures' | 'pairOrder', Float64Array>>;
  private readonly pairs: { readonly step: Float64Array; readonly change: Float64Array }[];

  private readonly listed: Int32Array;
  private readonly weights: Float64Array;
  private readonly vector: Float64Array;

  constructor(
    private readonly arena: Arena,
    length: number,
    capacity: number,
  ) {
    const [dualSteps, gradientChanges, curvatures, weights] = [length, length, 1, 1].map((each) =>
      arena.array(Float64Array, each * capacity),
    );
    [this.listed, this.weights, this.vector] = [
      arena.array(Int32Array, capacity),
      weights,
      arena.array(Float64Array, length),
    ];
    this.arrays = { dualSteps, gradientChanges, curvatures, pairOrder: new Float64Array(2) };
    this.pairs = Array.from({ length: capacity }, (_, i) => ({
      step: dualSteps.subarray(i * length, (i + 1) * length),
      change: gradientChanges.subarray(i * length, (i + 1) * length),
    }));
  }

  /** Oldest first. */
  private get places(): number[] {
    const [used, oldest] = this.arrays.pairOrder;
    return Array.from({ length: used }, (_, i) => (oldest + i) % this.pairs.length);
  }

  forget(): void {
    this.arrays.pairOrder.fill(0);
  }

  /** Multiplies the inverse Hessian by a positive factor. */
  scale(factor: number): void {
    for (const place of this.places) scale(this.pairs[place].step, factor);
    scale(this.arrays.curvatures, factor);
  }

  /** Records that a step of `size`·`direction` changed the gradient from `before` to `after`. */
  remember(direction: Float64Array, size: number, before: Float64Array, after: Float64Array): void {
    const { pairOrder, curvatures } = this.arrays;
    if (pairOrder[0] === this.pairs.length) pairOrder.set([pairOrder[0] - 1, (pairOrder[1] + 1) % pairOrder[0]]);
    const place = (pairOrder[0] + pairOrder[1]) % this.pairs.length;
    const { step, change } = this.pairs[place];
    for (let i = 0; i < step.length; i++) {
      step[i] = size * direction[i];
      change[i] = after[i] - before[i];
    }
    curvatures[place] = dot(step, change);
    if (curvatures[place] > 0) pairOrder[0]++;
  }

  /** Writes the descent direction for a gradient. `floor` is the Hessian's least eigenvalue. */
  direction(gradient: Float64Array, floor: number, out: Float64Array, precondition?: Preconditioner): void {
    const [{ pairs, places, listed, weights, vector }, { dualSteps, gradientChanges, curvatures }] = [
      this,
      this.arrays,
    ];
    const memory = [
      dualSteps.byteOffset,
      gradientChanges.byteOffset,
      curvatures.byteOffset,
      weights.byteOffset,
    ] as const;
    const loop = (isSecond: 0 | 1) =>
      this.arena.run(
        'twoLoop',
        1,
        isSecond,
        places.length,
        listed.byteOffset,
        ...memory,
        vector.byteOffset,
        vector.byteLength,
      );
    listed.set(places);
    vector.set(gradient);
    loop(0);
    precondition?.(vector, floor);
    const last = places.at(-1);
    if (last === undefined) scale(vector, 1 / floor);
    else {
      out.set(pairs[last].change);
      precondition?.(out, floor);
      scale(vector, curvatures[last] / dot(out, pairs[last].change));
    }
    loop(1);
    out.set(vector);
    scale(out, -1);
  }
}
