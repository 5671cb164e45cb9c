import { randomUUID } from 'node:crypto';
import { InputError } from '#engine/base/input-error';
import type { Setter } from '#main/app/store/edits';
import type { ProjectFile } from '#main/app/store/project-file';
import type { JobResult } from '#main/app/worker/jobs';
import type { Argument, Handlers } from '#main/contract/contract';
import type { TableChoices } from '#main/contract/imports';
import { crsOf, originalHashes } from '#main/contract/records';
import type { ImportRequest } from '#main/workflows/import/import-job';
import { useInput } from './draft';
import { findInput } from './items';
import { unusedPath } from './projects';
import { formerOf, replaceInput } from './reimport';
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

/** What was added last is what the user means to invert next. If no project is open, one is made, named `title`. */
export function addToNextRun(session: Session, label: string, made: JobResult<'import'>, title: string, name?: string) {
  if (!session.path) session.open(unusedPath(session, title), { create: true });
  const { project } = session;
  return project.edit(label, (set) => {
    const id = addInput(project, set, made, name);
    useInput(project, set, id, made.data.kind);
    return id;
  });
}

/** The coordinate system of the project's first layer that has one. `except` is a layer that is being replaced. */
export const workingCrs = (session: Session, except?: number) =>
  crsOf(session.path ? session.project.inputs.list().filter(({ id }) => id !== except) : []);

export function originalsOf(project: ProjectFile, id: number): ImportRequest['file'] {
  const { name, data: stored } = findInput(project, id);
  const originals = originalHashes(stored);
  if (originals.length === 0) throw new InputError(`${name} did not come from a file.`);
  return { stored, arrays: project.arrays.getAll(originals) };
}

/** The choices that hold in any role: those that say where the points lie in plan. */
function planChoices({ columns = {}, lengthUnit, crs, toCrs, mineGrid }: TableChoices): TableChoices {
  return { columns: { x: columns.x, y: columns.y }, lengthUnit, crs, toCrs, mineGrid };
}

interface Staged extends Pick<ImportRequest, 'file' | 'ticket'> {
  /** How the input that it will replace was read, cached between previews. */
  former?: { readonly id: number; readonly found: JobResult<'formerInput'> };
}

export function importHandlers(session: Session) {
  let staged: Staged | undefined;

  function stagedFile(): Staged {
    if (!staged) throw new InputError('Choose a file to import first.');
    return staged;
  }

  async function requestFor(source: Staged, { replace: id, ...reading }: Argument<'import.accept'>) {
    const request = { ...reading, file: source.file, ticket: source.ticket, workingCrs: workingCrs(session, id) };
    if (id === undefined) return request;
    if (source.former?.id !== id) source.former = { id, found: await formerOf(session, id) };
    const { found } = source.former;
    const kind = reading.kind ?? found.kind;
    return { ...request, kind, former: kind === found.kind ? found : { ...found, chosen: planChoices(found.chosen) } };
  }

  async function accept(source: Staged, reading: Argument<'import.accept'>) {
    const request: ImportRequest = await requestFor(source, reading);
    const imported = await session.fileWorker.run('import', request);
    if (reading.replace !== undefined) return replaceInput(session, reading.replace, imported, request);
    const { fileName } = imported.data;
    return addToNextRun(session, `Import ${fileName}`, imported, withoutExtension(fileName));
  }

  return {
    'import.stage'(source) {
      staged = { ticket: randomUUID(), file: 'bytes' in source ? source : originalsOf(session.project, source.input) };
    },

    'import.preview': async (reading) => session.fileWorker.run('preview', await requestFor(stagedFile(), reading)),
    'crs.search': ({ query }) => session.fileWorker.run('searchCrs', query),

    async 'import.accept'(reading) {
      // It is taken at once, so that a second call cannot import it again.
      const source = stagedFile();
      staged = undefined;
      try {
        return await accept(source, reading);
      } catch (error) {
        staged ??= source;
        throw error;
      }
    },
  } satisfies Partial<Handlers>;
}
