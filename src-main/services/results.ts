import { InputError } from '../../native-workers/input-error';
import { bodyNotesOf } from '../api/body-notes';
import type { Handlers } from '../api/contract';
import type { PackedRun } from '../jobs/open-run';
import { projectName, type ProjectFile } from '../store/project-file';
import { resultHashes } from '../store/runs';
import { appraisedResult } from './appraised-result';
import { findRun } from './items';
import { listRuns } from './project-state';
import type { Session } from './session';

/** A finished run with its arrays: by default, the latest. */
export function storedRun(project: ProjectFile, id?: number): PackedRun {
  const run = id === undefined ? project.runs.list().findLast(({ status }) => status === 'done') : findRun(project, id);
  if (!run) throw new InputError(`${project.path} has no finished run.`);
  const own = project.runs.body(run.id).result;
  if (!own || !run.summary) throw new InputError(`Run ${run.id} has no model: it is ${run.status}.`);
  const result = appraisedResult(project, run.id, own);
  return {
    ...run,
    project: projectName(project.path),
    result,
    summary: run.summary,
    changedInputs: listRuns(project, () => false).find((listed) => listed.id === run.id)!.changedInputs,
    bodyNotes: bodyNotesOf(project.documents.list(), run.id).notes,
    arrays: project.arrays.getAll(resultHashes(result)),
  };
}

export function resultHandlers(session: Session) {
  return {
    'run.details'({ id }) {
      const { inputs } = findRun(session.project, id);
      const { result, mesh, history, snapshots } = session.project.runs.body(id);
      return { result: result && appraisedResult(session.project, id, result), mesh, history, snapshots, inputs };
    },

    'array.get'({ hash }) {
      const array = session.project.arrays.get(hash);
      if (!array) throw new InputError('That array is no longer in the project.');
      return array;
    },
  } satisfies Partial<Handlers>;
}
