import type { Pool } from './pool';

/** About a tenth of a second for each thread. */
const CORNERS_PER_SLICE = 8e6;

/** Cuts a long kernel run into short ones, between which a cancellation is noticed. */
export function inSlices(
  pool: Pool,
  taskCount: number,
  cornersPerTask: number,
  run: (first: number, count: number) => void,
): void {
  const size = pool.threads * Math.ceil(CORNERS_PER_SLICE / Math.max(1, cornersPerTask));
  for (let first = 0; first < taskCount; first += size) run(first, Math.min(size, taskCount - first));
}
