import { combine, orthogonalize, recombine, type Basis } from './basis';
import { CholeskyFactor, gramOfVectors } from './cholesky';
import { projectDense } from './jacobi-svd';
import type { Operator } from './operator';
import { times } from './operator-algebra';
import type { SmallProblem } from './spectrum';
import { addScaled, dot, norm, scale } from './vectors';

/**
 * Any set of model vectors Z, with the factors of A·Z = Q·R. A problem projected on it has the true misfit, however
 * the vectors were made (Gazzola, Novati and Russo 2015, eq. 3.4 and 4.7).
 */
export class Subspace {
  readonly vectors: Float64Array[] = [];
  /** Q */
  readonly images: Float64Array[] = [];
  /** The part of b outside the range of A·Z. */
  readonly rest: Float64Array;
  private triangle: Float64Array[] = [];
  /** Qᵀb */
  private coefficients: number[] = [];

  constructor(
    readonly operator: Operator,
    private readonly b: Float64Array = new Float64Array(operator.rows),
  ) {
    this.rest = b.slice();
  }

  get size(): number {
    return this.vectors.length;
  }

  /** Keeps z itself, and copies its product. Returns false if it adds nothing to what the subspace can fit. */
  add(z: Float64Array | undefined, product?: Float64Array): boolean {
    if (!z) return false;
    const image = product?.slice() ?? times(this.operator, z);
    const column = new Float64Array(this.size + 1);
    column[this.size] = orthogonalize(image, this.images, column);
    if (!(column[this.size] > 1e-13 * norm(column))) return false;
    scale(image, 1 / column[this.size]);
    this.vectors.push(z);
    this.images.push(image);
    this.triangle.push(column);
    this.projectOut(image);
    return true;
  }

  /** The first `size` columns of R. */
  columns(size = this.size): Float64Array[] {
    return this.triangle.slice(0, size).map((column) => new Float64Array(size).map((_, i) => column[i] ?? 0));
  }

  /** With `penalized`, the vectors L·z, it is min ‖AZy − b‖² + α²‖LZy‖². Without, the penalty is on y itself. */
  project(size = this.size, penalized?: Basis): SmallProblem {
    const columns = this.columns(size);
    const outside = this.coefficients.slice(size).reduce((sum, part) => sum + part * part, dot(this.rest, this.rest));
    const c = Float64Array.from(this.coefficients.slice(0, size));
    if (!penalized) return projectDense(columns, c, outside);
    const factor = new CholeskyFactor(gramOfVectors(penalized.slice(0, size)));
    const transpose = (vectors: Basis) => vectors.map((_, i) => Float64Array.from(vectors, (vector) => vector[i]));
    const problem = projectDense(transpose(transpose(columns).map((row) => factor.forward(row))), c, outside);
    return { ...problem, coordinates: (alpha, kept) => factor.backward(problem.coordinates(alpha, kept)) };
  }

  solution(y: Float64Array): Float64Array {
    return combine(this.vectors, y);
  }

  /** b − AZy, with no product. */
  residual(y: Float64Array): Float64Array {
    const left = combine(this.columns(), y).map((value, i) => this.coefficients[i] - value);
    const residual = combine(this.images, left);
    addScaled(residual, 1, this.rest);
    return residual;
  }

  /** Keeps only these independent combinations of the vectors, with no product. */
  compress(combinations: Basis): void {
    const columns = this.columns();
    const rotations: Float64Array[] = [];
    this.triangle = combinations.map((weights, i) => {
      const [rotated, column] = [combine(columns, weights), new Float64Array(i + 1)];
      column[i] = orthogonalize(rotated, rotations, column);
      scale(rotated, 1 / column[i]);
      rotations.push(rotated);
      return column;
    });
    recombine(this.vectors, combinations);
    recombine(this.images, rotations);
    this.coefficients = [];
    this.rest.set(this.b);
    for (const image of this.images) this.projectOut(image);
  }

  private projectOut(image: Float64Array): void {
    const part = dot(image, this.rest);
    this.coefficients.push(part);
    addScaled(this.rest, -part, image);
  }
}
