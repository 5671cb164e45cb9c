import { randomUUID } from 'node:crypto';
import { InputError } from '../../native-workers/input-error';
import type { Handlers } from '../api/contract';
import { isOriginal } from '../api/records';
import type { ImportRequest } from '../jobs/import-job';
import type { JobResult } from '../jobs/jobs';
import type { Setter } from '../store/edits';
import type { ProjectFile } from '../store/project-file';
import { useInput } from './draft';
import { findInput } from './items';
import { vacantPath } from './project-paths';
import type { Session } from './session';

const withoutExtension = (fileName: string) => fileName.replace(/(.)(\.\w{1,5})?(\.gz|\.zip)?$/i, '$1');

export function addInput(
  project: ProjectFile,
  set: Setter,
  { data, arrays }: JobResult<'import'>,
  wanted = data.fileName,
): number {
  const taken = project.inputs.list().map(({ name }) => name);
  let name = wanted;
  for (let count = 2; taken.includes(name); count++) name = `${wanted} (${count})`;
  return project.inputs.add(set, name, data, arrays);
}

/** The coordinate system of the project's first layer that has one. A layer that is being replaced has no say. */
export function workingCrs(session: Session, except?: number): string | undefined {
  const inputs = session.path ? session.project.inputs.list() : [];
  return inputs.find(({ id, data }) => id !== except && data.inspection.crs)?.data.inspection.crs;
}

export function originalsOf(project: ProjectFile, id: number): ImportRequest['file'] {
  const { name, data: stored } = findInput(project, id);
  const originals = Object.entries(stored.arrays).flatMap(([key, hash]) => (isOriginal(key) ? [hash] : []));
  if (originals.length === 0) throw new InputError(`${name} did not come from a file.`);
  return { stored, arrays: project.arrays.getAll(originals) };
}

export function importHandlers(session: Session) {
  let staged: (Pick<ImportRequest, 'file' | 'ticket'> & { input?: number }) | undefined;
  const stagedFile = () => {
    if (!staged) throw new InputError('Choose a file to import first.');
    return { ...staged, workingCrs: workingCrs(session, staged.input) };
  };

  return {
    'import.stage'(source) {
      const ticket = randomUUID();
      if ('bytes' in source) staged = { ticket, file: source };
      else staged = { ticket, input: source.input, file: originalsOf(session.project, source.input) };
    },

    'import.preview': (reading) => session.fileLane.run('preview', { ...reading, ...stagedFile() }),
    'crs.search': ({ query }) => session.fileLane.run('searchCrs', query),

    async 'import.accept'({ replace, ...reading }) {
      // New readings of a survey keep its preparation.
      const steps = replace === undefined ? reading.steps : findInput(session.project, replace).data.steps;
      const imported = await session.fileLane.run('import', { ...reading, steps, ...stagedFile() });
      const { kind, fileName } = imported.data;
      if (!session.path) session.open(vacantPath(session, withoutExtension(fileName)), { create: true });
      const { project } = session;
      staged = undefined;
      if (replace !== undefined) {
        const { name, data } = findInput(project, replace);
        if (data.kind !== kind)
          throw new InputError(`${fileName} cannot replace ${name}: one is a ${kind} and the other a ${data.kind}.`);
        project.edit(`Replace ${name}`, (set) => project.inputs.replace(set, replace, imported.data, imported.arrays));
        return replace;
      }
      return project.edit(`Import ${fileName}`, (set) => {
        // What was imported last is what the user means to invert next.
        const id = addInput(project, set, imported);
        useInput(project, set, id, kind);
        return id;
      });
    },
  } satisfies Partial<Handlers>;
}
