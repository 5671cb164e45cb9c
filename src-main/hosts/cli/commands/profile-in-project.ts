import { InputError } from '#engine/base/input-error';
import { useInput } from '#main/app/services/draft';
import { addProfile, saveProfile } from '#main/app/services/profiles';
import { storedOnce } from '#main/app/services/runs';
import type { Profile } from '#main/contract/profile';
import { crsOf } from '#main/contract/records';
import { makeInput, type InputRequest } from '#main/workflows/import/make-input';
import { withSession } from '../with-session';

/** `profile` knows each of `requests` by its place among them, counted from 1. */
export async function recordProfile(path: string, name: string, requests: readonly InputRequest[], profile: Profile) {
  const imported: Awaited<ReturnType<typeof makeInput>>[] = [];
  for (const request of requests) imported.push(await makeInput({ ...request, workingCrs: crsOf(imported) }));
  await withSession(async (session) => {
    session.open(path, { create: true });
    const { project } = session;
    const [own, working] = [crsOf(imported), crsOf(project.inputs.list())];
    if (own && working && own !== working)
      throw new InputError(`${path} is in ${working}, and this profile is in ${own}. Convert its surveys (--to-crs).`);
    project.edit(`Add ${name}`, (set) => {
      const isNew = project.draft.inputs.length === 0;
      const ids = imported.map((file, i) => storedOnce(project, set, file, requests[i].name));
      imported.forEach(({ data: { kind } }, i) => isNew && kind !== 'control' && useInput(project, set, ids[i], kind));
      const surveys = profile.surveys.map((one) => ({ ...one, input: ids[one.input - 1] }));
      addProfile(project, set, { ...profile, surveys, terrain: profile.terrain && ids[profile.terrain - 1] }, name);
    });
  });
}

export const updateProfile = (path: string, id: number, profile: Profile) =>
  withSession(async (session) => {
    session.open(path);
    saveProfile(session.project, id, 'Change a profile by a command', profile);
  });
