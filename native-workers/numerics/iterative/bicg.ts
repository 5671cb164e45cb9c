import { scaleThenAdd, zeros } from '../linalg/basis';
import { addScaled, dot, norm } from '../linalg/vectors';
import type { IterativeMethod } from './iteration';

/** Biconjugate gradients, for any square operator. Its residual may rise and fall. */
export const bicg: IterativeMethod = function* (operator, b) {
  const [x, product, direction, leftDirection] = zeros(4, b.length);
  const [r, leftR] = [b.slice(), b.slice()];
  for (let before = Infinity, rho; (rho = dot(leftR, r)) !== 0; before = rho) {
    scaleThenAdd(direction, rho / before, r);
    scaleThenAdd(leftDirection, rho / before, leftR);
    operator.apply(direction, product);
    const length = rho / dot(leftDirection, product);
    addScaled(x, length, direction);
    addScaled(r, -length, product);
    yield { x, residual: norm(r) };
    operator.applyTranspose(leftDirection, product);
    addScaled(leftR, -length, product);
  }
};
