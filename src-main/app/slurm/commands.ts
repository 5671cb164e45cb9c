// Slurm's own programs. They get their arguments directly, with no shell between.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { InputError } from '#engine/base/input-error';
import type { BatchFolder } from '#main/app/worker/slurm-task/batch-folder';
import type { Resources, SlurmOptions } from '#main/contract/cluster';
import { electronArguments, PACKAGE_ROOT } from '#main/runtime/installation';

/** One task of an array, as Slurm lists it. It forgets a task some minutes after its end. */
export interface SlurmJob {
  readonly name: string;
  readonly id: string;
  readonly task: number;
  readonly state: string;
  readonly reason: string;
}

const TIMEOUT_MS = 120_000;
const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)/;

export const isAlive = ({ state }: SlurmJob) => !ENDED.test(state);

export const hasSlurm = () =>
  (process.env.PATH ?? '').split(delimiter).some((folder) => folder && existsSync(join(folder, 'sbatch')));

export function requireSlurm(): void {
  if (!hasSlurm())
    throw new InputError(
      "Slurm's sbatch is not on this machine's path. Start Plumbline where you submit jobs, such as on a login node.",
    );
}

function run(program: string, args: readonly string[]): Promise<string> {
  requireSlurm();
  // A user's own filters for these programs would hide jobs, or ask a question.
  const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !/^(SQUEUE|SCANCEL)_/.test(key)));
  return new Promise((resolve, reject) =>
    execFile(program, args, { env, timeout: TIMEOUT_MS, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const output = stderr.replaceAll(`${program}: error: `, '').trim().split('\n').join('. ');
      reject(new Error(`${program}: ${output || (error.killed ? 'no answer' : (error.code ?? error.signal))}`));
    }),
  );
}

/** How a node starts Plumbline. */
function programOnNodes(): string[] {
  if (process.env.PLUMBLINE_SLURM_PROGRAM) return [process.env.PLUMBLINE_SLURM_PROGRAM];
  const words = process.versions.electron ? electronArguments('command') : [join(PACKAGE_ROOT, 'bin', 'plumbline.js')];
  return [process.execPath, ...words];
}

/** Ascending task numbers in the syntax of --array, such as 1-4,7. */
export function arrayIndices(numbers: readonly number[]): string {
  const starts = numbers.filter((number, i) => numbers[i - 1] !== number - 1);
  const ends = numbers.filter((number, i) => numbers[i + 1] !== number + 1);
  return starts.map((start, i) => (start === ends[i] ? start : `${start}-${ends[i]}`)).join(',');
}

/** Returns the array's id. */
export async function submitArray(
  folder: BatchFolder,
  numbers: readonly number[],
  { partition, account }: SlurmOptions,
  { minutes, mebibytes, cores }: Resources,
): Promise<string> {
  const output = await run('sbatch', [
    '--parsable',
    `--job-name=${folder.jobName}`,
    `--array=${arrayIndices(numbers.toSorted((a, b) => a - b))}`,
    `--chdir=${folder.path}`,
    // Slurm reads this as a pattern, in which % begins a field.
    `--output=${join(folder.path.replaceAll('%', '%%'), folder.logName('%a'))}`,
    '--nodes=1',
    '--ntasks=1',
    `--cpus-per-task=${cores}`,
    `--time=${minutes}`,
    `--mem=${mebibytes}M`,
    ...(partition ? [`--partition=${partition}`] : []),
    ...(account ? [`--account=${account}`] : []),
    await folder.writeScript(),
    ...programOnNodes(),
    'task',
    folder.path,
  ]);
  return /^\d+/m.exec(output)?.[0] ?? '';
}

export function readJobs(listing: string): SlurmJob[] {
  return listing.split('\n').flatMap((line) => {
    const [name, id, state, ...reason] = line.trim().split('|');
    const task = /^\d+_(\d+)$/.exec(id)?.[1];
    return task && state ? [{ name, id, task: Number(task), state, reason: reason.join('|') }] : [];
  });
}

/** By name, since Slurm uses an id again in time, and an array may have been sent without its id being stored. */
export async function listJobs(names: readonly string[]): Promise<SlurmJob[]> {
  const filters = ['--all', '--states=all', `--name=${[...new Set(names)].join(',')}`];
  return readJobs(await run('squeue', ['--noheader', '--array', ...filters, '--format=%j|%i|%T|%r']));
}

export async function cancelJobs(jobs: readonly SlurmJob[]): Promise<void> {
  // Pending jobs are cancelled first, or they would start as the running ones end.
  const ids = jobs
    .toSorted((a, b) => Number(b.state === 'PENDING') - Number(a.state === 'PENDING'))
    .map(({ id }) => id);
  if (ids.length > 0) await run('scancel', ['--quiet', ...ids]);
}
