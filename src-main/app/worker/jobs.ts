import { vacuum } from '#main/app/store/connection';
import type { PropertyName } from '#main/contract/quantities';
import { readRockUnits } from '#main/formats/holes/rock-units';
import { searchCrs } from '#main/geodesy/crs-catalogue';
import type { EngineCache } from '#main/runtime/engine-cache';
import { packFiles } from '#main/runtime/packing';
import { companionPaths } from '#main/runtime/source-files';
import { BASEMENT_JOBS } from '#main/workflows/basement/jobs';
import { performRun } from '#main/workflows/basement/run';
import { DEPTH_JOBS } from '#main/workflows/depths/jobs';
import type * as Drilling from '#main/workflows/export/drilling-job';
import type { ExportRequest } from '#main/workflows/export/export-job';
import { openRun, type PackedRun } from '#main/workflows/export/finished-run';
import { followCorrection } from '#main/workflows/import/correction-job';
import { importFile, previewImport, previewPositions } from '#main/workflows/import/import-job';
import { importLayers } from '#main/workflows/import/layer-job';
import { formerInput } from '#main/workflows/import/own-choices';
import { readPositions } from '#main/workflows/import/positions-table';
import { rockSamplesOf, unitsFromLogs } from '#main/workflows/inputs/logged-units';
import { analysePrepared, showPreparation } from '#main/workflows/inputs/prepare-job';
import { PROFILE_JOBS } from '#main/workflows/profile/jobs';
import { readBase } from '#main/workflows/read/base-station';
import type { ProfileReportRequest, ReportRequest } from '#main/workflows/report/report-job';
import { CONSTRAINT_JOBS } from '#main/workflows/run/constraint-jobs';
import { forecastRuns, runLabTool, type RunEvent } from '#main/workflows/run/invert-job';
import { forwardOtherModel, importModel } from '#main/workflows/run/other-model-job';
import { storedRunFiles } from '#main/workflows/run/run-files';
import { SIMULATION_JOBS } from '#main/workflows/simulate/simulation-jobs';
import { CLUSTER_JOBS } from './slurm-task/cluster-jobs';

type Request<Name extends keyof typeof Drilling> = Parameters<(typeof Drilling)[Name]>[0];

/** All the work that is too heavy for the main process. */
export const JOBS = {
  companionPaths,
  preview: previewImport,
  import: importFile,
  formerInput,
  followCorrection,
  positions: readPositions,
  previewPositions,
  base: readBase,
  searchCrs,
  preparation: showPreparation,
  analysis: analysePrepared,
  forecast: forecastRuns,
  invert: performRun,
  runFiles: storedRunFiles,
  vacuum,
  packFiles,
  importLayers,
  importModel,
  forwardOtherModel,
  readRockUnits,
  unitsFromLogs,
  rockSamples: rockSamplesOf,
  ...CONSTRAINT_JOBS,
  ...BASEMENT_JOBS,
  ...PROFILE_JOBS,
  ...DEPTH_JOBS,
  // These load their code when first asked for, so that a worker which only inverts starts no slower.
  bodies: async ({ run, property }: { run: PackedRun; property?: PropertyName }) =>
    (await import('#main/workflows/export/bodies')).appraise(openRun(run, property)),
  check: async (run: PackedRun) => (await import('#main/workflows/export/verdict')).findingsOn(openRun(run)),
  export: async (request: ExportRequest) => (await import('#main/workflows/export/export-job')).exportDownload(request),
  report: async (request: ReportRequest | ProfileReportRequest, engineCache: EngineCache) =>
    (await import('#main/workflows/report/report-job')).writeReport(request, engineCache),
  ...SIMULATION_JOBS,
  ...CLUSTER_JOBS,
  groundCollars: async (request: Request<'groundCollars'>, engineCache: EngineCache) =>
    (await import('#main/workflows/export/drilling-job')).groundCollars(request, engineCache),
  suggestHole: async (request: Request<'suggest'>, engineCache: EngineCache) =>
    (await import('#main/workflows/export/drilling-job')).suggest(request, engineCache),
  exportHoles: async (request: Request<'holeDownload'>) =>
    (await import('#main/workflows/export/drilling-job')).holeDownload(request),
  tool: runLabTool,
};

export type JobName = keyof typeof JOBS;
export type JobArgument<N extends JobName> = Parameters<(typeof JOBS)[N]>[0];
export type JobResult<N extends JobName> = Awaited<ReturnType<(typeof JOBS)[N]>>;

export type ToWorker =
  { readonly type: 'job'; readonly name: JobName; readonly argument: unknown } | { readonly type: 'cancel' };

export type FromWorker =
  | { readonly type: 'event'; readonly event: RunEvent }
  | { readonly type: 'done'; readonly value: unknown; readonly idleBytes: number }
  | { readonly type: 'failed'; readonly message: string; readonly isInputError: boolean; readonly idleBytes: number };
