import { InputError } from '../../native-workers/input-error';
import { drillPlanOf, nextHoleName } from '../api/appraisals';
import type { Argument } from '../api/contract';
import { DRILL_PLAN } from '../api/drill-plan';
import type { DraftHole } from '../api/trust';
import type { RunRequest } from '../jobs/invert-job';
import type { ProjectFile } from '../store/project-file';
import { numericHashes } from '../store/runs';
import { findRun } from './items';
import { storedRun } from './results';
import type { Session } from './session';

function siteOf(project: ProjectFile, id: number): RunRequest {
  const { inputs, settings } = findRun(project, id);
  return { inputs, settings, arrays: project.arrays.getAll(numericHashes(inputs)) };
}

function writePlan(project: ProjectFile, holes: readonly DraftHole[], label: string): void {
  const checked = DRILL_PLAN.safeParse({ holes });
  if (!checked.success) throw new InputError(checked.error.issues[0].message);
  const { id } = drillPlanOf(project.documents.list());
  const content = { name: 'Planned holes', data: checked.data, files: {} };
  project.edit(label, (set) =>
    id === undefined
      ? void project.documents.add(set, 'drilling', content)
      : project.documents.replace(set, id, content),
  );
}

/** Replaces the plan. A collar with no elevation is put on the run's ground. */
export async function saveHoles(session: Session, { run, holes }: Argument<'drilling.save'>): Promise<void> {
  const { project } = session;
  const placed = holes.some(({ collar }) => collar.length < 3)
    ? await session.fileLane.run('groundCollars', { site: siteOf(project, run), holes })
    : holes;
  writePlan(project, placed, 'Change the planned holes');
}

export async function addSuggestedHole(
  session: Session,
  { run, ...wishes }: Argument<'drilling.suggest'>,
): Promise<string> {
  const { project } = session;
  const hole = await session.fileLane.run('suggestHole', {
    ...wishes,
    run: storedRun(project, run),
    site: siteOf(project, run),
  });
  const { holes } = drillPlanOf(project.documents.list());
  const name = nextHoleName(holes);
  writePlan(project, [...holes, { name, ...hole }], `Suggest hole ${name}`);
  return name;
}
