// Minimizes Σ (x − centre)²/variance subject to ‖A x − b‖ ≤ radius and bounds on each cell, through the dual problem.
// For a vector y in data space, the best model is x(y) = clip(centre + variance·Aᵀy), so bounds hold exactly.
// The dual is convex with gradient A x(y) − b + radius·y/‖y‖, and Tikhonov's α² is radius/‖y‖ at its minimum.
import type { Arena } from '../simd/arena';
import { CELL_RUN } from '../simd/kernels';
import type { Operator } from './operator';
import { QuasiNewton } from './quasi-newton';
import { addScaled, dot, norm } from './vectors';

export interface BoundedOptions {
  readonly radius: number;
  /** On the dual's gradient, as a share of the radius. */
  readonly tolerance: number;
  /** On the misfit's distance from the radius, as a share of the radius. */
  readonly landing: number;
  readonly maxSteps: number;
}

export interface BoundedOutcome {
  /** `infeasible` is a proof that nothing within the bounds reaches the radius. */
  readonly stop: 'solved' | 'infeasible' | 'steps';
  readonly steps: number;
  readonly misfit: number;
  /** The least ‖A x − b‖ met on the way. */
  readonly leastMisfit: number;
}

/** Stands for no bound, since infinity times zero would spoil the sums. */
export const UNBOUNDED = 1e15;
const MAX_SEARCHES = 30;
/** The greatest ‖y‖ that a solve may start from, so that one solve after another cannot overflow 32 bits. */
const LONGEST_START = 1e12;

export class BoundedLeastNorm {
  readonly variance: Float32Array;
  readonly centre: Float32Array;
  readonly lower: Float32Array;
  readonly upper: Float32Array;
  readonly model: Float32Array;
  /** y. Each solve starts from it. */
  readonly dual: Float64Array;
  private readonly pull: Float32Array;
  private readonly change: Float32Array;
  private readonly stepLength: Float32Array;
  private readonly sums: Float64Array;
  private readonly cells: [number, number, number, number, number, number, number];
  private readonly residual: Float64Array;
  private readonly gradient: Float64Array;
  private readonly lastGradient: Float64Array;
  private readonly direction: Float64Array;
  private readonly memory: QuasiNewton;

  constructor(
    private readonly arena: Arena,
    private readonly operator: Operator,
    private readonly b: Float64Array,
  ) {
    const { rows, columns } = operator;
    const cellVectors = Array.from({ length: 7 }, () => arena.array(Float32Array, columns));
    [this.pull, this.change, this.variance, this.centre, this.lower, this.upper, this.model] = cellVectors;
    const [pull, change, variance, centre, lower, upper] = cellVectors.map((vector) => vector.byteOffset);
    this.cells = [columns, pull, change, variance, centre, lower, upper];
    const dataVectors = Array.from({ length: 5 }, () => new Float64Array(rows));
    [this.dual, this.residual, this.gradient, this.lastGradient, this.direction] = dataVectors;
    this.stepLength = arena.array(Float32Array, 1);
    this.sums = arena.array(Float64Array, 2 * Math.ceil(columns / CELL_RUN));
    // Few, precise stations make the worst conditioning, and can afford the longest memory.
    this.memory = new QuasiNewton(rows, Math.min(400, Math.max(12, Math.round(1e5 / rows))));
  }

  solve({ radius, tolerance, landing, maxSteps }: BoundedOptions): BoundedOutcome {
    const { dual, direction, gradient, lastGradient, memory } = this;
    if (!this.restart(radius)) return { stop: 'solved', steps: 0, misfit: norm(this.residual), leastMisfit: 0 };
    memory.forget();
    let leastMisfit = Infinity;
    for (let steps = 0; ; steps++) {
      const misfit = norm(this.residual);
      leastMisfit = Math.min(leastMisfit, misfit);
      const outcome = (stop: BoundedOutcome['stop']) => ({ stop, steps, misfit, leastMisfit });
      const landed = Math.abs(misfit - radius) <= landing * radius;
      if (landed && norm(gradient) <= tolerance * radius) return outcome('solved');
      if (steps % 4 === 3 && this.isInfeasible(radius)) return outcome('infeasible');
      if (steps === maxSteps) return outcome('steps');

      memory.direction(gradient, radius / norm(dual), direction);
      this.operator.applyTranspose(direction, this.change);
      const size = this.search(radius, dot(this.residual, direction), 1);
      lastGradient.set(gradient);
      this.advance(size, radius);
      memory.remember(direction, size, lastGradient, gradient);
    }
  }

  private isInfeasible(radius: number): boolean {
    this.arena.run('boundedSupport', this.sums.length / 2, ...this.cells, this.sums.byteOffset);
    return dot(this.b, this.dual) - radius * norm(this.dual) > this.total(0);
  }

  /**
   * Keeps the direction of y, where it is still of use, and finds its best length for the present variances.
   * Returns false if y = 0 already fits.
   */
  private restart(radius: number): boolean {
    const { dual, direction, residual } = this;
    direction.set(dual);
    dual.fill(0);
    this.pull.fill(0);
    this.advance(0, radius);
    if (norm(residual) <= radius) return false;
    if (!(dot(residual, direction) + radius * norm(direction) < 0)) residual.forEach((r, i) => (direction[i] = -r));
    this.operator.applyTranspose(direction, this.change);
    this.advance(this.search(radius, dot(residual, direction), 1), radius);
    return true;
  }

  private advance(size: number, radius: number): void {
    const { dual, residual, gradient } = this;
    this.stepLength[0] = size;
    addScaled(dual, this.stepLength[0], this.direction);
    this.arena.run(
      'boundedAdvance',
      this.sums.length / 2,
      ...this.cells,
      this.stepLength.byteOffset,
      this.model.byteOffset,
    );
    this.operator.apply(this.model, residual);
    addScaled(residual, -1, this.b);
    gradient.set(residual);
    addScaled(gradient, radius / (norm(dual) || 1), dual);
  }

  /** The dual's minimum along the direction, by Newton's method within a bracket. It takes no products. */
  private search(radius: number, residualSlope: number, size: number): number {
    const [yy, yp, pp] = [
      dot(this.dual, this.dual),
      dot(this.dual, this.direction),
      dot(this.direction, this.direction),
    ];
    const firstSlope = residualSlope + radius * (yy > 0 ? yp / Math.sqrt(yy) : Math.sqrt(pp));
    // Where the bounds forbid a fit the dual falls for ever, so a step may only multiply y's length so far.
    const longest = (yy > 0 ? 10 * Math.sqrt(yy) : LONGEST_START) / Math.sqrt(pp);
    let [low, high] = [0, Infinity];
    size = Math.min(size, longest);
    for (let search = 0; search < MAX_SEARCHES; search++) {
      this.stepLength[0] = size;
      this.arena.run(
        'boundedSlope',
        this.sums.length / 2,
        ...this.cells,
        this.stepLength.byteOffset,
        this.sums.byteOffset,
      );
      const length = Math.sqrt(yy + 2 * size * yp + size * size * pp);
      const slope = residualSlope + this.total(0) + (radius * (yp + size * pp)) / length;
      if (Math.abs(slope) <= 0.01 * Math.abs(firstSlope) || (slope < 0 && size === longest)) break;
      if (slope < 0) low = size;
      else high = size;
      const newton = size - slope / (this.total(1) + (radius * (yy * pp - yp * yp)) / length ** 3);
      const fallback = high === Infinity ? 10 * low : low === 0 ? high / 10 : Math.sqrt(low * high);
      size = Math.min(longest, newton > low && newton < high ? newton : fallback);
    }
    return size;
  }

  private total(which: 0 | 1): number {
    let sum = 0;
    for (let at = which; at < this.sums.length; at += 2) sum += this.sums[at];
    return sum;
  }
}
