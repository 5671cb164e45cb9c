// Finished runs, read from the project with what their appraisals found.
import { InputError } from '#engine/base/input-error';
import { projectName, type ProjectFile } from '#main/app/store/project-file';
import { resultHashes, type RunHead } from '#main/app/store/runs';
import type { AppraisalFinding } from '#main/contract/appraisal-results';
import type { Handlers } from '#main/contract/contract';
import { crsOf, type CellProperty, type RunResult } from '#main/contract/records';
import type { PackedRun } from '#main/workflows/export/finished-run';
import { findRun } from './items';
import { listRuns } from './project-state';
import type { Session } from './session';

/** Of runs and appraisals, so that a command after `trust --run 1` goes on with run 1. */
function latestFinished(project: ProjectFile) {
  const finished = project.runs.list().filter(({ status }) => status === 'done');
  return finished.findLast(({ appraises }) => !appraises || finished.some(({ id }) => id === appraises));
}

/** A finished run with its arrays: by default, the latest. An appraisal's id names the run that it is about. */
export function storedRun(project: ProjectFile, id?: number): PackedRun {
  const named = id === undefined ? latestFinished(project) : findRun(project, id);
  if (!named) throw new InputError(`${project.path} has no finished run.`);
  const run = findRun(project, named.appraises ?? named.id);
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

/** Positions cannot be compared between runs in different working projections. */
export function requireSameSystem(run: PackedRun, other: PackedRun): PackedRun {
  const [own, others] = [crsOf(run.inputs), crsOf(other.inputs)];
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

/** A later finding replaces an earlier one with the same key: the same kind, property and any test body. */
const findingKey = (finding: AppraisalFinding) =>
  JSON.stringify([
    finding.kind,
    finding.about,
    finding.kind === 'body-test' ? [finding.body.anchor, finding.cutOff] : finding.kind === 'recovery' && finding.given,
  ]);

const finishedAppraisals = (project: ProjectFile, id: number) =>
  project.runs.list().filter(({ appraises, status }) => appraises === id && status === 'done');

/** A run's result, with what its appraisals have found, and its planned holes. */
function appraisedResult(project: ProjectFile, { id, interpretation }: RunHead, result: RunResult): RunResult {
  const latest = new Map<string, { finding: AppraisalFinding; source: RunResult }>();
  for (const run of [id, ...finishedAppraisals(project, id).map((appraisal) => appraisal.id)]) {
    const source = run === id ? result : project.runs.body(run).result!;
    for (const finding of source.trust?.findings ?? [])
      latest.set(findingKey(finding), { finding: { ...finding, run }, source });
  }
  const { holes = [] } = interpretation;
  if (latest.size === 0 && holes.length === 0) return result;

  const own = result.trust?.findings.flatMap(({ maps }) => Object.values(maps)) ?? [];
  const properties: CellProperty[] = result.properties.filter(({ name }) => !own.includes(name));
  const attachments: Record<string, string> = {};
  const findings = [...latest.values()].map(({ finding, source }) => {
    for (const { key } of 'models' in finding ? finding.models : []) attachments[key] = source.attachments![key];
    const maps = Object.entries(finding.maps).map(([key, name]) => {
      const property = source.properties.find((candidate) => candidate.name === name)!;
      const earlier = properties.filter((other) => other.name.replace(/-\d+$/, '') === name).length;
      const title = `${property.title} (${earlier + 1})`;
      properties.push(earlier > 0 ? { ...property, name: `${name}-${finding.run}`, title } : property);
      return [key, properties.at(-1)!.name];
    });
    return { ...finding, maps: Object.fromEntries(maps) };
  });
  return { ...result, properties, attachments, trust: { findings, plannedHoles: holes } };
}
