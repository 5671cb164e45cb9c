// Conjugate gradients (Hestenes and Stiefel 1952, doi:10.6028/jres.049.044) for A x = b, and on the two kinds of normal
// equations for a rectangular A. r = b − A x is the residual. Sections are of Del Corso, Menchi and Romani (2015).
import { scaleThenAdd, zeros } from '../linalg/basis';
import { addScaled, dot, norm } from '../linalg/vectors';
import type { IterativeMethod } from './iteration';

/** For a symmetric positive definite A (§3). */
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

/** On AᵀA x = Aᵀb (§4.1). */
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

/** On AAᵀ y = b, with x = Aᵀy (§4.1). */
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
