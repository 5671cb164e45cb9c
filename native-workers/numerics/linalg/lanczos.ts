// The Lanczos three-term recurrences A·vₖ = above·vₖ₋₁ + diagonal·vₖ + below·vₖ₊₁, with unit vectors v and A square.
import { zeros } from './basis';
import type { Operator } from './operator';
import { addScaled, dot, norm, scale } from './vectors';

/** The next column overwrites its vectors. */
export interface TridiagonalColumn {
  readonly v: Float64Array;
  /** A·v */
  readonly product: Float64Array;
  readonly next: Float64Array;
  readonly above: number;
  readonly diagonal: number;
  readonly below: number;
}

/** Turns `before` into the next vector, and returns the length that it had. */
function advance(before: Float64Array, v: Float64Array, product: Float64Array, above: number, diagonal: number) {
  for (let i = 0; i < v.length; i++) before[i] = product[i] - diagonal * v[i] - above * before[i];
  const length = norm(before);
  if (!(length > Number.EPSILON * norm(product))) return 0;
  scale(before, 1 / length);
  return length;
}

/** For a symmetric operator. */
export function* lanczos(operator: Operator, start: Float64Array): Generator<TridiagonalColumn, void> {
  const product = new Float64Array(start.length);
  let [before, v] = zeros(2, start.length);
  addScaled(v, 1 / norm(start), start);
  for (let above = 0; ; [before, v] = [v, before]) {
    operator.apply(v, product);
    const diagonal = dot(v, product);
    const below = advance(before, v, product, above, diagonal);
    yield { v, product, next: before, above, diagonal, below };
    if (below === 0) return;
    above = below;
  }
}

/** Two sequences, each orthogonal to the other (Gazzola, Novati and Russo 2015, Algorithm 3). */
export function* nonsymmetricLanczos(operator: Operator, start: Float64Array): Generator<TridiagonalColumn, void> {
  const [product, leftProduct] = zeros(2, start.length);
  let [before, v, leftBefore, w] = zeros(4, start.length);
  for (const first of [v, w]) addScaled(first, 1 / norm(start), start);
  for (let [above, leftAbove, overlap] = [0, 0, 1]; ;) {
    operator.apply(v, product);
    const diagonal = dot(w, product) / overlap;
    const below = advance(before, v, product, above, diagonal);
    yield { v, product, next: before, above, diagonal, below };
    operator.applyTranspose(w, leftProduct);
    const leftBelow = advance(leftBefore, w, leftProduct, leftAbove, diagonal);
    [before, v, leftBefore, w] = [v, before, w, leftBefore];
    const ratio = dot(v, w) / overlap;
    if (below * leftBelow * ratio === 0) return;
    [above, leftAbove, overlap] = [leftBelow * ratio, below * ratio, overlap * ratio];
  }
}
