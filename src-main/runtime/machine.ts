import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import type { Machine } from '#engine/run/plan';

/** The fraction of memory that a run may plan to use. A judgement: the rest is for the system and the window. */
const SHARE_OF_MEMORY = 0.75;

export function thisMachine(): Machine {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return { cores: availableParallelism(), memoryBytes: SHARE_OF_MEMORY * memory };
}

/** The most resident memory that this process has had. */
export function peakMiB(): number {
  // On Linux, maxRSS starts at the size of the parent process.
  const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
  return Math.round(Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) / 1024);
}
