import { scaleThenAdd, zeros } from '../linalg/basis';
import { addScaled, dot, norm } from '../linalg/vectors';
import type { IterativeMethod } from './iteration';

/** Conjugate gradients on AAᵀ y = b, with x = Aᵀy (Del Corso, Menchi and Romani 2015, §4.1). */
export const cgne: IterativeMethod = function* (operator, b) {
  const [x, gradient, direction] = zeros(3, operator.columns);
  const [r, product] = [b.slice(), new Float64Array(b.length)];
  for (let before = Infinity, size; (size = dot(r, r)) > 0; before = size) {
    operator.applyTranspose(r, gradient);
    scaleThenAdd(direction, size / before, gradient);
    operator.apply(direction, product);
    const length = size / dot(direction, direction);
    addScaled(x, length, direction);
    addScaled(r, -length, product);
    yield { x, residual: norm(r) };
  }
};
