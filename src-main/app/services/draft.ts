// The next run, as the form has it: its inputs and settings.
import { InputError } from '#engine/base/input-error';
import { readSettings, SETTING_FIELDS } from '#engine/run/settings';
import type { Setter } from '#main/app/store/edits';
import type { ProjectFile } from '#main/app/store/project-file';
import { withoutAppraisals } from '#main/contract/appraisals';
import { isConstraint } from '#main/contract/constraints';
import type { Argument } from '#main/contract/contract';
import type { InputKind } from '#main/contract/imports';
import { COMPONENTS } from '#main/contract/quantities';
import type { Draft, InputItem, RunInput, SettingField, Settings } from '#main/contract/records';
import { suitsSurveys } from '#main/contract/survey-facts';
import { BASEMENT_FIELDS, readBasementSettings, sharedAmong } from '#main/workflows/basement/settings';
import type { RunRequest } from '#main/workflows/run/invert-job';
import type { Session } from './session';
import { expandSweep } from './sweep';

export function setDraft(set: Setter, draft: Draft): void {
  set('project', 1, { draft: JSON.stringify(draft) });
}

export function updateDraft(project: ProjectFile, { inputs, settings = {} }: Argument<'draft.update'>): void {
  const { draft } = project;
  const field = SETTING_FIELDS.find(({ key }) => key in settings);
  const label = field ? `Change ${field.label.toLowerCase()}` : 'Choose inputs';
  project.edit(label, (set) =>
    setDraft(set, { ...draft, inputs: inputs ?? draft.inputs, settings: { ...draft.settings, ...settings } }),
  );
}

/**
 * Puts a new input in the next run. Constraints and control accumulate, and a gravity and a magnetic survey go together.
 * Any other input replaces those of its kind. With control, the next run is for basement.
 */
export function useInput(project: ProjectFile, set: Setter, id: number, kind: InputKind): void {
  const { draft } = project;
  const inputs = new Map(project.inputs.list().map((input) => [input.id, input.data]));
  const sensed = (input: number) => COMPONENTS[inputs.get(input)?.component ?? 'gz'].property;
  const isTable = (input: number) => inputs.get(input)?.control?.role === 'contrasts';
  const isReplaced = (other: number) =>
    kind === 'control'
      ? isTable(id) && isTable(other)
      : !isConstraint(kind) && inputs.get(other)!.kind === kind && sensed(other) === sensed(id);
  const others = draft.inputs.filter((other) => inputs.has(other) && !isReplaced(other));
  // Later constraints override earlier ones, so measured holes stay after drawn regions.
  const firstHoles =
    isConstraint(kind) && kind !== 'holes' ? others.findIndex((other) => inputs.get(other)!.kind === 'holes') : -1;
  setDraft(set, {
    ...draft,
    inputs: others.toSpliced(firstHoles < 0 ? others.length : firstHoles, 0, id),
    ...(kind === 'control' && { seeksBasement: true }),
  });
}

/**
 * For a survey that becomes terrain, or the reverse. If that leaves its old role empty, the latest other input fills
 * it.
 */
export function useInNewRole(project: ProjectFile, set: Setter, id: number, kind: InputKind): void {
  const wasUsed = project.draft.inputs.includes(id);
  useInput(project, set, id, kind);
  const left = project.inputs.list().filter(({ data }) => data.kind === (kind === 'survey' ? 'terrain' : 'survey'));
  const latest = left.at(-1);
  if (wasUsed && latest && !left.some((input) => project.draft.inputs.includes(input.id)))
    useInput(project, set, latest.id, latest.data.kind);
}

/** The form's settings, without those that it hides because they are for other kinds of survey. */
export function draftSettings(project: ProjectFile): Draft['settings'] {
  const { settings } = project.draft;
  const used = draftedItems(project);
  const hidden = SETTING_FIELDS.filter((field) => !suitsSurveys(field, used));
  return Object.fromEntries(Object.entries(settings).filter(([key]) => !hidden.some((field) => field.key === key)));
}

/** The form's inputs that are still in the project, in the form's order. */
export function draftedItems(project: ProjectFile): InputItem[] {
  const all = project.inputs.list();
  return project.draft.inputs.flatMap((id) => all.filter((input) => input.id === id));
}

/** The kinds of input that a run with these settings uses. */
function uses(kind: InputKind, { basement }: Pick<Settings, 'basement'>): boolean {
  if (!basement) return kind !== 'control';
  return kind === 'holes' ? basement.basementRock !== null : ['survey', 'terrain', 'control'].includes(kind);
}

/** The inputs that the next run would use, as they are now: by default, if it is a 3-D one. */
export function draftInputs(project: ProjectFile, settings: Pick<Settings, 'basement'> = {}): RunInput[] {
  const inputs = draftedItems(project)
    .filter(({ data }) => uses(data.kind, settings))
    .map(({ id, name, data }) => ({ id, name, data }));
  if (!inputs.some(({ data }) => data.kind === 'survey'))
    throw new InputError('There is no survey to invert. Import one, or choose one.');
  return inputs;
}

/** A run with its arrays, as a worker takes it. */
export function runRequest(project: ProjectFile, inputs: readonly RunInput[], settings: Settings): RunRequest {
  return { inputs, settings, arrays: project.arraysOf(inputs) };
}

/** The run that the form describes, with only the inputs that `keeps` accepts. */
export function nextRun({ project }: Session, keeps: (input: RunInput) => boolean = () => true): RunRequest {
  return runRequest(project, draftInputs(project).filter(keeps), expandSweep(draftSettings(project))[0].settings);
}

/** The run for basement that the form describes. Settings that it hides are left out. */
export function nextBasementRun(project: ProjectFile): RunRequest {
  const used = draftedItems(project);
  const isHidden = ({ key }: SettingField) =>
    (key as string) === 'contrast' && used.some(({ data }) => data.control?.role === 'contrasts');
  const own = BASEMENT_FIELDS.filter((field) => suitsSurveys(field, used) && !isHidden(field)).map(
    ({ key }) => [key, project.draft.basement?.[key]] as const,
  );
  const settings = readBasementSettings({ ...sharedAmong(draftSettings(project)), ...Object.fromEntries(own) });
  return runRequest(project, draftInputs(project, settings), settings);
}

/** The form as a run has it. What only the other kind of run uses stays as it is. */
export function draftOf(project: ProjectFile, ids: readonly number[], { basement, ...settings }: Settings): Draft {
  const { draft } = project;
  const others = draftedItems(project).filter(({ id, data }) => !uses(data.kind, { basement }) && !ids.includes(id));
  const inputs = [...ids, ...others.map(({ id }) => id)];
  return basement
    ? { ...draft, inputs, settings: { ...draft.settings, ...sharedAmong(settings) }, seeksBasement: true, basement }
    : { inputs, settings: withoutAppraisals(settings), basement: draft.basement };
}

/** For work that can do without one: no inputs and no settings, while there is no project, survey or valid form. */
export function nextRunIfAny(session: Session, keeps?: (input: RunInput) => boolean): RunRequest {
  try {
    return nextRun(session, keeps);
  } catch (error) {
    if (error instanceof InputError) return { inputs: [], settings: readSettings({}), arrays: {} };
    throw error;
  }
}
