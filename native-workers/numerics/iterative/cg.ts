import { scaleThenAdd, zeros } from '../linalg/basis';
import { addScaled, dot } from '../linalg/vectors';
import type { IterativeMethod } from './iteration';

/** Conjugate gradients, for a symmetric positive definite operator (Del Corso, Menchi and Romani 2015, §3). */
export const cg: IterativeMethod = function* (operator, b) {
  const [x, product] = zeros(2, b.length);
  const [r, direction] = [b.slice(), b.slice()];
  for (let size = dot(r, r); size > 0;) {
    operator.apply(direction, product);
    const length = size / dot(direction, product);
    addScaled(x, length, direction);
    addScaled(r, -length, product);
    const before = size;
    size = dot(r, r);
    scaleThenAdd(direction, size / before, r);
    yield { x, residual: Math.sqrt(size) };
  }
};
