// LSQR and Craig's method (Paige and Saunders 1982, doi:10.1145/355984.355989), on the Golub–Kahan bidiagonalization of
// A from b. α and β are the bidiagonal entries, and ρ and φ those of its QR factorization.
import { scaleThenAdd } from '../linalg/basis';
import { Bidiagonalization } from '../linalg/bidiagonalization';
import { addScaled, dot, rotation } from '../linalg/vectors';
import type { IterativeMethod } from './iteration';

/** min ‖A x − b‖² + damping²‖x‖² over each subspace. */
export const lsqr: IterativeMethod = function* (operator, b, { damping = 0, window = 0 } = {}) {
  const process = new Bidiagonalization(operator, b, { window, precision: Number.EPSILON });
  const x = new Float64Array(operator.columns);
  let alpha = process.nextAlpha();
  const direction = process.v.slice();
  let [rhoBar, phiBar] = [alpha, process.length];
  let [dampedAway, squaredNorm, squaredInverse] = [0, 0, 0];
  while (alpha > 0) {
    const beta = process.nextBeta();
    squaredNorm += alpha ** 2 + beta ** 2 + damping ** 2;
    alpha = process.nextAlpha();

    const [dampCos, dampSin, rhoHat] = rotation(rhoBar, damping);
    dampedAway += (dampSin * phiBar) ** 2;
    const [cos, sin, rho] = rotation(rhoHat, beta);
    const phi = cos * dampCos * phiBar;
    [rhoBar, phiBar] = [-cos * alpha, sin * dampCos * phiBar];

    squaredInverse += dot(direction, direction) / rho ** 2;
    addScaled(x, phi / rho, direction);
    scaleThenAdd(direction, (-sin * alpha) / rho, process.v);
    const estimates = {
      gradient: Math.abs(alpha * sin * phi),
      norm: Math.sqrt(squaredNorm),
      condition: Math.sqrt(squaredNorm * squaredInverse),
    };
    yield { x, residual: Math.sqrt(phiBar ** 2 + dampedAway), estimates };
  }
};

/** For a consistent A x = b: minimizes the error ‖x − x*‖ over each subspace. */
export const craig: IterativeMethod = function* (operator, b, { window = 0 } = {}) {
  const process = new Bidiagonalization(operator, b, { window, precision: Number.EPSILON });
  const x = new Float64Array(operator.columns);
  for (let left = process.length, alpha; (alpha = process.nextAlpha()) > 0;) {
    addScaled(x, left / alpha, process.v);
    left *= -process.nextBeta() / alpha;
    yield { x, residual: Math.abs(left) };
  }
};
