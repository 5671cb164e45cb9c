import type { ItemRef } from '../../../src-main/api/contract';
import type { InputItem, RunItem } from '../../../src-main/api/records';
import { call } from '../../app/calls';
import { followLatestRun, select, step } from '../../app/selection';
import { notice, project, whileBusy } from '../../app/state';
import { chooseFile, pendingImports } from '../import/files';
import { prompt } from '../shell/prompt';

export interface ItemAction {
  readonly label: string;
  run(): unknown;
}

export const refOf = (item: InputItem | RunItem): ItemRef => ({ type: 'data' in item ? 'input' : 'run', id: item.id });

export function rename(item: InputItem | RunItem): void {
  prompt.value = {
    title: `Rename ${item.name}`,
    name: item.name,
    action: 'Rename',
    accept: (name) => call('item.update', { item: refOf(item), name }),
  };
}

export async function remove(item: InputItem | RunItem): Promise<void> {
  await call('item.delete', { item: refOf(item) });
  notice.value = { text: `Deleted ${item.name}.`, isError: false, canUndo: true };
}

async function download(id: number): Promise<void> {
  const { name, bytes } = await whileBusy('Exporting', () => call('run.export', { id }));
  const href = URL.createObjectURL(new Blob([bytes as BlobPart]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const when = (condition: boolean, label: string, run: () => unknown): ItemAction[] =>
  condition ? [{ label, run }] : [];

function runActions({ id, status, preferred }: RunItem): ItemAction[] {
  const isActive = status === 'running' || (status === 'queued' && !project.value?.resumable.includes(id));
  return [
    ...when(status !== 'done' && !isActive, status === 'cancelled' ? 'Start again' : 'Resume', () =>
      call('run.resume', { ids: [id] }),
    ),
    ...when(isActive || status === 'queued', 'Cancel', () => call('run.cancel', { id })),
    { label: 'Clone and change', run: () => call('run.clone', { id }).then(() => (step.value = 'Invert')) },
    ...when(status === 'done', 'Repeat exactly', () => call('run.repeat', { id }).then(followLatestRun)),
    ...when(status === 'done', preferred ? 'Unmark preferred' : 'Mark preferred', () =>
      call('run.prefer', { id: preferred ? null : id }),
    ),
    ...when(status === 'done', 'Export…', () => download(id)),
  ];
}

function inputActions(input: InputItem): ItemAction[] {
  return [
    ...when(
      input.data.choices !== undefined,
      'Columns and units…',
      () => (pendingImports.value = [{ replace: input }]),
    ),
    { label: 'Replace from file…', run: () => chooseFile({ replace: input }) },
  ];
}

/** What only this kind of item can do. */
export const ownActions = (item: InputItem | RunItem) => ('data' in item ? inputActions(item) : runActions(item));

export function allActions(item: InputItem | RunItem): ItemAction[] {
  const duplicate = async () => select({ ...refOf(item), id: await call('item.duplicate', { item: refOf(item) }) });
  return [
    ...ownActions(item),
    { label: 'Rename…', run: () => rename(item) },
    ...when('data' in item || item.status === 'done', 'Duplicate', duplicate),
    { label: 'Delete', run: () => remove(item) },
  ];
}
