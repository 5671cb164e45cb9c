// LSMR (Fong and Saunders 2011, doi:10.1137/10079687X), for min ‖A x − b‖² + damping²‖x‖². Each step minimizes ‖Aᵀr‖,
// with r = b − A x, over the Golub–Kahan subspace. The symbols are the paper's, and damping is its §8.2.
import { scaleThenAdd, zeros } from '../linalg/basis';
import { Bidiagonalization } from '../linalg/bidiagonalization';
import { addScaled, rotation } from '../linalg/vectors';
import type { IterativeMethod } from './iteration';

type Rotation = readonly [cos: number, sin: number];

/** ‖r‖ from the rotations alone, by a third factorization. */
function residualEstimator(length: number) {
  let [betaDotDot, betaDot, rhoDot, tauTilde, thetaTilde, lastZeta, dampedAway] = [length, 0, 1, 0, 0, 0, 0];
  return ([dampCos, dampSin]: Rotation, [cos, sin]: Rotation, thetaBar: number, rhoBar: number, zeta: number) => {
    dampedAway += (dampSin * betaDotDot) ** 2;
    const betaHat = cos * dampCos * betaDotDot;
    betaDotDot *= -sin * dampCos;
    const [cosTilde, sinTilde, rhoTilde] = rotation(rhoDot, thetaBar);
    tauTilde = (lastZeta - thetaTilde * tauTilde) / rhoTilde;
    [thetaTilde, rhoDot, lastZeta] = [sinTilde * rhoBar, cosTilde * rhoBar, zeta];
    betaDot = cosTilde * betaHat - sinTilde * betaDot;
    return Math.sqrt(dampedAway + (betaDot - (zeta - thetaTilde * tauTilde) / rhoDot) ** 2 + betaDotDot ** 2);
  };
}

export const lsmr: IterativeMethod = function* (operator, b, { damping = 0, window = 0 } = {}) {
  const process = new Bidiagonalization(operator, b, { window, precision: Number.EPSILON });
  const [x, hBar] = zeros(2, operator.columns);
  let alpha = process.nextAlpha();
  const h = process.v.slice();
  const residualAfter = residualEstimator(process.length);
  let [alphaBar, zetaBar, lastRho, lastRhoBar, cosBar, sinBar] = [alpha, alpha * process.length, 1, 1, 1, 0];
  let [squaredNorm, least, most] = [0, Infinity, 0];
  while (alpha > 0) {
    const beta = process.nextBeta();
    squaredNorm += alpha ** 2 + beta ** 2 + damping ** 2;
    alpha = process.nextAlpha();

    const [dampCos, dampSin, alphaHat] = rotation(alphaBar, damping);
    const [cos, sin, rho] = rotation(alphaHat, beta);
    const [theta, thetaBar] = [sin * alpha, sinBar * rho];
    alphaBar = cos * alpha;
    const [nextCos, nextSin, rhoBar] = rotation(cosBar * rho, theta);
    const zeta = nextCos * zetaBar;
    [cosBar, sinBar, zetaBar] = [nextCos, nextSin, -nextSin * zetaBar];

    scaleThenAdd(hBar, (-thetaBar * rho) / (lastRho * lastRhoBar), h);
    addScaled(x, zeta / (rho * rhoBar), hBar);
    scaleThenAdd(h, -theta / rho, process.v);
    [lastRho, lastRhoBar, least, most] = [rho, rhoBar, Math.min(least, rhoBar), Math.max(most, rhoBar)];
    yield {
      x,
      residual: residualAfter([dampCos, dampSin], [cos, sin], thetaBar, rhoBar, zeta),
      estimates: { gradient: Math.abs(zetaBar), norm: Math.sqrt(squaredNorm), condition: most / least },
    };
  }
};
