import { OperatorCache } from '#engine/forward/operators/cache';
import { invert } from '#engine/run/invert';
import { planRun } from '#engine/run/plan';
import { grouped, readSettings } from '#engine/run/settings';
import { startPool } from '#main/runtime/node-pool';

/** One thread, since test files run side by side. */
export const pool = startPool(1);
const cache = new OperatorCache(pool);

/** `problem` is that of the first property. */
export function plan(inputs, settings = {}, memoryBytes = 2 ** 33) {
  const planned = planRun(inputs, grouped(readSettings(settings)), { cores: 2, memoryBytes });
  return { ...planned, problem: planned.parts[0].problem };
}
export const run = (inputs, settings, observer?, checkpoint?) =>
  invert(cache, plan(inputs, settings), observer, checkpoint);

export const greatestDifference = (a, b) =>
  a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i]) || 0), 0);
