import type { Profile, ProfileFormat, SENT_AS } from '#main/contract/profile';
import type { EngineCache } from '#main/runtime/engine-cache';
import { openRun, type PackedRun } from '#main/workflows/export/finished-run';
import { makeInput } from '#main/workflows/import/make-input';
import type { Wish } from './proposal';
import type { StoredInputs, StoredProfile } from './stored';

const dataOf = async (stored: StoredProfile, engineCache: EngineCache) =>
  (await import('./stored')).storedData(stored, engineCache);

/** Each loads its code when first asked for, so that a worker which only inverts starts no slower. */
export const PROFILE_JOBS = {
  profileData: dataOf,

  async proposeProfile(request: StoredInputs & Wish, engineCache: EngineCache) {
    const [{ proposeProfile }, { numberedFiles }] = await Promise.all([import('./proposal'), import('./stored')]);
    return proposeProfile(numberedFiles(request), request, engineCache);
  },

  async fitProfile(stored: StoredProfile, engineCache: EngineCache) {
    const { fitted } = await import('./modelling');
    return fitted(stored.name, stored.profile, await dataOf(stored, engineCache), engineCache.poll).profile;
  },

  async traceProfile({ line, bodies, run }: Pick<Profile, 'line' | 'bodies'> & { readonly run: PackedRun }) {
    const { traceRun, withTraced } = await import('./trace');
    return withTraced(bodies, traceRun(line, openRun(run)), run.name);
  },

  async profileRegions(request: Pick<StoredProfile, 'name' | 'profile'> & { readonly as: (typeof SENT_AS)[number] }) {
    const regions = (await import('./solids')).regionsOf(request.name, request.profile, request.as);
    return Promise.all(regions.map(async (region) => ({ name: region.name, ...(await makeInput(region)) })));
  },

  async exportProfile(
    request: StoredProfile & { readonly format: ProfileFormat; readonly stem: string; readonly crs?: string },
    engineCache: EngineCache,
  ) {
    const [{ modelled }, { profileDownload }] = await Promise.all([import('./modelling'), import('./export')]);
    return profileDownload(modelled(request.name, request.profile, await dataOf(request, engineCache)), request);
  },
};
