// What the user knows of the geology's grain: its orientation, its lengths and its faults.
import type { Mesh } from '../geometry/mesh';
import { InputError } from '../input-error';
import { ShiftedSolver } from '../linalg/conjugate-gradients';
import { relativeVolumes } from '../regularization/cell-measures';
import { fabricAxes, fabricTensor } from '../regularization/fabric';
import { cutsMesh } from '../regularization/faults';
import type { Prior } from '../regularization/prior';
import { Roughness } from '../regularization/roughness';
import type { Problem } from './problem';
import type { Settings } from './settings';

export const STRUCTURE_SETTINGS = ['orientation', 'lengths', 'faults', 'rockTypes'] as const;
/** What an orientation does to the usual length: along its line, down its plane, and across. */
const PLANAR = [2, 2, 0.4];
const LINEAR = [3, 1, 0.4];
const SMOOTHING_REDUCTION = 0.01;

/** `cells` is the method's usual length, in widths of a core cell. */
export function lengthsFor({ lengths, orientation }: Settings, { dx, dy }: Mesh, cells: number): readonly number[] {
  const factors = !orientation ? [1, 1, 1] : orientation[2] ? LINEAR : PLANAR;
  return lengths ?? factors.map((factor) => Number((factor * cells * Math.min(...dx, ...dy)).toPrecision(4)));
}

export function checkStructure({ faults, rockTypes }: Settings, { domain: { mesh }, bounds }: Problem): void {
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
export function roughnessFor(problem: Problem, { orientation, faults }: Settings, lengths: readonly number[], closed: boolean) {
  const [strike, dip, plunge = 0] = orientation ?? [90, 0];
  const tensor = fabricTensor(fabricAxes([strike, dip, plunge], problem.domain.mesh), lengths);
  return new Roughness(problem.domain, { tensor, faults: faults ?? [], closed });
}

/** Gives a prior that knows nothing of grain or faults the ones that were set, by smoothing what it expects. */
export function followingStructure(prior: Prior, problem: Problem, settings: Settings): Prior {
  if (!settings.orientation && !settings.lengths && !settings.faults) return prior;
  const roughness = roughnessFor(problem, settings, lengthsFor(settings, problem.domain.mesh, (globalThis as any).T?.len ?? 0.5), false);
  const volumes = relativeVolumes(problem.domain);
  const solver = new ShiftedSolver(roughness, volumes.length);
  const load = new Float32Array(volumes.length);
  roughness.weights.set(volumes);
  return {
    arrays: prior.arrays,
    expect(iteration, model, out) {
      const progress = prior.expect(iteration, model, out);
      for (let cell = 0; cell < load.length; cell++) load[cell] = volumes[cell] * out.centre[cell];
      solver.solve(volumes, load, out.centre, SMOOTHING_REDUCTION);
      return progress;
    },
  };
}
