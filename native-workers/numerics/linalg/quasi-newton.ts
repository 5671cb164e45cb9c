import { addScaled, dot, scale } from './vectors';

/** Multiplies a vector in place by about `floor` times the inverse Hessian, whose least eigenvalue that is. */
export type Preconditioner = (vector: Float64Array, floor: number) => void;

/** The limited-memory BFGS estimate of an inverse Hessian (Nocedal 1980). */
export class QuasiNewton {
  /** Its whole state. `order` has the number of pairs in use, and the place of the oldest. */
  readonly arrays: Readonly<Record<'steps' | 'changes' | 'curvatures' | 'order', Float64Array>>;
  private readonly pairs: { readonly step: Float64Array; readonly change: Float64Array }[];

  constructor(length: number, capacity: number) {
    const [steps, changes, curvatures] = [length, length, 1].map((each) => new Float64Array(each * capacity));
    this.arrays = { steps, changes, curvatures, order: new Float64Array(2) };
    this.pairs = Array.from({ length: capacity }, (_, i) => ({
      step: steps.subarray(i * length, (i + 1) * length),
      change: changes.subarray(i * length, (i + 1) * length),
    }));
  }

  /** Oldest first. */
  private get places(): number[] {
    const [used, oldest] = this.arrays.order;
    return Array.from({ length: used }, (_, i) => (oldest + i) % this.pairs.length);
  }

  forget(): void {
    this.arrays.order.fill(0);
  }

  /** Multiplies the inverse Hessian by a positive factor. */
  scale(factor: number): void {
    for (const place of this.places) scale(this.pairs[place].step, factor);
    scale(this.arrays.curvatures, factor);
  }

  /** Records that a step of `size`·`direction` changed the gradient from `before` to `after`. */
  remember(direction: Float64Array, size: number, before: Float64Array, after: Float64Array): void {
    const { order, curvatures } = this.arrays;
    if (order[0] === this.pairs.length) order.set([order[0] - 1, (order[1] + 1) % order[0]]);
    const place = (order[0] + order[1]) % this.pairs.length;
    const { step, change } = this.pairs[place];
    for (let i = 0; i < step.length; i++) {
      step[i] = size * direction[i];
      change[i] = after[i] - before[i];
    }
    curvatures[place] = dot(step, change);
    if (curvatures[place] > 0) order[0]++;
  }

  /** Writes the descent direction for a gradient. `floor` is the Hessian's least eigenvalue. */
  direction(gradient: Float64Array, floor: number, out: Float64Array, precondition?: Preconditioner): void {
    const [{ pairs, places }, { curvatures }] = [this, this.arrays];
    const weights = new Float64Array(pairs.length);
    out.set(gradient);
    for (const place of places.toReversed()) {
      weights[place] = dot(pairs[place].step, out) / curvatures[place];
      addScaled(out, -weights[place], pairs[place].change);
    }
    const last = places.at(-1);
    precondition?.(out, floor);
    if (last === undefined) scale(out, 1 / floor);
    else {
      const change = pairs[last].change.slice();
      precondition?.(change, floor);
      scale(out, curvatures[last] / dot(change, pairs[last].change));
    }
    for (const place of places)
      addScaled(out, weights[place] - dot(pairs[place].change, out) / curvatures[place], pairs[place].step);
    scale(out, -1);
  }
}
