import { addScaled, dot, scale } from './vectors';

/** The limited-memory BFGS estimate of an inverse Hessian (Nocedal 1980). */
export class QuasiNewton {
  private readonly pairs: { step: Float64Array; change: Float64Array; curvature: number; weight: number }[] = [];
  private used = 0;

  constructor(
    private readonly length: number,
    private readonly capacity: number,
  ) {}

  forget(): void {
    this.used = 0;
  }

  /** Records that a step of `size`·`direction` changed the gradient from `before` to `after`. */
  remember(direction: Float64Array, size: number, before: Float64Array, after: Float64Array): void {
    if (this.used === this.capacity) this.pairs.push(this.pairs.shift()!);
    else this.used++;
    const pair = (this.pairs[this.used - 1] ??= {
      step: new Float64Array(this.length),
      change: new Float64Array(this.length),
      curvature: 0,
      weight: 0,
    });
    for (let i = 0; i < this.length; i++) {
      pair.step[i] = size * direction[i];
      pair.change[i] = after[i] - before[i];
    }
    pair.curvature = dot(pair.step, pair.change);
    if (!(pair.curvature > 0)) this.used--;
  }

  /** Writes the descent direction for a gradient. `floor` is the Hessian's least eigenvalue. */
  direction(gradient: Float64Array, floor: number, out: Float64Array): void {
    out.set(gradient);
    for (let i = this.used - 1; i >= 0; i--) {
      const pair = this.pairs[i];
      pair.weight = dot(pair.step, out) / pair.curvature;
      addScaled(out, -pair.weight, pair.change);
    }
    const last = this.pairs[this.used - 1];
    scale(out, this.used ? last.curvature / dot(last.change, last.change) : 1 / floor);
    for (let i = 0; i < this.used; i++) {
      const pair = this.pairs[i];
      addScaled(out, pair.weight - dot(pair.change, out) / pair.curvature, pair.step);
    }
    scale(out, -1);
  }
}
