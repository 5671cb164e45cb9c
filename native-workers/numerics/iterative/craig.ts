import { Bidiagonalization } from '../linalg/bidiagonalization';
import { addScaled } from '../linalg/vectors';
import type { IterativeMethod } from './iteration';

/** Craig's method: the least error in each Golub–Kahan subspace. Its residual is a multiple of the latest u. */
export const craig: IterativeMethod = function* (operator, b, { window = 0 } = {}) {
  const process = new Bidiagonalization(operator, b, { window, precision: Number.EPSILON });
  const x = new Float64Array(operator.columns);
  for (let left = process.length, alpha; (alpha = process.nextAlpha()) > 0;) {
    addScaled(x, left / alpha, process.v);
    left *= -process.nextBeta() / alpha;
    yield { x, residual: Math.abs(left) };
  }
};
