import { InputError } from '#engine/base/input-error';
import type { ProjectFile } from '#main/app/store/project-file';
import type { RunHead } from '#main/app/store/runs';
import type { Handlers, ItemRef } from '#main/contract/contract';
import { hasFormerReductions, type DocumentItem, type DocumentKind, type InputItem } from '#main/contract/records';
import type { Session } from './session';

export function findInput(project: ProjectFile, id: number): InputItem {
  const input = project.inputs.list().find((candidate) => candidate.id === id);
  if (!input) throw new InputError('That item is no longer in the project.');
  return input;
}

export function findRun(project: ProjectFile, id: number): RunHead {
  const run = project.runs.head(id);
  if (!run) throw new InputError(`${project.path} has no run ${id}.`);
  return run;
}

/** For work that inverts a run's readings again, and compares the result with its model. */
export function findRepeatableRun(project: ProjectFile, id: number) {
  const run = findRun(project, id);
  if (run.inputs.some(hasFormerReductions))
    throw new InputError(`${run.name} was made with an older gravity reduction. Repeat it, and use the new run.`);
  return run;
}

export function findDocument(project: ProjectFile, id: number, kind?: DocumentKind): DocumentItem {
  const document = project.documents
    .list()
    .find((candidate) => candidate.id === id && candidate.kind === (kind ?? candidate.kind));
  if (!document) throw new InputError('That item is no longer in the project.');
  return document;
}

const FINDERS = { input: findInput, run: findRun, document: findDocument };
const tableOf = ({ type }: ItemRef) => `${type}s` as const;

/** Moves a run to the bin, with its appraisals and saved views. */
export function binRun({ project, queue }: Session, id: number): void {
  const { name } = findRun(project, id);
  const own = project.runs.list().filter((run) => run.id === id || run.appraises === id);
  project.edit(`Delete ${name}`, (set) => set('runs', id, { deleted: 1 }));
  for (const run of own.filter((one) => one.cluster || queue.ids.includes(one.id)))
    queue.drop(run.id, run.status === 'running' ? 'interrupted' : 'queued');
}

export function restoreRun(project: ProjectFile, id: number): void {
  if (project.runs.head(id)) return;
  if (!project.runs.binned().some((run) => run.id === id)) throw new InputError(`The bin has no run ${id}.`);
  project.write(() => {
    project.runs.restore(id);
    project.edits.forget('runs', [id], 'deleted');
  });
}

export function itemHandlers(session: Session) {
  const nameOf = ({ type, id }: ItemRef) => FINDERS[type](session.project, id).name;

  const step = (direction: 'undo' | 'redo') => () => session.project.write(() => session.project.edits.step(direction));

  return {
    'item.update'({ item, name, note, visible }) {
      const verb = name !== undefined ? 'Rename' : note !== undefined ? 'Annotate' : visible ? 'Show' : 'Hide';
      const values = { name, note, visible: visible === undefined ? undefined : Number(visible) };
      session.project.edit(`${verb} ${nameOf(item)}`, (set) => set(tableOf(item), item.id, values));
    },

    'item.duplicate'({ item }) {
      const { project } = session;
      if (item.type === 'run') {
        const run = findRun(project, item.id);
        if (run.status !== 'done') throw new InputError(`${run.name} has not finished. Repeat or clone it instead.`);
        return project.write(() => project.runs.duplicate(run));
      }
      return project.edit(`Duplicate ${nameOf(item)}`, (set) => {
        if (item.type === 'document') {
          const { kind, name, ...content } = findDocument(project, item.id);
          return project.documents.add(set, kind, { ...content, name: `${name} (copy)` });
        }
        const { name, note, data } = findInput(project, item.id);
        const copy = project.inputs.add(set, `${name} (copy)`, data);
        set('inputs', copy, { note });
        return copy;
      });
    },

    'item.delete'({ item }) {
      if (item.type === 'run') return binRun(session, item.id);
      session.project.edit(`Delete ${nameOf(item)}`, (set) => set(tableOf(item), item.id, { deleted: 1 }));
    },

    'item.restore'({ item }) {
      if (item.type === 'run') return restoreRun(session.project, item.id);
      session.project.edit('Restore a deleted item', (set) => {
        set(tableOf(item), item.id, { deleted: 0 });
        // It throws if the item has been purged.
        nameOf(item);
      });
    },

    'bin.empty': () => session.project.emptyBin(),
    'edit.undo': step('undo'),
    'edit.redo': step('redo'),
  } satisfies Partial<Handlers>;
}
