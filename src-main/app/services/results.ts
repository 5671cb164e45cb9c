import { InputError } from '#engine/base/input-error';
import { projectName, type ProjectFile } from '#main/app/store/project-file';
import { resultHashes } from '#main/app/store/runs';
import type { Handlers } from '#main/contract/contract';
import type { PackedRun } from '#main/workflows/export/open-run';
import { appraisedResult, finishedAppraisals } from './appraised-result';
import { findRun } from './items';
import { listRuns } from './project-state';
import type { Session } from './session';

/** A finished run with its arrays: by default, the latest. An appraisal's id names the run that it is about. */
export function storedRun(project: ProjectFile, id?: number): PackedRun {
  const run =
    id === undefined
      ? project.runs.list().findLast(({ status, appraises }) => status === 'done' && !appraises)
      : findRun(project, findRun(project, id).appraises ?? id);
  if (!run) throw new InputError(`${project.path} has no finished run.`);
  const own = project.runs.body(run.id).result;
  if (!own || !run.summary) throw new InputError(`Run ${run.id} has no model: it is ${run.status}.`);
  const result = appraisedResult(project, run, own);
  const warnings = [run, ...finishedAppraisals(project, run.id)].flatMap(({ summary }) => summary!.warnings);
  return {
    ...run,
    project: projectName(project.path),
    result,
    summary: { ...run.summary, warnings: [...new Set(warnings)] },
    changedInputs: listRuns(project, () => false).find((listed) => listed.id === run.id)!.changedInputs,
    arrays: project.arrays.getAll(resultHashes(result)),
  };
}

/** Positions in one run mean other places in a run that works in another coordinate system. */
export function requireSameSystem(run: PackedRun, other: PackedRun): PackedRun {
  const [own, others] = [run, other].map(({ inputs }) => inputs.map(({ data }) => data.inspection.crs).find(Boolean));
  if (own && others && own !== others)
    throw new InputError(
      `${other.name} is in ${others}, and ${run.name} is in ${own}, so their positions cannot be put together. Leave ${other.name} out, or invert it again in the project's system.`,
    );
  return other;
}

export function resultHandlers(session: Session) {
  return {
    'run.details'({ id }) {
      const run = findRun(session.project, id);
      const { result, mesh, history, snapshots } = session.project.runs.body(id);
      const appraised = result && appraisedResult(session.project, run, result);
      return { result: appraised, mesh, history, snapshots, inputs: run.inputs };
    },

    'array.get'({ hash }) {
      const array = session.project.arrays.get(hash);
      if (!array) throw new InputError('That array is no longer in the project.');
      return array;
    },
  } satisfies Partial<Handlers>;
}
