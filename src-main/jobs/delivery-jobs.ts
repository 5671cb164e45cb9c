// Each loads its code when first asked for, so that a worker which only inverts starts no slower.
import type { PropertyName } from '../api/quantities';
import type { ExportRequest } from './export-job';
import { openRun, type PackedRun } from './open-run';
import type { ReportRequest } from './report-job';

export const DELIVERY_JOBS = {
  bodies: async ({ run, property }: { run: PackedRun; property?: PropertyName }) =>
    (await import('../delivery/appraisal')).appraise(openRun(run, property)),
  check: async (run: PackedRun) => (await import('../delivery/verdict')).findingsOn(openRun(run)),
  export: async (request: ExportRequest) => (await import('./export-job')).exportDownload(request),
  report: async (request: ReportRequest) => (await import('./report-job')).writeReport(request),
};
