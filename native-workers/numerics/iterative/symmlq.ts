import { lanczos } from '../linalg/lanczos';
import { rotation } from '../linalg/rotation';
import { norm } from '../linalg/vectors';
import type { IterativeMethod } from './iteration';

/**
 * The least error in A times each Krylov space of a symmetric operator, by an LQ factorization. An iterate's residual
 * is known only after the next product, so each is given one step late.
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
