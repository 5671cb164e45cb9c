import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { medianOf } from '#engine/base/statistics';
import type { Machine } from '#engine/run/plan';

/** The fraction of memory that a run may plan to use. A judgement: the rest is for the system and the window. */
const SHARE_OF_MEMORY = 0.75;

/** Electron ends a process whose arrays pass this. WebAssembly's memories do not count. */
const ELECTRON_ARRAY_BYTES = 8 * 2 ** 30;

/** What the work below takes on the machine that the estimates were fitted on, in milliseconds. */
const REFERENCE_MS = 1.8;
let measuredSlowness: number | undefined;

/** Times a few passes over arrays larger than a core's cache. It is measured once. */
function slowness(): number {
  const pass = (a: Float64Array, b: Float64Array) => {
    const started = performance.now();
    for (let i = 0; i < a.length; i++) a[i] = 0.5 * a[i] + Math.sqrt(b[i]) * b[a.length - 1 - i];
    return performance.now() - started;
  };
  if (measuredSlowness) return measuredSlowness;
  const [a, b] = [0, 1].map(() => new Float64Array(2 ** 20).fill(1));
  const times = Array.from({ length: 8 }, () => pass(a, b));
  return (measuredSlowness = medianOf(times.slice(3)) / REFERENCE_MS);
}

export function thisMachine(): Machine {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const arrayBytes = process.versions.electron ? SHARE_OF_MEMORY * ELECTRON_ARRAY_BYTES : undefined;
  return { cores: availableParallelism(), memoryBytes: SHARE_OF_MEMORY * memory, arrayBytes, slowness };
}

/** The most resident memory that this process has had. */
export function peakMiB(): number {
  // On Linux, maxRSS starts at the size of the parent process.
  const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
  return Math.round(Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) / 1024);
}
