// Golub–Kahan bidiagonalization, A·Vₖ = Uₖ₊₁·B, with u in the data space, v in the model space and B lower bidiagonal.
// The reorthogonalization and the breakdown test follow Plešinger (2006).
import { orthogonalize } from './basis';
import type { Operator } from './operator';
import { addScaled, norm, scale } from './vectors';

export interface BidiagonalOptions {
  /** How many of the latest data-space vectors each new one is made orthogonal to, and so are stored. Default: all. */
  readonly window?: number;
  /** Treats the model-space vectors alike. With more cells than stations, the data space is enough. */
  readonly bothSides?: boolean;
  /** A new vector this much shorter than the first is rounding error. The default suits single-precision products. */
  readonly precision?: number;
}

/** Why the recurrence ended: what it has found is then the core problem, which can be fitted exactly or cannot. */
export type Breakdown = 'compatible' | 'incompatible';

/** β₁u₁ = b, αₖvₖ = Aᵀuₖ − βₖvₖ₋₁ and βₖ₊₁uₖ₊₁ = Avₖ − αₖuₖ. */
export class Bidiagonalization {
  /** β₁, the length of the start. */
  readonly length: number;
  /** The bidiagonal matrix's entries in turn: α₁, β₂, α₂, β₃, … */
  readonly entries: number[] = [];
  /** The data-space vectors within the window. */
  readonly basis: Float64Array[] = [];
  /** The latest vectors. The next step overwrites them. */
  u: Float64Array;
  v: Float64Array;
  breakdown?: Breakdown;
  private readonly modelBasis: Float64Array[] = [];
  private readonly options: Required<BidiagonalOptions>;
  private spareU: Float64Array;
  private spareV: Float64Array;
  /** LSQR's cosine. It vanishes when all that is left of the start lies outside the range of A. */
  private cosine = 1;

  constructor(
    private readonly operator: Operator,
    start: Float64Array,
    { window = Infinity, bothSides = false, precision = 1e-6 }: BidiagonalOptions = {},
  ) {
    this.options = { window, bothSides, precision };
    [this.u, this.spareU] = [new Float64Array(operator.rows), new Float64Array(operator.rows)];
    [this.v, this.spareV] = [new Float64Array(operator.columns), new Float64Array(operator.columns)];
    this.length = norm(start);
    if (this.length === 0) this.breakdown = 'compatible';
    else addScaled(this.u, 1 / this.length, start);
    this.keep(this.u, this.basis);
  }

  get steps(): number {
    return this.entries.length >> 1;
  }

  /** One whole step. Returns false if there was none to take. */
  grow(): boolean {
    if (this.nextAlpha() === 0) return false;
    this.nextBeta();
    return true;
  }

  /** Makes the next v. Returns zero at a breakdown. */
  nextAlpha(): number {
    if (this.breakdown) return 0;
    const { entries, options } = this;
    this.operator.applyTranspose(this.u, this.spareV);
    addScaled(this.spareV, -(entries.at(-1) ?? 0), this.v);
    [this.v, this.spareV] = [this.spareV, this.v];
    const alpha = orthogonalize(this.v, this.modelBasis);
    if (!(alpha * this.cosine > options.precision * (entries[0] ?? 0))) {
      this.breakdown = 'incompatible';
      return 0;
    }
    scale(this.v, 1 / alpha);
    if (options.bothSides) this.keep(this.v, this.modelBasis);
    entries.push(alpha);
    return alpha;
  }

  /** Makes the next u. It must follow a `nextAlpha` that was not zero. */
  nextBeta(): number {
    const { entries } = this;
    const alpha = entries.at(-1)!;
    this.operator.apply(this.v, this.spareU);
    addScaled(this.spareU, -alpha, this.u);
    [this.u, this.spareU] = [this.spareU, this.u];
    const beta = orthogonalize(this.u, this.basis);
    entries.push(beta);
    if (beta <= this.options.precision * entries[0]) this.breakdown = 'compatible';
    else {
      scale(this.u, 1 / beta);
      this.keep(this.u, this.basis);
      this.cosine = (alpha * this.cosine) / Math.hypot(alpha * this.cosine, beta);
    }
    return beta;
  }

  private keep(vector: Float64Array, basis: Float64Array[]): void {
    if (this.options.window === 0) return;
    const copy = basis.length < this.options.window ? new Float64Array(vector.length) : basis.shift()!;
    copy.set(vector);
    basis.push(copy);
  }
}
