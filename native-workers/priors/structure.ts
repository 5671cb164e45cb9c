// Structural constraints: the orientation, smoothing lengths and faults.
import { InputError } from '#engine/base/input-error';
import { PROPERTIES } from '#engine/forward/fields/quantities';
import type { Mesh } from '#engine/geometry/mesh';
import { unitsOf, widestBounds, type Problem } from '#engine/problem/problem';
import type { PropertySettings } from '#engine/problem/settings';
import { cutsMesh } from './faults';
import { orientationAxes, anisotropyTensor } from './orientation';
import { Roughness, type RoughnessOptions } from './roughness';
import type { PriorSettings } from './settings';

export const STRUCTURE_SETTINGS = ['orientation', 'lengths', 'faults', 'rockTypes', 'units'] as const;
/**
 * Factors on the default length along the strike or plunge, down the dip and across. A judgement: 5 to 1 in a plane.
 */
const PLANAR = [2, 2, 0.4];
const LINEAR = [3, 1, 0.4];

/** `cells` is the method's default length, in widths of a core cell. */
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
  const { means = [], deviations = [] } = unitsOf(problem) ?? {};
  // The host's zero need not lie within the bounds, and a unit may lie a little beyond them.
  const slack = (row: number) => (rockTypes ? 0 : deviations[row]);
  const row = means.findIndex((mean, i) => mean && (mean < bounds[0] - slack(i) || mean > bounds[1] + slack(i)));
  if (row < 0) return;
  const { unit } = PROPERTIES[problem.property];
  const outside = `outside the bounds, ${bounds[0]} to ${bounds[1]} ${unit}`;
  throw new InputError(
    rockTypes
      ? `The rock type of ${means[row]} ${unit} lies ${outside}. Give contrasts with the host, not densities, or widen the bounds.`
      : `The contrast of ${problem.units!.rows[row].name}, ${means[row]} ${unit}, lies ${outside}. Widen the bounds, or leave them out.`,
  );
}

/** With no orientation, the lengths run east, north and down. */
export function roughnessFor(
  problem: Problem,
  { orientation, faults }: Pick<PriorSettings, 'orientation' | 'faults'>,
  lengths: readonly number[],
  zeroBeyond?: RoughnessOptions['zeroBeyond'],
) {
  const [strike, dip, plunge = 0] = orientation ?? [90, 0];
  const tensor = anisotropyTensor(orientationAxes([strike, dip, plunge], problem.domain.mesh), lengths);
  return new Roughness(problem.domain, { tensor, faults: faults ?? [], zeroBeyond });
}
