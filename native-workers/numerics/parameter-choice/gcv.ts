// Generalized cross-validation on a projected problem, standard and weighted (Chung, Nagy and O'Leary 2008). It
// minimizes ρ/(k + 1 − ωT)² over α: ρ is the squared misfit, T the sum of the filter factors, k the size of the
// subspace, and ω a weight that is 1 for standard GCV.
import type { Projection } from '../linalg/spectrum';
import { filterSums, minimumOf, type ParameterChoice, type RuleContext } from './rule';

/** §5.3. */
export function gcvScore(projection: Projection, alpha: number, omega = 1): number {
  const { misfit, trace } = filterSums(projection, alpha);
  return misfit / (projection.dimension - omega * trace) ** 2;
}

export function gcv(projection: Projection, { floor }: Pick<RuleContext, 'floor'> = {}, omega = 1): ParameterChoice {
  return minimumOf((alpha) => gcvScore(projection, alpha, omega), projection, { floor, prefersInterior: !floor });
}

/** The ω that would put the minimum at the least singular value (§5.4), but at most 1. */
function weightFor(projection: Projection): number {
  const { sigma, coefficients, dimension } = projection;
  const least = sigma[sigma.length - 1];
  let [misfitSlope, traceSlope] = [0, 0];
  sigma.forEach((value, i) => {
    const total = value ** 2 + least ** 2;
    misfitSlope += (least * value * coefficients[i]) ** 2 / total ** 3;
    traceSlope += (value / total) ** 2;
  });
  const { misfit, trace } = filterSums(projection, least);
  return Math.min(1, (dimension * misfitSlope) / (misfitSlope * trace + misfit * traceSlope));
}

/** Uses the mean ω over the steps so far. A spectrum that was not built step by step gets standard GCV. */
export function adaptiveGcv(projection: Projection, context: RuleContext): ParameterChoice {
  const weights = context.earlier().map(weightFor);
  const mean = weights.reduce((sum, weight) => sum + weight) / weights.length;
  return gcv(projection, context, weights.length > 1 ? mean : 1);
}
