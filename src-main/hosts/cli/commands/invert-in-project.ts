import { blindTestRun } from '#main/app/services/constraints';
import { findRun } from '#main/app/services/items';
import { storedRun } from '#main/app/services/results';
import { recordRuns } from '#main/app/services/runs';
import { testableHoles } from '#main/contract/hole-tests';
import type { RunResult, Settings, Summary } from '#main/contract/records';
import { fileWarnings, type Files } from '#main/workflows/run/run-files';
import { importRequests } from '#main/workflows/run-file/import-requests';
import type { RunFiles } from '#main/workflows/run-file/run-file';
import type { WriteResult } from '../files/result-folder';
import { printPlan } from '../output';
import { withSession } from '../with-session';

export function invertInProject(
  path: string,
  files: RunFiles,
  settings: Settings,
  { claim, blindTest }: InvertOptions,
): Promise<Finished> {
  return withSession(async (session) => {
    const requests = await importRequests(files);
    const write = claim?.();
    const { ids, forecasts } = await recordRuns(session, path, requests, [{ settings, detail: '' }]);
    const printed = printPlan(forecasts[0]);
    await session.queue.add(ids);
    const { name, status, failure } = findRun(session.project, ids[0]);
    if (status !== 'done') throw new Error(`${name} failed: ${failure}`);
    for (const hole of blindTest ? testableHoles(storedRun(session.project, ids[0]).result.holes) : [])
      await blindTestRun(session, ids[0], hole);
    const run = storedRun(session.project, ids[0]);
    const written = write ? await session.fileWorker.run('runFiles', run) : {};
    const warnings = [...run.summary.warnings, ...(write ? fileWarnings(run.result.mesh) : [])];
    const summary = { ...run.summary, warnings };
    return { result: run.result, summary, printed, files: written, workerMiB: run.summary.peakMiB, write };
  });
}

export interface Finished {
  readonly result: Pick<RunResult, 'settings' | 'holes' | 'trust'>;
  readonly summary: Summary;
  /** The notes and warnings that were printed before the run. */
  readonly printed: readonly string[];
  readonly files: Files;
  /** The peak memory of any other process that worked on it. */
  readonly workerMiB: number;
  readonly write?: WriteResult;
}

export interface InvertOptions {
  /** Claims the result's folder, if one is wanted. To be called once the inputs have been read. */
  readonly claim?: () => WriteResult;
  readonly blindTest: boolean;
}
