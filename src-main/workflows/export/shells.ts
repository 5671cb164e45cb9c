import { bodyLevels } from '#engine/appraisal/ranking';
import { isosurface, type Shell } from '#main/figures/isosurface';
import { windowOn } from '#main/figures/mesh-window';
import { bodiesOf, LISTED_BODIES } from './appraisal';
import type { FinishedRun } from './finished-run';
import { rankedBodies } from './ranked-bodies';

/** A closed surface for each of the main bodies, and one for all the rest. With no cut-off, they have the run's own. */
export function namedShells(
  run: FinishedRun,
  cutOff: number | undefined,
  withPadding: boolean,
): (Shell & { name: string })[] {
  const window = windowOn(run.model.mesh, withPadding);
  const levels = cutOff === undefined ? bodyLevels(run.model.values, rankedBodies(run)) : run.model.values;
  const wholes = (cutOff === undefined ? [1, -1] : [cutOff]).map((level) => isosurface(window, levels, level));
  const { ranks, largest } = bodiesOf(run, cutOff);
  const names = [...largest(LISTED_BODIES).map(({ name }) => name), 'Smaller bodies'];
  const parts = names.map((name) => ({ name, positions: [] as number[], triangles: [] as number[] }));
  for (const whole of wholes) {
    // No two bodies share a vertex.
    const renumbered = new Int32Array(whole.positions.length / 3).fill(-1);
    whole.triangles.forEach((vertex, at) => {
      const { positions, triangles } = parts[Math.min(ranks[whole.cells[Math.floor(at / 3)]], parts.length) - 1];
      if (renumbered[vertex] < 0)
        renumbered[vertex] = positions.push(...whole.positions.subarray(3 * vertex, 3 * vertex + 3)) / 3 - 1;
      triangles.push(renumbered[vertex]);
    });
  }
  return parts
    .filter(({ triangles }) => triangles.length > 0)
    .map(({ name, positions, triangles }) => ({
      name,
      positions: Float64Array.from(positions),
      triangles: Uint32Array.from(triangles),
    }));
}
