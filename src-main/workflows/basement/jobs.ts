import type { EngineCache } from '#main/runtime/engine-cache';
import type { PackedRun } from '#main/workflows/export/finished-run';
import { makeInput } from '#main/workflows/import/make-input';
import type { RunRequest } from '#main/workflows/run/invert-job';
import { coverOfRun } from './cover';
import { previewControl } from './read-control';
import { planStoredBasement } from './run';

export const BASEMENT_JOBS = {
  previewControl,
  forecastBasement: (request: RunRequest, engineCache: EngineCache) =>
    planStoredBasement(request, engineCache).forecast,
  coverRegions: ({ run, workingCrs }: { readonly run: PackedRun; readonly workingCrs?: string }) =>
    Promise.all(
      coverOfRun(run).map(async (request) => ({
        name: request.name,
        ...(await makeInput({ ...request, workingCrs })),
      })),
    ),
};
