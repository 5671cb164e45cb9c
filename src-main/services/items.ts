import { InputError } from '../../native-workers/input-error';
import type { Handlers, ItemRef } from '../api/contract';
import type { DocumentItem, DocumentKind, InputItem } from '../api/records';
import type { ProjectFile } from '../store/project-file';
import type { RunHead } from '../store/runs';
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

export function findDocument(project: ProjectFile, id: number, kind?: DocumentKind): DocumentItem {
  const document = project.documents
    .list()
    .find((candidate) => candidate.id === id && candidate.kind === (kind ?? candidate.kind));
  if (!document) throw new InputError('That item is no longer in the project.');
  return document;
}

const FINDERS = { input: findInput, run: findRun, document: findDocument };
const tableOf = ({ type }: ItemRef) => `${type}s` as const;

export function itemHandlers(session: Session) {
  const nameOf = ({ type, id }: ItemRef) => FINDERS[type](session.project, id).name;

  /** A run that an edit removes must not go on using the machine. */
  const stopRemovedRuns = () => {
    for (const id of session.queue.ids) if (!session.project.runs.head(id)) session.queue.drop(id, 'interrupted');
  };
  const step = (direction: 'undo' | 'redo') => () => {
    session.project.write(() => session.project.edits.step(direction));
    stopRemovedRuns();
  };

  return {
    'item.update'({ item, name, note, visible }) {
      const verb = name !== undefined ? 'Rename' : note !== undefined ? 'Annotate' : visible ? 'Show' : 'Hide';
      const values = { name, note, visible: visible === undefined ? undefined : Number(visible) };
      session.project.edit(`${verb} ${nameOf(item)}`, (set) => set(tableOf(item), item.id, values));
    },

    'item.duplicate'({ item }) {
      const { project } = session;
      return project.edit(`Duplicate ${nameOf(item)}`, (set) => {
        if (item.type === 'input') {
          const { name, note, data } = findInput(project, item.id);
          const copy = project.inputs.add(set, `${name} (copy)`, data);
          set('inputs', copy, { note });
          return copy;
        }
        if (item.type === 'document') {
          const { kind, name, ...content } = findDocument(project, item.id);
          return project.documents.add(set, kind, { ...content, name: `${name} (copy)` });
        }
        const run = findRun(project, item.id);
        if (run.status !== 'done') throw new InputError(`${run.name} has not finished. Repeat or clone it instead.`);
        return project.runs.duplicate(set, run);
      });
    },

    'item.delete'({ item }) {
      session.project.edit(`Delete ${nameOf(item)}`, (set) => set(tableOf(item), item.id, { deleted: 1 }));
      stopRemovedRuns();
    },

    'edit.undo': step('undo'),
    'edit.redo': step('redo'),
  } satisfies Partial<Handlers>;
}
