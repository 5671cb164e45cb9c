import { InputError } from '#engine/base/input-error';
import { blindTestRun } from '#main/app/services/constraints';
import { findRun } from '#main/app/services/items';
import { storedRun } from '#main/app/services/results';
import { forecast, forecastBasement, recordRuns } from '#main/app/services/runs';
import type { Session } from '#main/app/services/session';
import type { BasementForecast } from '#main/contract/basement';
import type { RunResult, Settings, Summary } from '#main/contract/records';
import type { InputRequest } from '#main/workflows/import/make-input';
import { fileWarnings, type Files } from '#main/workflows/run/run-files';
import { importRequests } from '#main/workflows/run-file/import-requests';
import type { RunFiles } from '#main/workflows/run-file/run-file';
import type { WriteResult } from '../files/result-folder';
import { blindTests, printPlan } from '../output';
import { withSession } from '../with-session';

async function finish({ project, queue }: Session, id: number): Promise<void> {
  await queue.add([id]);
  const { name, status, failure } = findRun(project, id);
  if (status !== 'done') throw new (queue.wasRefused(id) ? InputError : Error)(`${name} failed: ${failure}`);
}

export function basementInProject(
  path: string,
  requests: readonly InputRequest[],
  settings: Settings,
  planned: (forecast: BasementForecast) => void,
) {
  return withSession(async (session) => {
    const { ids, forecasts } = await recordRuns(
      session,
      path,
      requests,
      [{ settings, detail: 'basement' }],
      forecastBasement,
    );
    planned(forecasts);
    await finish(session, ids[0]);
    return storedRun(session.project, ids[0]);
  });
}

export function invertInProject(
  path: string,
  files: RunFiles,
  settings: Settings,
  { claim, blindTest }: InvertOptions,
): Promise<Finished> {
  return withSession(async (session) => {
    const requests = await importRequests(files);
    const write = claim?.();
    const { ids, forecasts } = await recordRuns(session, path, requests, [{ settings, detail: '' }], forecast);
    const printed = printPlan(forecasts[0], blindTest);
    await finish(session, ids[0]);
    for (const hole of blindTest ? blindTests(storedRun(session.project, ids[0]).result.holes) : [])
      await blindTestRun(session, ids[0], hole);
    const run = storedRun(session.project, ids[0]);
    const written = write ? await session.fileWorker.run('runFiles', run) : {};
    const warnings = [...run.summary.warnings, ...(write ? fileWarnings(run.result.mesh) : [])];
    const summary = { ...run.summary, warnings };
    return { result: run.result, summary, printed, files: written, workerMiB: run.summary.peakMiB, write };
  });
}

export interface Finished {
  readonly result: Pick<RunResult, 'settings' | 'holes' | 'trust' | 'units'>;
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
