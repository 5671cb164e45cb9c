import { scaleThenAdd, zeros } from '../linalg/basis';
import { rotation } from '../linalg/rotation';
import { addScaled, dot, norm } from '../linalg/vectors';
import type { IterativeMethod } from './iteration';

/** Transpose-free QMR, which smooths the iterates of CGS. Each step here is half of one of those, and one product. */
export const tfqmr: IterativeMethod = function* (operator, b) {
  const [x, product, v, direction, image] = zeros(5, b.length);
  const [r, w, u] = [b.slice(), b.slice(), b.slice()];
  let [tau, rho, kept, carried] = [norm(b), dot(b, b), 0, 0];
  while (rho !== 0) {
    // v becomes A·u + kept·(A·u before + kept·v).
    scaleThenAdd(v, kept, product);
    operator.apply(u, product);
    scaleThenAdd(v, kept, product);
    const length = rho / dot(b, v);
    for (const isSecond of [false, true]) {
      if (isSecond) {
        addScaled(u, -length, v);
        operator.apply(u, product);
      }
      addScaled(w, -length, product);
      scaleThenAdd(direction, carried / length, u);
      scaleThenAdd(image, carried / length, product);
      const [cos, sin] = rotation(tau, norm(w));
      [tau, carried] = [tau * sin, sin * sin * length];
      addScaled(x, cos * cos * length, direction);
      addScaled(r, -cos * cos * length, image);
      yield { x, residual: norm(r) };
      if (tau === 0) return;
    }
    kept = dot(b, w) / rho;
    rho *= kept;
    scaleThenAdd(u, kept, w);
  }
};
