import { scaleThenAdd } from '../linalg/basis';
import { Bidiagonalization } from '../linalg/bidiagonalization';
import { addScaled, dot, rotation } from '../linalg/vectors';
import type { IterativeMethod } from './iteration';

/** Paige and Saunders' method: the least ‖r‖ in each Golub–Kahan subspace. */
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
