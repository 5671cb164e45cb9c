import { zeros } from '../linalg/basis';
import type { TridiagonalColumn } from '../linalg/lanczos';
import { rotation } from '../linalg/rotation';
import { addScaled, norm } from '../linalg/vectors';
import type { Step } from './iteration';

/** x = V·y for the y of least ‖T y − ‖b‖e₁‖, by rotations. The residual is the true one, whether V is orthogonal or not. */
export function* tridiagonalLeastSquares(columns: Iterable<TridiagonalColumn>, b: Float64Array): Generator<Step, void> {
  const [x, r] = [new Float64Array(b.length), b.slice()];
  let [older, old, olderImage, oldImage] = zeros(4, b.length);
  let [olderCos, olderSin, oldCos, oldSin, left] = [1, 0, 1, 0, norm(b)];
  for (const { v, product, above, diagonal, below } of columns) {
    const far = olderSin * above;
    const near = oldCos * olderCos * above + oldSin * diagonal;
    const [cos, sin, pivot] = rotation(oldCos * diagonal - oldSin * olderCos * above, below);
    for (let i = 0; i < x.length; i++) {
      older[i] = (v[i] - near * old[i] - far * older[i]) / pivot;
      olderImage[i] = (product[i] - near * oldImage[i] - far * olderImage[i]) / pivot;
    }
    [older, old, olderImage, oldImage] = [old, older, oldImage, olderImage];
    addScaled(x, cos * left, old);
    addScaled(r, -cos * left, oldImage);
    [olderCos, olderSin, oldCos, oldSin, left] = [oldCos, oldSin, cos, sin, -sin * left];
    yield { x, residual: norm(r) };
  }
}
