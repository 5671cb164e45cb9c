import { scaleThenAdd, zeros } from '../linalg/basis';
import { addScaled, dot, norm } from '../linalg/vectors';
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
