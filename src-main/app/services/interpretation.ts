// Interpreting a run: its cut-offs, named bodies, checks, appraisals and planned holes.
import { InputError } from '#engine/base/input-error';
import type { ProjectFile } from '#main/app/store/project-file';
import type { DraftHole } from '#main/contract/appraisal-results';
import { nextHoleName } from '#main/contract/appraisals';
import type { Argument, Handlers } from '#main/contract/contract';
import { INTERPRETATION, type Interpretation } from '#main/contract/interpretation';
import { validated } from '#main/contract/schema-errors';
import type { RunRequest } from '#main/workflows/run/invert-job';
import { recordAppraisal } from './appraisals';
import { runRequest } from './draft';
import { findRun } from './items';
import { requireSameSystem, storedRun } from './results';
import type { Session } from './session';

/** `label` is for the undo history. */
export function interpret(project: ProjectFile, id: number, label: string, change: Partial<Interpretation>): void {
  const checked = validated(INTERPRETATION, { ...findRun(project, id).interpretation, ...change });
  project.edit(label, (set) => set('runs', id, { interpretation: JSON.stringify(checked) }));
}

function siteOf(project: ProjectFile, id: number): RunRequest {
  const { inputs, settings } = findRun(project, id);
  return runRequest(project, inputs, settings);
}

/** Replaces the plan. A collar with no elevation is put on the run's ground. */
async function saveHoles(session: Session, { run, holes }: Argument<'drilling.save'>): Promise<void> {
  const { project } = session;
  const placed = holes.some(({ collar }) => collar.length < 3)
    ? await session.fileWorker.run('groundCollars', { site: siteOf(project, run), holes })
    : (holes as Interpretation['holes']);
  interpret(project, run, 'Change the planned holes', { holes: placed });
}

interface PlanEdit {
  /** A run whose planned holes are added, unless the plan has them already. */
  readonly copyFrom?: number;
  /** A hole's name, or `all`. */
  readonly remove?: string;
  readonly add?: Omit<DraftHole, 'name'>;
}

export function editPlan(session: Session, run: number, { copyFrom, remove, add }: PlanEdit): Promise<void> {
  const { project } = session;
  let holes: DraftHole[] = [...(findRun(project, run).interpretation.holes ?? [])];
  const isTaken = (name: string) => holes.some((hole) => hole.name === name);
  const source =
    copyFrom === undefined ? undefined : requireSameSystem(storedRun(project, run), storedRun(project, copyFrom));
  for (const hole of source?.interpretation.holes ?? [])
    if (!holes.some((own) => JSON.stringify(own) === JSON.stringify(hole)))
      holes.push({ ...hole, name: isTaken(hole.name) ? nextHoleName(holes) : hole.name });
  if (remove && remove !== 'all' && !isTaken(remove))
    throw new InputError(`There is no planned hole named ${remove} to remove.`);
  holes = holes.filter(({ name }) => remove !== 'all' && name !== remove);
  if (add) holes.push({ name: nextHoleName(holes), ...add });
  return saveHoles(session, { run, holes });
}

export async function addSuggestedHole(
  session: Session,
  { run, ...request }: Argument<'drilling.suggest'>,
): Promise<string> {
  const { project } = session;
  const planned = () => findRun(project, run).interpretation.holes ?? [];
  const before = planned();
  const hole = await session.fileWorker.run('suggestHole', {
    ...request,
    run: storedRun(project, run),
    site: siteOf(project, run),
  });
  // It was chosen to differ from the holes that were planned then.
  if (planned().length > before.length) return addSuggestedHole(session, { run, ...request });
  const name = nextHoleName(planned());
  interpret(project, run, `Suggest hole ${name}`, { holes: [...planned(), { name, ...hole }] });
  return name;
}

export function interpretationHandlers(session: Session) {
  return {
    'bodies.find': ({ run, ...choices }) =>
      session.fileWorker.run('bodies', { run: storedRun(session.project, run), ...choices }),
    'run.interpret': ({ run, label, change }) => interpret(session.project, run, label, change),
    'run.check': ({ run }) => session.fileWorker.run('check', storedRun(session.project, run)),
    async 'trust.start'({ run, settings }) {
      const id = await recordAppraisal(session, run, settings);
      void session.queue.add([id]);
      return id;
    },
    'drilling.suggest': (request) => addSuggestedHole(session, request),
    'drilling.save': (plan) => saveHoles(session, plan),
  } satisfies Partial<Handlers>;
}
