// The L-curve and Regińska's rule, which choose α from the squared misfit ρ and the squared model norm η, with no noise
// level (Gazzola, Novati and Russo 2015, §5.3 and 5.4).
import type { Projection } from '../linalg/spectrum';
import { filterSums, minimumOf, type ParameterChoice, type RuleContext } from './rule';

/** Of ln η against ln ρ, from dρ = −t·dη with t = α². It is positive at the corner. */
function curvatureAt(projection: Projection, alpha: number): number {
  const { sigma, coefficients } = projection;
  const { misfit, size } = filterSums(projection, alpha);
  const t = alpha * alpha;
  const sizeSlope =
    -2 * sigma.reduce((sum, value, i) => sum + (value * coefficients[i]) ** 2 / (value ** 2 + t) ** 3, 0);
  const slope = -misfit / (t * size);
  const slopeChange = (t * t * size * sizeSlope + misfit * size + t * misfit * sizeSlope) / (t * size) ** 2;
  return slopeChange / ((-t * sizeSlope) / misfit) / (1 + slope * slope) ** 1.5;
}

export function lCurve(projection: Projection, { floor }: RuleContext): ParameterChoice {
  const score = (alpha: number) => curvatureAt(projection, alpha);
  return { ...minimumOf((alpha) => -score(alpha), projection, { floor }), score };
}

/** Minimizes ρ·η. That can fall again as α goes to zero, so an interior minimum is preferred. */
export function reginska(projection: Projection, { floor }: RuleContext): ParameterChoice {
  const product = (alpha: number) => {
    const { misfit, size } = filterSums(projection, alpha);
    return misfit * size;
  };
  return minimumOf(product, projection, { floor, prefersInterior: true });
}
