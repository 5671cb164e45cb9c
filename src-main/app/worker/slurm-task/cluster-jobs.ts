// The three parts of a run on a cluster: the submitter prepares it, each task does its share, and the submitter
// collects.
import { mkdirSync, rmSync } from 'node:fs';
import { InputError } from '#engine/base/input-error';
import type { Plan } from '#engine/run/plan';
import type { Resources } from '#main/contract/cluster';
import type { Settings } from '#main/contract/records';
import { EngineCache } from '#main/runtime/engine-cache';
import { withFileErrors } from '#main/runtime/errors';
import { VERSION } from '#main/runtime/installation';
import { thisMachine } from '#main/runtime/machine';
import { performRun, planStoredBasement } from '#main/workflows/basement/run';
import { inputsOf, type RunRequest } from '#main/workflows/run/invert-job';
import { completed, packProduct } from '#main/workflows/run/run-product';
import { planFor, studyFor } from '#main/workflows/run/studies/index';
import type { StudyContext } from '#main/workflows/run/studies/study';
import { BatchFolder } from './batch-folder';
import { DamagedFile, readTaskFile, writeTaskFile } from './task-files';

/** Runs of the same inputs, with a task for each, or else one run of many tasks: a `Study`, such as an appraisal. */
interface Runs extends Pick<RunRequest, 'inputs' | 'arrays'> {
  readonly variants: readonly Settings[];
}

interface Batch extends Runs {
  readonly version: string;
  readonly cores: number;
  readonly study?: { readonly shared: unknown; readonly seconds: number };
}

interface TaskResult {
  readonly value: unknown;
  readonly seconds: number;
}

/** Factors and floors on the estimate. A judgement: asking for too much delays a task, but too little wastes it. */
const MARGINS = { time: 5, leastMinutes: 10, memory: 2, addedMebibytes: 300 };

function stopwatch(): () => number {
  const started = performance.now();
  return () => (performance.now() - started) / 1000;
}

function resourcesFor(
  costs: readonly Pick<Plan['estimate'], 'seconds' | 'bytes'>[],
  variants: readonly Settings[],
): Resources {
  // A task has one thread unless the run sets more, so this undoes the speed-up of cores^0.7 that `planRun` assumes.
  const slowing = variants.some(({ threads }) => threads === null) ? thisMachine().cores ** 0.7 : 1;
  const most = (key: 'seconds' | 'bytes') => Math.max(...costs.map((cost) => cost[key]));
  return {
    cores: Math.max(...variants.map(({ threads }) => threads ?? 1)),
    minutes: Math.max(MARGINS.leastMinutes, Math.ceil((MARGINS.time * slowing * most('seconds')) / 60)),
    mebibytes: Math.ceil((MARGINS.memory * most('bytes')) / 2 ** 20) + MARGINS.addedMebibytes,
  };
}

function studyContext(runs: Runs, engineCache: EngineCache): StudyContext {
  const [inputs, settings] = [inputsOf(runs, engineCache), runs.variants[0]];
  return { inputs, settings, plan: planFor(inputs, settings), engineCache, observer: {}, advance() {} };
}

function prepareBatch({ folder, ...runs }: Runs & { readonly folder: string }, engineCache: EngineCache) {
  const { variants } = runs;
  if (folder.includes('\\'))
    throw new InputError(`Slurm cannot write to ${folder}, which has a backslash in its name.`);
  withFileErrors(folder, () => mkdirSync(folder, { recursive: true }));
  const seconds = stopwatch();
  const begun = studyFor(variants[0])?.begin(studyContext(runs, engineCache));
  const inputs = begun ? undefined : inputsOf(runs, engineCache);
  const planOf = (settings: Settings) =>
    settings.basement ? planStoredBasement({ ...runs, settings }, engineCache).plan : planFor(inputs!, settings);
  const resources = resourcesFor(begun ? [begun] : variants.map((settings) => planOf(settings).estimate), variants);
  const study = begun && { shared: begun.shared, seconds: seconds() };
  const batch: Batch = { ...runs, version: VERSION, cores: resources.cores, study };
  writeTaskFile(new BatchFolder(folder).batchFile, batch);
  return { tasks: begun?.tasks ?? variants.length, resources };
}

function readBatch(folder: BatchFolder): Batch {
  const batch = readTaskFile<Batch>(folder.batchFile);
  if (batch.version !== VERSION)
    throw new InputError(`${folder.path} was prepared by Plumbline ${batch.version}, and this is ${VERSION}.`);
  return batch;
}

/** Keeps to the cores that the task was given, however many its node has. */
class TaskEngineCache extends EngineCache {
  constructor(private readonly cores: number) {
    super();
  }

  override operators(threads?: number | null) {
    return super.operators(threads ?? this.cores);
  }
}

export function performTask(path: string, number: number): void {
  const [folder, seconds] = [new BatchFolder(path), stopwatch()];
  const batch = readBatch(folder);
  const { inputs, arrays, variants, study } = batch;
  if (!study && number > variants.length) throw new InputError(`${path} has no task ${number}.`);
  const engineCache = new TaskEngineCache(batch.cores);
  const value = study
    ? studyFor(variants[0])!.task(studyContext(batch, engineCache), study.shared, number - 1)
    : performRun({ inputs, arrays, settings: variants[number - 1] }, engineCache, () => {});
  writeTaskFile(folder.resultFile(number), { value, seconds: seconds() } satisfies TaskResult);
}

function readResult(path: string): TaskResult {
  try {
    return readTaskFile<TaskResult>(path);
  } catch (error) {
    // Without it, a retry does the task again.
    if (error instanceof DamagedFile) rmSync(path);
    throw error;
  }
}

/** A study's time is that of all its parts, added up. */
function collectRun(
  request: { readonly folder: string; readonly tasks: readonly number[] },
  engineCache: EngineCache,
): ReturnType<typeof performRun> {
  const [folder, seconds] = [new BatchFolder(request.folder), stopwatch()];
  const batch = readBatch(folder);
  if (!batch.study) return readResult(folder.resultFile(request.tasks[0])).value as ReturnType<typeof performRun>;
  let elsewhere = batch.study.seconds;
  function* results() {
    for (const task of request.tasks) {
      const result = readResult(folder.resultFile(task));
      elsewhere += result.seconds;
      yield result.value;
    }
  }
  const context = studyContext(batch, engineCache);
  const { product, summary } = studyFor(context.settings)!.combine(context, batch.study.shared, results());
  const importWarnings = batch.inputs.flatMap(({ data }) => data.inspection.warnings);
  return { ...packProduct(product), summary: completed(summary, elsewhere + seconds(), importWarnings) };
}

export const CLUSTER_JOBS = {
  findStudies: (variants: readonly Settings[]) => variants.map((settings) => studyFor(settings) !== undefined),
  prepareBatch,
  collectRun,
};
