// Damaged inputs for every parser. Each must give a result or a clear refusal, within the caps.
import { execFileSync, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { builtFile } from '#main/runtime/installation';
import { inScratch, printHeader, printRow } from './measure';

/** For one input. Seconds are the processor's, so a busy machine changes nothing. */
const CAP = { seconds: 5, mebibytes: 1024 };
/** The HDF5 library loops on some damage, until the product stops it after 20 s. */
const secondsFor = (target: string) => (['netCDF-4', 'geoh5'].includes(target) ? 25 : CAP.seconds);
const HUNG_AFTER_MS = 90_000;
const PROGRAM = builtFile('tools', 'fuzz.js');

interface Outcome {
  readonly isRead: boolean;
  readonly refusal?: string;
  readonly fault?: string;
  readonly seconds: number;
  readonly peakMiB: number;
}

export type Trial = Outcome & { readonly target: string; readonly seed: number };

function judged(trial: Trial): Trial {
  const { target, seed, isRead, refusal, seconds, peakMiB } = trial;
  if (peakMiB > CAP.mebibytes) return { ...trial, fault: `It took ${Math.round(peakMiB)} MiB.` };
  if (seconds > secondsFor(target)) return { ...trial, fault: `It took ${Math.round(seconds)} s.` };
  return seed === 0 && !isRead ? { ...trial, fault: `The whole input was refused: ${refusal}` } : trial;
}

/** The trials of one process, which end early with one that kills it, hangs it or swells it. */
async function trialsOf(cwd: string, targets: readonly string[], first: number, end: number): Promise<Trial[]> {
  const count = end - first;
  const args = [`--max-old-space-size=${CAP.mebibytes}`, PROGRAM, String(first), String(count), ...targets];
  const child = spawn(process.execPath, args, { cwd, stdio: ['ignore', 'pipe', 'ignore'] });
  const watchdog = setTimeout(() => child.kill('SIGKILL'), HUNG_AFTER_MS);
  const trials: Trial[] = [];
  const next = () => ({ target: targets[Math.floor(trials.length / count)], seed: first + (trials.length % count) });
  try {
    for await (const line of createInterface(child.stdout)) {
      if (!line.startsWith('FUZZ ')) continue;
      watchdog.refresh();
      const outcome = JSON.parse(line.slice(5)) as Outcome;
      trials.push(judged({ ...next(), ...outcome }));
      if (outcome.peakMiB > CAP.mebibytes) return trials;
    }
    const fault = child.killed ? 'It hung.' : 'It killed the process.';
    return next().target ? [...trials, { ...next(), isRead: false, fault, seconds: 0, peakMiB: 0 }] : trials;
  } finally {
    clearTimeout(watchdog);
    child.kill('SIGKILL');
  }
}

const allTargets = () => execFileSync(process.execPath, [PROGRAM], { encoding: 'utf8' }).trim().split('\n');

/** Seeds from 0 up to `seeds`, for each target. */
export async function fuzz(seeds: number, targets = allTargets()): Promise<Trial[]> {
  let trials: Trial[] = [];
  await inScratch(async (folder) => {
    while (trials.length < seeds * targets.length) {
      const [index, seed] = [Math.floor(trials.length / seeds), trials.length % seeds];
      trials = trials.concat(
        await trialsOf(folder, targets.slice(index, seed > 0 ? index + 1 : undefined), seed, seeds),
      );
    }
  });
  return trials;
}

export const faultsOf = (trials: readonly Trial[]) =>
  trials.flatMap(({ target, seed, fault }) => (fault ? `${target}, seed ${seed}: ${fault}` : []));

export async function benchFuzz(): Promise<void> {
  const trials = await fuzz(1000);
  const [read, faults] = [trials.filter(({ isRead, fault }) => isRead && !fault).length, faultsOf(trials)];
  const most = (key: 'seconds' | 'peakMiB') => trials.reduce((sofar, trial) => Math.max(sofar, trial[key]), 0);
  printHeader('Inputs', 'Read', 'Refused', 'Faults', 'Slowest, s', 'Peak MiB');
  const refused = trials.length - read - faults.length;
  printRow(trials.length, read, refused, faults.length, most('seconds').toFixed(1), Math.round(most('peakMiB')));
  for (const fault of faults) console.log(fault);
}
