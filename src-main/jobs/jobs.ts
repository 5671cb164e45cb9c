import { vacuum } from '../store/connection';
import { readBase } from './base-station';
import { CONSTRAINT_JOBS } from './constraint-jobs';
import { DELIVERY_JOBS } from './delivery-jobs';
import { followCorrection } from './correction-job';
import { importLayers } from './layer-job';
import { forwardOtherModel, importModel } from './other-model-job';
import { formerInput } from './own-choices';
import { packFiles } from './packing';
import { searchCrs } from './crs-catalogue';
import { exampleInputs } from './example-job';
import { importFile, previewImport, previewPositions } from './import-job';
import { readPositions } from './positions-table';
import { analysePrepared, showPreparation } from './prepare-job';
import { forecastRuns, runInversion, type RunEvent } from './invert-job';
import { storedRunFiles } from './run-files';
import { SOLVER_JOBS } from './solver-jobs';
import { TRUST_JOBS } from './trust-jobs';
import { CLUSTER_JOBS } from './cluster-jobs';
import { SIMULATION_JOBS } from './simulation-jobs';

/** All the work that is too heavy for the main process. */
export const JOBS = {
  preview: previewImport,
  import: importFile,
  formerInput,
  followCorrection,
  positions: readPositions,
  previewPositions,
  base: readBase,
  searchCrs,
  example: exampleInputs,
  preparation: showPreparation,
  analysis: analysePrepared,
  forecast: forecastRuns,
  invert: runInversion,
  runFiles: storedRunFiles,
  vacuum,
  packFiles,
  importLayers,
  importModel,
  forwardOtherModel,
  ...CONSTRAINT_JOBS,
  ...DELIVERY_JOBS,
  ...SIMULATION_JOBS,
  ...CLUSTER_JOBS,
  ...TRUST_JOBS,
  ...SOLVER_JOBS,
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
