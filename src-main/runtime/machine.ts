import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import type { Machine } from '#engine/run/plan';

/** The fraction of memory that a run may plan to use. A judgement: the rest is for the system and the window. */
const SHARE_OF_MEMORY = 0.75;

/** Electron ends a process whose arrays pass this. WebAssembly's memories do not count. */
const ELECTRON_ARRAY_BYTES = 8 * 2 ** 30;

export function thisMachine(): Machine {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const arrayBytes = process.versions.electron ? SHARE_OF_MEMORY * ELECTRON_ARRAY_BYTES : undefined;
  return { cores: availableParallelism(), memoryBytes: SHARE_OF_MEMORY * memory, arrayBytes };
}

/** The most resident memory that this process has had. */
export function peakMiB(): number {
  // On Linux, maxRSS starts at the size of the parent process.
  const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
  return Math.round(Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) / 1024);
}
