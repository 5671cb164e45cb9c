import { isosurface, type Shell } from '../figures/isosurface';
import { windowOn } from '../figures/mesh-window';
import { bodiesOf, LISTED_BODIES } from './appraisal';
import type { FinishedRun } from './finished-run';

/** A closed surface for each of the largest bodies, and one for all the rest. */
export function namedShells(run: FinishedRun, cutOff: number, withPadding: boolean): (Shell & { name: string })[] {
  const whole = isosurface(windowOn(run.model.mesh, withPadding), run.model.values, cutOff);
  const { ranks, largest } = bodiesOf(run, cutOff);
  const names = [...largest(LISTED_BODIES).map(({ name }) => name), 'Smaller bodies'];
  const parts = names.map((name) => ({ name, positions: [] as number[], triangles: [] as number[] }));
  // No two bodies share a vertex.
  const renumbered = new Int32Array(whole.positions.length / 3).fill(-1);
  whole.triangles.forEach((vertex, at) => {
    const { positions, triangles } = parts[Math.min(ranks[whole.cells[Math.floor(at / 3)]], parts.length) - 1];
    if (renumbered[vertex] < 0)
      renumbered[vertex] = positions.push(...whole.positions.subarray(3 * vertex, 3 * vertex + 3)) / 3 - 1;
    triangles.push(renumbered[vertex]);
  });
  return parts
    .filter(({ triangles }) => triangles.length > 0)
    .map(({ name, positions, triangles }) => ({
      name,
      positions: Float64Array.from(positions),
      triangles: Uint32Array.from(triangles),
    }));
}
