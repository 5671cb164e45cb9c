// Solvers for A x = b on the Lanczos relation A·Vₖ = Vₖ₊₁·T, with T tridiagonal and x = Vₖ·y. MINRES and SYMMLQ are
// from Paige and Saunders (1975, doi:10.1137/0712047), and QMR follows Del Corso, Menchi and Romani (2015).
import { zeros } from '../linalg/basis';
import { lanczos, nonsymmetricLanczos, type TridiagonalColumn } from '../linalg/lanczos';
import { addScaled, norm, rotation } from '../linalg/vectors';
import type { IterativeMethod, Step } from './iteration';

/** Minimizes ‖b − A x‖ for a symmetric A, which need not be definite. */
export const minres: IterativeMethod = (operator, b) => tridiagonalLeastSquares(lanczos(operator, b), b);

/** The quasi-minimal residual, for any square operator, without look-ahead. */
export const qmr: IterativeMethod = (operator, b) => tridiagonalLeastSquares(nonsymmetricLanczos(operator, b), b);

/** min ‖T y − ‖b‖e₁‖, by Givens rotations. It reports the true residual, whether or not V is orthogonal. */
function* tridiagonalLeastSquares(columns: Iterable<TridiagonalColumn>, b: Float64Array): Generator<Step, void> {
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

/**
 * Minimizes the error over A times the Krylov space, for a symmetric A, by an LQ factorization. An iterate's residual
 * is known only after the next product, so each is yielded one step late.
 */
export const symmlq: IterativeMethod = function* (operator, b) {
  const x = new Float64Array(b.length);
  let open: Float64Array | undefined;
  let [oldCos, oldSin, deltaBar, zeta, carried] = [-1, 0, 0, 0, norm(b)];
  for (const { v, next, diagonal, below } of lanczos(operator, b)) {
    const left = carried - (oldCos * deltaBar + oldSin * diagonal) * zeta;
    carried = -oldSin * below * zeta;
    if (open) yield { x, residual: Math.hypot(left, carried) };
    open ??= v.slice();
    const [cos, sin, gamma] = rotation(oldSin * deltaBar - oldCos * diagonal, below);
    [deltaBar, zeta, oldCos, oldSin] = [-oldCos * below, left / gamma, cos, sin];
    for (let i = 0; i < x.length; i++) {
      x[i] += zeta * (cos * open[i] + sin * next[i]);
      open[i] = sin * open[i] - cos * next[i];
    }
    if (below === 0 && gamma > 0) yield { x, residual: 0 };
  }
};
