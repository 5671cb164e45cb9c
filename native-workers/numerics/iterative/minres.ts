import { lanczos } from '../linalg/lanczos';
import type { IterativeMethod } from './iteration';
import { tridiagonalLeastSquares } from './tridiagonal-least-squares';

/** The least residual in each Krylov space of a symmetric operator, which need not be definite. */
export const minres: IterativeMethod = (operator, b) => tridiagonalLeastSquares(lanczos(operator, b), b);
