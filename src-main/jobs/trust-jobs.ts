// Each loads its code when first asked for, so that a worker which only inverts starts no slower.
import type * as Drilling from './drilling-job';
import type { Workbench } from './workbench';

type Request<Name extends keyof typeof Drilling> = Parameters<(typeof Drilling)[Name]>[0];

export const TRUST_JOBS = {
  groundCollars: async (request: Request<'groundCollars'>, workbench: Workbench) =>
    (await import('./drilling-job')).groundCollars(request, workbench),
  suggestHole: async (request: Request<'suggest'>, workbench: Workbench) =>
    (await import('./drilling-job')).suggest(request, workbench),
  exportHoles: async (request: Request<'holeDownload'>) => (await import('./drilling-job')).holeDownload(request),
};
