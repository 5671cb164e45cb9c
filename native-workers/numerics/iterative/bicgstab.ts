import { scaleThenAdd, zeros } from '../linalg/basis';
import { addScaled, dot, norm } from '../linalg/vectors';
import type { IterativeMethod } from './iteration';

/** Each step of BiCG is followed by one of least residual, which calms it. It needs no transpose. */
export const bicgstab: IterativeMethod = function* (operator, b) {
  const [x, product, smoothing, direction] = zeros(4, b.length);
  const r = b.slice();
  let [length, omega] = [0, 1];
  for (let before = 1, rho; omega !== 0 && (rho = dot(b, r)) !== 0; before = rho) {
    addScaled(direction, -omega, product);
    scaleThenAdd(direction, (rho / before) * (length / omega), r);
    operator.apply(direction, product);
    length = rho / dot(b, product);
    addScaled(x, length, direction);
    addScaled(r, -length, product);
    operator.apply(r, smoothing);
    omega = dot(smoothing, r) / dot(smoothing, smoothing) || 0;
    addScaled(x, omega, r);
    addScaled(r, -omega, smoothing);
    yield { x, residual: norm(r) };
  }
};
