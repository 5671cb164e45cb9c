// Generalized Golub–Kahan bidiagonalization (Chung and Saibaba 2016, arXiv:1607.03943, Algorithm 1), for
// min ‖A m − d‖² + α² mᵀQ⁻¹m
// with A and d divided by the data's standard deviations, and Q the prior covariance, which is never inverted.
// A·Q·V = U·B, with B lower bidiagonal, U orthonormal, and V orthonormal in the inner product of Q. Only U is stored,
// since V = Aᵀ·U·L⁻ᵀ with L the square part of B. So a model is m = Q·Aᵀ·y for a data-space vector y, its dual.
import { combine } from '../linalg/basis';
import { projectBidiagonal } from '../linalg/golub-kahan';
import type { CellVector, Operator } from '../linalg/operator';
import { times, transposeTimes } from '../linalg/operator-algebra';
import { tridiagonalEigen } from '../linalg/tridiagonal-eigen';
import { addScaled, dot, norm, scale } from '../linalg/vectors';

export interface GaussianProblem {
  readonly operator: Operator;
  readonly covariance: Covariance;
}

/** Operator products are in single precision, so a new vector this much shorter than the first is rounding error. */
const BREAKDOWN = 1e-6;

/** Q·Aᵀ·y */
export function modelOf({ operator, covariance }: GaussianProblem, dual: Float64Array): Float64Array {
  const model = transposeTimes(operator, dual);
  covariance.apply(model, model);
  return model;
}

/** A·m */
export const imageOf = ({ operator }: Pick<GaussianProblem, 'operator'>, model: Float64Array) => times(operator, model);

export class GeneralizedGolubKahan {
  /** After k steps each has k + 1 entries. */
  private readonly alphas: number[] = [];
  private readonly betas: number[] = [];
  private readonly basis: Float64Array[] = [];
  private v: Float64Array;
  private qv: Float64Array;
  /** LSQR's cosine. It vanishes when all that is left of the data lies outside the range of A. */
  private cosine = 1;

  constructor(
    private readonly prior: GaussianProblem,
    data: Float64Array,
  ) {
    [this.v, this.qv] = [new Float64Array(prior.operator.columns), new Float64Array(prior.operator.columns)];
    this.append(data.slice(), 0);
  }

  get steps(): number {
    return this.basis.length - 1;
  }

  get isExhausted(): boolean {
    return !(this.alphas[this.steps] * this.cosine > BREAKDOWN * this.alphas[0]) || this.steps >= this.basis[0].length;
  }

  growTo(steps: number): this {
    while (this.steps < steps && !this.isExhausted) {
      const u = imageOf(this.prior, this.qv);
      const alpha = this.alphas[this.steps];
      addScaled(u, -alpha, this.basis[this.steps]);
      for (let pass = 0; pass < 2; pass++) for (const earlier of this.basis) addScaled(u, -dot(earlier, u), earlier);
      this.cosine = (alpha * this.cosine) / Math.hypot(alpha * this.cosine, norm(u));
      this.append(u, BREAKDOWN * this.alphas[0]);
    }
    return this;
  }

  private append(u: Float64Array, threshold: number): void {
    const beta = norm(u);
    scale(u, beta > threshold ? 1 / beta : 0);
    const next = this.qv;
    this.prior.operator.applyTranspose(u, next);
    if (beta > threshold) addScaled(next, -beta, this.v);
    [this.v, this.qv] = [next, this.v];
    this.prior.covariance.apply(this.v, this.qv);
    const alpha = Math.sqrt(Math.max(0, dot(this.v, this.qv)));
    for (const vector of [this.v, this.qv]) scale(vector, alpha > 0 ? 1 / alpha : 0);
    this.basis.push(u);
    this.betas.push(beta);
    this.alphas.push(alpha);
  }

  /** The projected spectrum, for choosing α. */
  spectrum(steps = this.steps) {
    const entries = this.alphas.slice(0, steps).flatMap((alpha, i) => [alpha, this.betas[i + 1]]);
    return projectBidiagonal(entries, this.betas[0]);
  }

  /** The problem as projected so far. Its coordinates run along the Ritz vectors, those of BᵀB, in no order. */
  projected() {
    const { alphas, betas, basis, steps } = this;
    const eigen = tridiagonalEigen(
      Array.from({ length: steps }, (_, i) => alphas[i] ** 2 + betas[i + 1] ** 2),
      Array.from({ length: Math.max(0, steps - 1) }, (_, i) => alphas[i + 1] * betas[i + 1]),
    );
    const rotated = (place: number, value: number) => {
      const vector = new Float64Array(steps);
      vector[place] = value;
      eigen.toEigen(vector);
      return vector;
    };
    const unrotated = (coordinates: Float64Array) => {
      const z = coordinates.slice();
      eigen.fromEigen(z);
      return z;
    };
    const values = eigen.values.map((value) => Math.max(value, 0));
    const [gradient, last] = [rotated(0, alphas[0] * betas[0]), rotated(steps - 1, alphas[steps] * betas[steps])];

    return {
      /** The squares of B's singular values. */
      values,
      /** Aᵀ·data. */
      gradient,

      /** gen-LSQR (equation 23), whose filter is σ²/(σ² + α²). */
      lsqr: (alpha: number) => gradient.map((part, i) => part / (values[i] + alpha ** 2)),

      /** gen-LSMR (equation 24) with λ = α², so that its filter σ⁴/(σ⁴ + λ²) halves at the same σ. */
      lsmr(alpha: number) {
        const divided = (vector: Float64Array) => vector.map((part, i) => part / (values[i] ** 2 + alpha ** 4));
        const [solution, correction] = [divided(gradient.map((part, i) => part * values[i])), divided(last)];
        addScaled(solution, -dot(last, solution) / (1 + dot(last, correction)), correction);
        return solution;
      },

      /** The norm of the objective's gradient at a gen-LSQR solution, which is zero at convergence. */
      shortfall: (coordinates: Float64Array) => Math.abs(dot(last, coordinates)),

      dualOf(coordinates: Float64Array): Float64Array {
        const z = unrotated(coordinates);
        for (let i = steps - 1; i >= 0; i--) z[i] = (z[i] - betas[i + 1] * (z[i + 1] ?? 0)) / alphas[i];
        return combine(basis, z);
      },

      /** d − A·m */
      residualOf(coordinates: Float64Array): Float64Array {
        const z = unrotated(coordinates);
        const weights = alphas
          .slice(0, steps + 1)
          .map((alpha, i) => (i === 0 ? betas[0] : -betas[i] * z[i - 1]) - alpha * (z[i] ?? 0));
        return combine(basis, weights);
      },

      /** Vᵀ·m, from the predicted data A·m. */
      coordinatesOf(image: Float64Array): Float64Array {
        const z = new Float64Array(steps);
        for (let i = 0; i < steps; i++) z[i] = (dot(basis[i], image) - betas[i] * (z[i - 1] ?? 0)) / alphas[i];
        eigen.toEigen(z);
        return z;
      },
    };
  }
}

export type Projected = ReturnType<GeneralizedGolubKahan['projected']>;

export interface Covariance {
  apply(x: CellVector, out: Float64Array): void;
}
