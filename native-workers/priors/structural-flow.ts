// Imposes an orientation, smoothing lengths and faults on a prior that has none. Smoothing alone would blur a model that
// is soft already. So each step smooths it along the structure and then gives the cells their former values again, in
// order of rank, which moves a body's contacts and keeps its contrast and volume. The data are fitted after each step.
import { meanDepthOf, relativeVolumes } from '#engine/geometry/domain';
import { cellAt } from '#engine/geometry/mesh';
import { ShiftedSolver } from '#engine/numerics/linalg/conjugate-gradients';
import type { Problem } from '#engine/problem/problem';
import type { Prior } from './prior';
import type { Roughness } from './roughness';
import type { PriorSettings } from './settings';
import { lengthsFor, roughnessFor } from './structure';

const STEPS = 3;
/** The default length, as a share of the bodies' mean depth. A longer one imposes more, and raises the model error. */
const LENGTH = 0.15;
/** Any smoothing also rounds a body off. This share of what isotropic smoothing would do is taken back. */
const ISOTROPIC_SHARE = 0.5;
const CG_TOLERANCE = 0.01;

const hasStructure = ({ orientation, lengths, faults }: PriorSettings) => Boolean(orientation ?? lengths ?? faults);

/** The iterations that it adds to its prior's. */
export const structuralIterations = (settings: PriorSettings) => (hasStructure(settings) ? STEPS - 1 : 0);

/** `values` are in rising order. */
function reshaped(model: Float32Array, roughness: Roughness, volumes: Float32Array, values: Float32Array) {
  const smoothed = model.slice();
  roughness.weights.set(volumes);
  const weighted = model.map((value, cell) => value * volumes[cell]);
  new ShiftedSolver(roughness, model.length).solve(volumes, weighted, smoothed, CG_TOLERANCE);
  const ranked = smoothed.toSorted();
  return smoothed.map((value) => values[cellAt(ranked, value)]);
}

export function withStructure(prior: Prior, problem: Problem, settings: PriorSettings): Prior {
  if (!hasStructure(settings)) return prior;
  const { domain } = problem;
  const [volumes, width] = [relativeVolumes(domain), Math.min(...domain.mesh.dx, ...domain.mesh.dy)];
  // The prior's last mean and variance, and the steps taken since.
  const [settled, settledVariance, steps] = [domain.count, domain.count, 1].map((length) => new Float32Array(length));
  return {
    arrays: { ...prior.arrays, settled, settledVariance, steps },
    expect(iteration, last, out) {
      if (steps[0] === 0) {
        const progress = prior.expect(iteration, last, out);
        if (progress < 1) return (progress * iteration) / (iteration + STEPS);
        settled.set(out.centre);
        settledVariance.set(out.variance);
      }
      const model = steps[0] === 0 ? settled : last;
      const usual = (LENGTH * meanDepthOf(domain, settled)) / width || 1;
      const lengths = lengthsFor(settings, domain.mesh, usual).map((length) => length / Math.sqrt(STEPS));
      const equal = lengths.map(() => Math.hypot(...lengths) / Math.sqrt(3));
      const values = settled.toSorted();
      const [structural, isotropic] = [
        roughnessFor(problem, settings, lengths),
        roughnessFor(problem, { orientation: null, faults: null }, equal),
      ].map((roughness) => reshaped(model, roughness, volumes, values));
      model.forEach(
        (value, cell) => (out.centre[cell] = structural[cell] - ISOTROPIC_SHARE * (isotropic[cell] - value)),
      );
      out.variance.set(settledVariance);
      return (iteration + 1) / (iteration + 1 + STEPS - ++steps[0]);
    },
  };
}
