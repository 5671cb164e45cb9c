// Minimizes Σ (x − centre)²/variance subject to ‖A x − b‖ ≤ radius and bounds on each cell, through the dual problem.
// For a vector y in data space, the best model is x(y) = clip(centre + variance·Aᵀy), so bounds hold exactly.
// The dual is convex with gradient A x(y) − b + radius·y/‖y‖, and Tikhonov's α² is radius/‖y‖ at its minimum.
// Where the rows fall into groups, each has a radius of its own.
import type { Arena } from '../simd/arena';
import { CELL_RUN } from '../simd/kernels';
import { MisfitBalls } from './misfit-balls';
import type { Operator, Span } from './operator';
import { QuasiNewton } from './quasi-newton';
import { addScaled, dot, norm } from './vectors';

export interface BoundedOptions {
  /** A list has one for each group. */
  readonly radius: number | ArrayLike<number>;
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
  /** Each group's ‖A x − b‖. */
  readonly misfits: readonly number[];
  /** The same, at the best fit that was met on the way. */
  readonly leastMisfits: readonly number[];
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
    readonly groups: readonly Span[] = [{ start: 0, end: b.length }],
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
    const { dual, residual, direction, gradient, lastGradient, memory } = this;
    const balls = new MisfitBalls(this.groups, typeof radius === 'number' ? [radius] : radius);
    const fitsUnaided = !this.restart(balls);
    memory.forget();
    let least = { reach: Infinity, misfits: balls.norms(residual) };
    for (let steps = 0; ; steps++) {
      if (balls.roundFor(dual)) this.setGradient(balls);
      const [reach, misfits] = [balls.reach(residual), balls.norms(residual)];
      if (reach < least.reach) least = { reach, misfits };
      const outcome = (stop: BoundedOutcome['stop']) => ({ stop, steps, misfits, leastMisfits: least.misfits });
      if (fitsUnaided || (Math.abs(reach - 1) <= landing && balls.reach(gradient) <= tolerance))
        return outcome('solved');
      if (steps % 4 === 3 && this.isInfeasible(balls)) return outcome('infeasible');
      if (steps === maxSteps) return outcome('steps');

      memory.direction(gradient, balls.support(dual) / dot(dual, dual), direction);
      this.operator.applyTranspose(direction, this.change);
      const size = this.search(balls, dot(residual, direction), 1);
      lastGradient.set(gradient);
      this.advance(size, balls);
      memory.remember(direction, size, lastGradient, gradient);
    }
  }

  private isInfeasible(balls: MisfitBalls): boolean {
    this.arena.run('boundedSupport', this.sums.length / 2, ...this.cells, this.sums.byteOffset);
    return dot(this.b, this.dual) - balls.support(this.dual) > this.total(0);
  }

  /**
   * Keeps the direction of y, where it is still of use, and finds its best length for the present variances.
   * Returns false if y = 0 already fits.
   */
  private restart(balls: MisfitBalls): boolean {
    const { dual, direction, residual } = this;
    direction.set(dual);
    dual.fill(0);
    this.pull.fill(0);
    this.advance(0, balls);
    if (balls.reach(residual) <= 1) return false;
    if (!(dot(residual, direction) + balls.support(direction) < 0)) balls.descend(residual, direction);
    this.operator.applyTranspose(direction, this.change);
    this.advance(this.search(balls, dot(residual, direction), 1), balls);
    return true;
  }

  private advance(size: number, balls: MisfitBalls): void {
    const { dual, residual } = this;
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
    this.setGradient(balls);
  }

  private setGradient(balls: MisfitBalls): void {
    this.gradient.set(this.residual);
    balls.addGradient(this.dual, this.gradient);
  }

  /** The dual's minimum along the direction, by Newton's method within a bracket. It takes no products. */
  private search(balls: MisfitBalls, residualSlope: number, size: number): number {
    const ballsAt = balls.along(this.dual, this.direction);
    const firstSlope = residualSlope + ballsAt(0).slope;
    // Where the bounds forbid a fit the dual falls for ever, so a step may only multiply y's length so far.
    const longest = (10 * norm(this.dual) || LONGEST_START) / norm(this.direction);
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
      const here = ballsAt(size);
      const slope = residualSlope + this.total(0) + here.slope;
      if (Math.abs(slope) <= 0.01 * Math.abs(firstSlope) || (slope < 0 && size === longest)) break;
      if (slope < 0) low = size;
      else high = size;
      const newton = size - slope / (this.total(1) + here.curvature);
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
