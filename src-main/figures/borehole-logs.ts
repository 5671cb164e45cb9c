import type { Points } from '#engine/geometry/points';
import type { Placement } from '#main/contract/quantities';

const MIN_STATIONS_IN_HOLE = 3;
/** A step along a hole is at least 30° from level. */
const MAX_OFFSET_PER_DEPTH = Math.sqrt(3);

/** Splits the stations, in the file's order, into sequences that each go steeply up or steeply down. */
function steepRuns({ x, y, z }: Points): number[][] {
  const stepTo = (i: number) => [Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]), z[i] - z[i - 1]];
  const runs: number[][] = [];
  let way = 0;
  for (let i = 0; i < x.length; i++) {
    const [aside, rise] = stepTo(i);
    const isSteep = aside <= MAX_OFFSET_PER_DEPTH * Math.abs(rise);
    if (isSteep && way * rise >= 0) {
      runs.at(-1)!.push(i);
      way = Math.sign(rise) || way;
      continue;
    }
    // A lone step is a jump between holes, and its end starts the next.
    const isJump = isSteep && runs.at(-1)!.length === 2;
    runs.push(isJump ? [runs.at(-1)!.pop()!, i] : [i]);
    way = isJump ? Math.sign(rise) : 0;
  }
  return runs;
}

/** Whether most stations are downhole, from their positions alone. Repeat readings at one station are not a hole. */
export function isDownHoles(points: Points): boolean {
  const holes = steepRuns(points).filter(
    (run) => run.length >= MIN_STATIONS_IN_HOLE && Math.abs(points.z[run[0]] - points.z[run.at(-1)!]) > 1,
  );
  return holes.flat().length > points.x.length / 2;
}

/** The stations of each hole from its top down, and the others. A borehole survey with no steep run is one hole. */
export function splitHoles(points: Points, placement?: Placement): { holes: number[][]; surface: number[] } {
  const { z } = points;
  const all = Array.from(z.keys());
  if (placement !== 'borehole') return { holes: [], surface: all };
  const runs = steepRuns(points);
  const holes = runs.filter((run) => run.length >= MIN_STATIONS_IN_HOLE);
  if (holes.length === 0) return { holes: [all], surface: [] };
  return {
    holes: holes.map((run) => (z[run[0]] < z[run.at(-1)!] ? run.toReversed() : run)),
    surface: runs.filter((run) => run.length < MIN_STATIONS_IN_HOLE).flat(),
  };
}

/** The same rows of each column. */
export const rowsOf = <T extends Points>(columns: T, rows: readonly number[]): T =>
  rows.length === columns.x.length && rows.every((row, at) => row === at)
    ? columns
    : (Object.fromEntries(
        Object.entries(columns).map(([key, values]: [string, Float64Array | undefined]) => [
          key,
          values && Float64Array.from(rows, (row) => values[row]),
        ]),
      ) as unknown as T);
