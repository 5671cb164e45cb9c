import { InputError } from '../../native-workers/input-error';
import { SETTING_FIELDS } from '../../native-workers/inversion/setting-fields';
import type { Argument } from '../api/contract';
import type { Draft, RunInput } from '../api/records';
import type { Setter } from '../store/edits';
import type { ProjectFile } from '../store/project-file';

export function setDraft(set: Setter, draft: Draft): void {
  set('project', 1, { draft: JSON.stringify(draft) });
}

export function updateDraft(project: ProjectFile, { inputs, settings = {} }: Argument<'draft.update'>): void {
  const { draft } = project;
  const field = SETTING_FIELDS.find(({ key }) => key in settings);
  const label = field ? `Change ${field.label.toLowerCase()}` : 'Choose inputs';
  project.edit(label, (set) =>
    setDraft(set, { inputs: inputs ?? draft.inputs, settings: { ...draft.settings, ...settings } }),
  );
}

/** The inputs that the next run would use, as they are now. */
export function draftInputs(project: ProjectFile): RunInput[] {
  const all = project.inputs.list();
  const inputs = project.draft.inputs
    .flatMap((id) => all.filter((input) => input.id === id))
    .map(({ id, name, data }) => ({ id, name, data }));
  if (!inputs.some(({ data }) => data.kind === 'survey'))
    throw new InputError('There is no survey to invert. Import one, or choose one.');
  return inputs;
}
