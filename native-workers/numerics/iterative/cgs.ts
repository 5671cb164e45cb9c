import { zeros } from '../linalg/basis';
import { addScaled, dot, norm } from '../linalg/vectors';
import type { IterativeMethod } from './iteration';

/** Conjugate gradients squared: BiCG's polynomial applied twice, with no transpose. */
export const cgs: IterativeMethod = function* (operator, b) {
  const [x, product, direction, u, q] = zeros(5, b.length);
  const r = b.slice();
  for (let before = Infinity, rho; (rho = dot(b, r)) !== 0; before = rho) {
    for (let i = 0, kept = rho / before; i < x.length; i++) {
      u[i] = r[i] + kept * q[i];
      direction[i] = u[i] + kept * (q[i] + kept * direction[i]);
    }
    operator.apply(direction, product);
    const length = rho / dot(b, product);
    for (let i = 0; i < x.length; i++) u[i] += q[i] = u[i] - length * product[i];
    operator.apply(u, product);
    addScaled(x, length, u);
    addScaled(r, -length, product);
    yield { x, residual: norm(r) };
  }
};
