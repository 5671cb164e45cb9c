import { addProfile, saveProfile } from '#main/app/services/profiles';
import type { Profile } from '#main/contract/profile';
import type { InputRequest } from '#main/workflows/import/make-input';
import { recordWithInputs } from '../record-with-inputs';
import { withSession } from '../with-session';

/** `profile` knows each of `requests` by its place among them, counted from 1. */
export const recordProfile = (path: string, name: string, requests: readonly InputRequest[], profile: Profile) =>
  recordWithInputs(path, `Add ${name}`, 'this profile', requests, (project, set, ids) => {
    const surveys = profile.surveys.map((one) => ({ ...one, input: ids[one.input - 1] }));
    addProfile(project, set, { ...profile, surveys, terrain: profile.terrain && ids[profile.terrain - 1] }, name);
  });

export const updateProfile = (path: string, id: number, profile: Profile) =>
  withSession(async (session) => {
    session.open(path);
    saveProfile(session.project, id, 'Change a profile by a command', profile);
  });
