import { nonsymmetricLanczos } from '../linalg/lanczos';
import type { IterativeMethod } from './iteration';
import { tridiagonalLeastSquares } from './tridiagonal-least-squares';

/** The quasi-minimal residual, for any square operator, without look-ahead. */
export const qmr: IterativeMethod = (operator, b) => tridiagonalLeastSquares(nonsymmetricLanczos(operator, b), b);
