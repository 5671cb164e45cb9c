import { scaleThenAdd, zeros } from '../linalg/basis';
import { addScaled, dot, norm } from '../linalg/vectors';
import type { IterativeMethod } from './iteration';

/** Conjugate gradients on AᵀA x = Aᵀb (Del Corso, Menchi and Romani 2015, §4.1). */
export const cgnr: IterativeMethod = function* (operator, b) {
  const [x, gradient, direction] = zeros(3, operator.columns);
  const [r, product] = [b.slice(), new Float64Array(b.length)];
  for (let before = Infinity; ;) {
    operator.applyTranspose(r, gradient);
    const size = dot(gradient, gradient);
    if (size === 0) return;
    scaleThenAdd(direction, size / before, gradient);
    operator.apply(direction, product);
    const length = size / dot(product, product);
    addScaled(x, length, direction);
    addScaled(r, -length, product);
    before = size;
    yield { x, residual: norm(r) };
  }
};
