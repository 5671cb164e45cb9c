// min Σ (x − centre)²/variance subject to ‖A x − b‖ ≤ radius and lower ≤ x ≤ upper, solved through its Lagrangian dual
// by L-BFGS. `centre` is the reference model, and radius² the target misfit.
// For a dual vector y in data space, the best model is x(y) = clip(centre + variance·Aᵀy), so the bounds hold exactly.
// The dual is convex with gradient A x(y) − b + radius·y/‖y‖, and at its minimum Tikhonov's α² is radius/‖y‖. Where the
// rows are in groups, such as surveys, each has its own radius.
import type { Arena } from '../simd/arena';
import { CELL_RUN } from '../simd/kernels';
import { MisfitConstraints } from './misfit-constraints';
import type { CellVector, Operator, Span } from './operator';
import { QuasiNewton, type Preconditioner } from './quasi-newton';
import { addScaled, dot, norm } from './vectors';

export interface BoundedOptions {
  /** A list has one for each group. */
  readonly radius: number | ArrayLike<number>;
  /** On the norm of the dual's gradient, relative to the radius. */
  readonly tolerance: number;
  /** On |‖A x − b‖ − radius|, relative to the radius. */
  readonly misfitTolerance: number;
  readonly maxSteps: number;
  /** The operator is as it was in the last solve, and so is y, unless it is zero. The solve then starts from its Aᵀy and its Hessian. */
  readonly continues?: boolean;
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

export type WarmStart = Readonly<Record<string, Float64Array>>;

/** Used for an absent bound, since ∞ × 0 would put NaN in the sums. */
export const UNBOUNDED = 1e15;
const MAX_SEARCHES = 30;
/** The greatest ‖y‖ that a solve may start from, so that one solve after another cannot overflow 32 bits. */
const MAX_INITIAL_DUAL = 1e12;

export class BoundedLeastNorm {
  readonly variance: Float32Array;
  readonly centre: Float32Array;
  /** Unbounded until they are set. */
  readonly lower: Float32Array;
  readonly upper: Float32Array;
  readonly model: Float32Array;
  /** y. Each solve starts from it. */
  readonly dual: Float64Array;
  /** For the variances as they stand. */
  preconditioner?: Preconditioner;
  /** All that one solve leaves to the next. */
  readonly arrays: Readonly<Record<string, CellVector>>;
  /** Aᵀy, and Aᵀ times the search direction. */
  private readonly backProjection: Float32Array;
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
    [this.backProjection, this.change, this.variance, this.centre, this.lower, this.upper, this.model] = cellVectors;
    this.lower.fill(-UNBOUNDED);
    this.upper.fill(UNBOUNDED);
    const [backProjection, change, variance, centre, lower, upper] = cellVectors.map((vector) => vector.byteOffset);
    this.cells = [columns, backProjection, change, variance, centre, lower, upper];
    const dataVectors = Array.from({ length: 5 }, () => new Float64Array(rows));
    [this.dual, this.residual, this.gradient, this.lastGradient, this.direction] = dataVectors;
    this.stepLength = arena.array(Float32Array, 1);
    this.sums = arena.array(Float64Array, 2 * Math.ceil(columns / CELL_RUN));
    // Few, precise stations give the worst conditioning, and leave room for the longest L-BFGS history.
    this.memory = new QuasiNewton(arena, rows, Math.min(400, Math.max(24, Math.round(1.5e5 / rows))));
    this.arrays = { dual: this.dual, backProjection: this.backProjection, ...this.memory.arrays };
  }

  /** A copy of what it has learned, from which another solver with as many rows can start. */
  warmStart(): WarmStart {
    const arrays = { dual: this.dual, ...this.memory.arrays };
    return Object.fromEntries(Object.entries(arrays).map(([name, array]) => [name, array.slice()]));
  }

  startFrom(start: WarmStart): void {
    for (const [name, array] of Object.entries(start)) this.arrays[name].set(array);
    this.operator.applyTranspose(this.dual, this.backProjection);
  }

  solve({ radius, tolerance, misfitTolerance, maxSteps, continues }: BoundedOptions): BoundedOutcome {
    const { dual, residual, direction, gradient, lastGradient, memory } = this;
    const misfit = new MisfitConstraints(this.groups, typeof radius === 'number' ? [radius] : radius);
    const referenceFits = !(continues && this.rescale(misfit)) && !this.restart(misfit);
    let least = { maxRatio: Infinity, misfits: misfit.norms(residual) };
    for (let steps = 0; ; steps++) {
      if (misfit.updateSmoothing(dual)) this.setGradient(misfit);
      const [maxRatio, misfits] = [misfit.maxRatio(residual), misfit.norms(residual)];
      if (maxRatio < least.maxRatio) least = { maxRatio, misfits };
      const outcome = (stop: BoundedOutcome['stop']) => ({ stop, steps, misfits, leastMisfits: least.misfits });
      if (referenceFits || (Math.abs(maxRatio - 1) <= misfitTolerance && misfit.maxRatio(gradient) <= tolerance))
        return outcome('solved');
      if (steps % 4 === 3 && this.isInfeasible(misfit)) return outcome('infeasible');
      if (steps === maxSteps) return outcome('steps');

      memory.direction(gradient, misfit.support(dual) / dot(dual, dual), direction, this.preconditioner);
      this.operator.applyTranspose(direction, this.change);
      const size = this.search(misfit, dot(residual, direction));
      lastGradient.set(gradient);
      this.advance(size, misfit);
      memory.remember(direction, size, lastGradient, gradient);
    }
  }

  private isInfeasible(misfit: MisfitConstraints): boolean {
    this.arena.run('boundedSupport', this.sums.length / 2, ...this.cells, this.sums.byteOffset);
    return dot(this.b, this.dual) - misfit.support(this.dual) > this.total(0);
  }

  /** `restart` from the Aᵀy that is at hand. Returns false if y no longer descends. */
  private rescale(misfit: MisfitConstraints): boolean {
    const { dual, direction } = this;
    this.arena.run('boundedRewind', this.sums.length / 2, ...this.cells, this.sums.byteOffset);
    const residualSlope = this.total(0) - dot(this.b, dual);
    if (!(residualSlope + misfit.support(dual) < 0)) return false;
    direction.set(dual);
    dual.fill(0);
    const size = this.search(misfit, residualSlope);
    // The Hessian is in proportion to the variances, and y in inverse proportion.
    this.memory.scale(size);
    this.advance(size, misfit);
    return true;
  }

  /**
   * Warm start: keeps the direction of y if it still descends, and finds its best length for the current variances.
   * Returns false if the reference model (y = 0) already fits.
   */
  private restart(misfit: MisfitConstraints): boolean {
    const { dual, direction, residual } = this;
    direction.set(dual);
    dual.fill(0);
    this.backProjection.fill(0);
    this.advance(0, misfit);
    if (misfit.maxRatio(residual) <= 1) return false;
    this.memory.forget();
    if (!(dot(residual, direction) + misfit.support(direction) < 0)) misfit.descend(residual, direction);
    this.operator.applyTranspose(direction, this.change);
    this.advance(this.search(misfit, dot(residual, direction)), misfit);
    return true;
  }

  private advance(size: number, misfit: MisfitConstraints): void {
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
    this.setGradient(misfit);
  }

  private setGradient(misfit: MisfitConstraints): void {
    this.gradient.set(this.residual);
    misfit.addGradient(this.dual, this.gradient);
  }

  /** Line search, by Newton's method within a bracket. It needs no operator products. */
  private search(misfit: MisfitConstraints, residualSlope: number): number {
    const misfitTermAt = misfit.along(this.dual, this.direction);
    const firstSlope = residualSlope + misfitTermAt(0).slope;
    // The dual of an infeasible problem is unbounded below, so one step may lengthen y only about tenfold.
    const longest = (10 * norm(this.dual) || MAX_INITIAL_DUAL) / norm(this.direction);
    let [low, high] = [0, Infinity];
    let size = Math.min(1, longest);
    for (let search = 0; search < MAX_SEARCHES; search++) {
      this.stepLength[0] = size;
      this.arena.run(
        'boundedSlope',
        this.sums.length / 2,
        ...this.cells,
        this.stepLength.byteOffset,
        this.sums.byteOffset,
      );
      const here = misfitTermAt(size);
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
