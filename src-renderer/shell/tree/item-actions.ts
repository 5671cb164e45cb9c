import type { ItemRef } from '#main/contract/contract';
import type { DocumentItem, InputItem, RunItem } from '#main/contract/records';
import { startEstimating } from '#window/features/depths/findings';
import { addProfile, showProfile } from '#window/features/profile/profiles';
import { showDesign } from '#window/features/simulation/use-simulation';
import { call } from '#window/state/calls';
import { exporting, isTyped, pendingControl, pendingHoles, prompt, typedHoles } from '#window/state/dialogs';
import { chooseFile, forwardModel, pendingImports } from '#window/state/imports';
import { followLatestRun, select, step } from '#window/state/selection';
import { inform, project } from '#window/state/state';
import { restoreView } from '#window/views/controls/saved-views';
import { showSection } from '#window/views/section/section-line';

export type Item = InputItem | RunItem | DocumentItem;

export interface ItemAction {
  readonly label: string;
  run(): unknown;
}

export const refOf = (item: Item): ItemRef => ({
  type: 'status' in item ? 'run' : 'kind' in item ? 'document' : 'input',
  id: item.id,
});

/** What a click on an item does. */
export function open(item: Item): void {
  if (!('kind' in item) || ['layer', 'model', 'depths', 'body'].includes(item.kind)) return select(refOf(item));
  if (item.kind === 'design') return showDesign(item.id);
  if (item.kind === 'profile') return showProfile(item.id);
  if (item.kind === 'view') return restoreView(item);
  if (['Data', 'Profile', 'Report'].includes(step.value)) step.value = 'Interpret';
  showSection(item.id);
}

export function rename(item: Item): void {
  prompt.value = {
    title: `Rename ${item.name}`,
    name: item.name,
    action: 'Rename',
    accept: (name) => call('item.update', { item: refOf(item), name }),
  };
}

export async function remove(item: Item): Promise<void> {
  await call('item.delete', { item: refOf(item) });
  const restore = () => call('item.restore', { item: refOf(item) });
  inform('status' in item ? `${item.name} is in the bin.` : `Deleted ${item.name}.`, { label: 'Undo', run: restore });
}

const when = (condition: boolean, label: string, run: () => unknown): ItemAction[] =>
  condition ? [{ label, run }] : [];

function runActions({ id, status, preferred }: RunItem): ItemAction[] {
  const isActive = status === 'running' || (status === 'queued' && !project.value?.resumable.includes(id));
  return [
    ...when(status !== 'done' && !isActive, status === 'cancelled' ? 'Restart' : 'Resume', () =>
      call('run.resume', { ids: [id] }),
    ),
    ...when(isActive || status === 'queued', 'Cancel', () => call('run.cancel', { id })),
    { label: 'Clone and change', run: () => call('run.clone', { id }).then(() => (step.value = 'Invert')) },
    ...when(status === 'done', 'Repeat exactly', () => call('run.repeat', { id }).then(followLatestRun)),
    ...when(status === 'done', preferred ? 'Unmark preferred' : 'Mark preferred', () =>
      call('run.prefer', { id: preferred ? null : id }),
    ),
    ...when(status === 'done', 'Export…', () => (exporting.value = { run: id })),
  ];
}

function inputActions(input: InputItem): ItemAction[] {
  const { kind, choices, fileName } = input.data;
  if (isTyped(input)) return [{ label: 'Edit the holes…', run: () => (typedHoles.value = { replace: input }) }];
  const otherRole = kind === 'survey' ? 'terrain' : 'survey';
  return [
    ...when(choices !== undefined, 'Columns and units…', () => (pendingImports.value = [{ replace: input }])),
    ...when(
      choices !== undefined,
      `Use as ${otherRole}…`,
      () => (pendingImports.value = [{ replace: input, kind: otherRole }]),
    ),
    ...when(kind === 'survey', 'Model as a profile', () => addProfile({ survey: input.id })),
    ...when(kind === 'survey', 'Depths and bodies…', () => startEstimating(input.id)),
    ...when(kind === 'holes', 'Columns and units…', () => (pendingHoles.value = { replace: input })),
    ...when(
      kind === 'control' && fileName !== '',
      'Columns and units…',
      () => (pendingControl.value = [{ replace: input }]),
    ),
    ...when(fileName !== '' && kind !== 'region', 'Replace from file…', () => chooseFile({ replace: input })),
  ];
}

/** What only this kind of item can do. */
export function ownActions(item: Item): ItemAction[] {
  if ('kind' in item) return when(item.kind === 'model', 'Forward model', () => forwardModel(item.id));
  return 'status' in item ? runActions(item) : inputActions(item);
}

export function allActions(item: Item): ItemAction[] {
  const duplicate = async () => {
    const id = await call('item.duplicate', { item: refOf(item) });
    if (!('kind' in item)) select({ ...refOf(item), id });
  };
  return [
    ...ownActions(item),
    { label: 'Rename…', run: () => rename(item) },
    ...when('data' in item || item.status === 'done', 'Duplicate', duplicate),
    { label: 'Delete', run: () => remove(item) },
  ];
}
