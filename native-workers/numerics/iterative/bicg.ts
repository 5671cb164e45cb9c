// Biconjugate gradient methods for A x = b, with A square and not symmetric (Del Corso, Menchi and Romani 2015).
// r = b − A x is the residual, and ρ its product with the shadow residual. Only BiCG itself needs Aᵀ.
import { scaleThenAdd, zeros } from '../linalg/basis';
import { addScaled, dot, norm, rotation } from '../linalg/vectors';
import type { IterativeMethod } from './iteration';

/** BiCG. Its residual norm is not monotonic. */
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

/** Conjugate gradients squared: BiCG's polynomial applied twice, with no transpose. */
export const cgs: IterativeMethod = function* (operator, b) {
  const [x, product, direction, u, q] = zeros(5, b.length);
  const r = b.slice();
  for (let before = Infinity, rho; (rho = dot(b, r)) !== 0; before = rho) {
    for (let i = 0, beta = rho / before; i < x.length; i++) {
      u[i] = r[i] + beta * q[i];
      direction[i] = u[i] + beta * (q[i] + beta * direction[i]);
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

/** Bi-CGSTAB (van der Vorst 1992, doi:10.1137/0913035): a minimal-residual step follows each of BiCG's. */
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

/** Transpose-free QMR, which smooths the iterates of CGS. Each step here is half of one of those, and one product. */
export const tfqmr: IterativeMethod = function* (operator, b) {
  const [x, product, v, direction, image] = zeros(5, b.length);
  const [r, w, u] = [b.slice(), b.slice(), b.slice()];
  let [tau, rho, beta, carried] = [norm(b), dot(b, b), 0, 0];
  while (rho !== 0) {
    // v becomes A·u + kept·(A·u before + kept·v).
    scaleThenAdd(v, beta, product);
    operator.apply(u, product);
    scaleThenAdd(v, beta, product);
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
    beta = dot(b, w) / rho;
    rho *= beta;
    scaleThenAdd(u, beta, w);
  }
};
