import type { DepthChoices } from '#engine/depths/index';
import type { BodyShape } from '#engine/geometry/simple-body';
import { grouped } from '#engine/run/settings';
import type { FittedBody } from '#main/contract/depths';
import type { EngineCache } from '#main/runtime/engine-cache';
import { makeInput } from '#main/workflows/import/make-input';
import { inputsOf, runLabTool, type RunRequest } from '#main/workflows/run/invert-job';
import type { FindingExport } from './export';
import { bodyDocument, depthsDocument } from './documents';

/** Each loads its code when first asked for, so that a worker which only inverts starts no slower. */
export const DEPTH_JOBS = {
  async findDepths({ choices, ...request }: RunRequest & { readonly choices: DepthChoices }, engineCache: EngineCache) {
    const { findDepths } = await import('#engine/depths/index');
    const context = { pool: engineCache.pool, poll: engineCache.poll, stage() {} };
    return depthsDocument(
      choices,
      findDepths(inputsOf(request, engineCache), grouped(request.settings).data, choices, context),
    );
  },

  async fitBody({ shape, ...request }: RunRequest & { readonly shape: BodyShape }, engineCache: EngineCache) {
    const { fitted } = await runLabTool({ ...request, name: 'fit-body', options: { shape } }, engineCache, () => {});
    return bodyDocument(fitted!);
  },

  async bodyRegion(
    { name, fitted, isFixed, ...request }: RunRequest & { name: string; fitted: FittedBody; isFixed: boolean },
    engineCache: EngineCache,
  ) {
    const run = { inputs: inputsOf(request, engineCache), settings: grouped(request.settings) };
    const { region, bytes } = (await import('./export')).regionOf(fitted, run, { title: name }, isFixed);
    return makeInput({ kind: 'region', name, region, file: { name: 'body.obj', bytes } });
  },

  exportFinding: async (request: FindingExport) => (await import('./export')).findingDownload(request),
};
