// What the user knows of the geology's grain: its orientation, its lengths and its faults.
import { InputError } from '#engine/base/input-error';
import { relativeVolumes } from '#engine/geometry/cell-measures';
import type { Mesh } from '#engine/geometry/mesh';
import { ShiftedSolver } from '#engine/numerics/linalg/conjugate-gradients';
import { widestBounds, type Problem } from '#engine/problem/problem';
import type { PropertySettings } from '#engine/problem/settings';
import { fabricAxes, fabricTensor } from './fabric';
import { cutsMesh } from './faults';
import type { Prior } from './prior';
import { Roughness } from './roughness';
import type { PriorSettings } from './settings';

export const STRUCTURE_SETTINGS = ['orientation', 'lengths', 'faults', 'rockTypes'] as const;
/** What an orientation does to the usual length: along its line, down its plane, and across. */
const PLANAR = [2, 2, 0.4];
const LINEAR = [3, 1, 0.4];
/** The usual length of `followingStructure`. */
const FOLLOWING_CELLS = 0.4;
const SMOOTHING_REDUCTION = 0.01;

/** `cells` is the method's usual length, in widths of a core cell. */
export function lengthsFor(
  { lengths, orientation }: PriorSettings,
  { dx, dy }: Mesh,
  cells: number,
): readonly number[] {
  const factors = !orientation ? [1, 1, 1] : orientation[2] ? LINEAR : PLANAR;
  return lengths ?? factors.map((factor) => Number((factor * cells * Math.min(...dx, ...dy)).toPrecision(4)));
}

export function checkStructure({ faults, rockTypes }: PriorSettings & PropertySettings, problem: Problem): void {
  const [{ mesh }, bounds] = [problem.domain, widestBounds(problem)];
  const missed = faults?.findIndex((fault) => !cutsMesh(fault, mesh)) ?? -1;
  if (missed >= 0)
    throw new InputError(`Fault ${missed + 1} does not cut the mesh. Check that both use the same coordinates.`);
  const stray = rockTypes?.find((contrast) => contrast < bounds[0] || contrast > bounds[1]);
  if (stray !== undefined)
    throw new InputError(
      `The rock type ${stray} lies outside the bounds ${bounds[0]} to ${bounds[1]}. Give contrasts with the host, not densities, or widen the bounds.`,
    );
}

/** With no orientation, the lengths run east, north and down. */
export function roughnessFor(
  problem: Problem,
  { orientation, faults }: Pick<PriorSettings, 'orientation' | 'faults'>,
  lengths: readonly number[],
  closed: boolean,
) {
  const [strike, dip, plunge = 0] = orientation ?? [90, 0];
  const tensor = fabricTensor(fabricAxes([strike, dip, plunge], problem.domain.mesh), lengths);
  return new Roughness(problem.domain, { tensor, faults: faults ?? [], closed });
}

/**
 * Gives a prior that knows nothing of grain or faults the ones that were set. What it last expects is changed by the
 * difference between smoothing with them and without, which reshapes a body and does not blur it.
 */
export function followingStructure(prior: Prior, problem: Problem, settings: PriorSettings): Prior {
  if (!settings.orientation && !settings.lengths && !settings.faults) return prior;
  const lengths = lengthsFor(settings, problem.domain.mesh, FOLLOWING_CELLS);
  const even = lengths.map(() => Math.hypot(...lengths) / Math.sqrt(3));
  const volumes = relativeVolumes(problem.domain);
  const [following, plain] = [
    roughnessFor(problem, settings, lengths, false),
    roughnessFor(problem, { orientation: null, faults: null }, even, false),
  ].map((roughness) => {
    roughness.weights.set(volumes);
    return { solver: new ShiftedSolver(roughness, volumes.length), smoothed: new Float32Array(volumes.length) };
  });
  const load = new Float32Array(volumes.length);
  return {
    arrays: prior.arrays,
    expect(iteration, model, out) {
      const progress = prior.expect(iteration, model, out);
      if (progress < 1) return progress;
      const { centre } = out;
      for (let cell = 0; cell < load.length; cell++) load[cell] = volumes[cell] * centre[cell];
      for (const { solver, smoothed } of [following, plain]) {
        smoothed.set(centre);
        solver.solve(volumes, load, smoothed, SMOOTHING_REDUCTION);
      }
      for (let cell = 0; cell < load.length; cell++) centre[cell] += following.smoothed[cell] - plain.smoothed[cell];
      return progress;
    },
  };
}
