// All that a worker needs of a project's profile.
import type { ProjectFile } from '#main/app/store/project-file';
import type { Profile } from '#main/contract/profile';
import { componentsOf } from '#main/contract/survey-facts';
import { dataSettingsIn, errorsByUnit } from '#main/workflows/profile/settings';
import type { StoredInputs, StoredProfile } from '#main/workflows/profile/stored';
import { draftedItems, draftSettings } from './draft';
import { findDocument } from './items';

export function findProfile(project: ProjectFile, id: number) {
  const { name, data } = findDocument(project, id, 'profile');
  return { name, profile: data as Profile };
}

/** Those of `ids` that are still in the project, after the next run's terrain, which a survey's steps may need. */
export function inputsFor(project: ProjectFile, ids: readonly number[]): StoredInputs {
  const terrain = draftedItems(project).filter(({ data }) => data.kind === 'terrain');
  const all = project.inputs.list();
  const inputs = [...new Set([...terrain.map(({ id }) => id), ...ids])].flatMap((id) =>
    all.filter((one) => one.id === id),
  );
  return { inputs, arrays: project.arraysOf(inputs) };
}

export function storedProfile(project: ProjectFile, id: number): StoredProfile {
  const { name, profile } = findProfile(project, id);
  const drafted = draftedItems(project).filter(({ data }) => data.kind === 'survey');
  const shown = profile.surveys.map(({ input }) => input);
  const drilled = project.inputs.list().filter(({ data }) => data.kind === 'holes' || data.control?.role === 'wells');
  // In the next run's order, since a step may level a survey to those before it.
  const surveys = [...drafted.map((one) => one.id).filter((one) => shown.includes(one)), ...shown];
  const ids = [...surveys, ...(profile.terrain === null ? [] : [profile.terrain]), ...drilled.map((one) => one.id)];
  const settings = profile.settings
    ? dataSettingsIn(profile.settings)
    : errorsByUnit(
        dataSettingsIn(draftSettings(project)),
        drafted.flatMap(({ data }) => componentsOf(data)),
      );
  return { name, profile, settings, ...inputsFor(project, ids) };
}
