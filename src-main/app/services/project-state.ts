import { describeShape, total } from '#engine/geometry/mesh';
import { STEP_TYPES } from '#engine/survey/steps';
import { versionOf } from '#main/app/store/inputs';
import { projectName, type ProjectFile } from '#main/app/store/project-file';
import type { ProjectState } from '#main/contract/contract';
import { hasFormerReductions, type InputData, type RunItem } from '#main/contract/records';
import { numberText } from '#main/figures/number-text';

function describeInput({ kind, mesh, inspection, steps = [] }: InputData): string {
  if (mesh) {
    const cell = [mesh.dx, mesh.dy, mesh.dz].map((widths) => numberText(Math.min(...widths))).join(' × ');
    const turn = mesh.rotation ? `, turned ${mesh.rotation}°` : '';
    return `${describeShape(mesh)} cells from ${cell} m, ${numberText(total(mesh.dz))} m deep${turn}`;
  }
  const applied = steps.filter(({ off }) => !off).map(({ type }) => STEP_TYPES[type]?.label ?? type);
  return kind === 'survey' ? [`${numberText(inspection.count, 12)} readings`, ...applied].join(', ') : '';
}

/** Runs and appraisals. One that is stored as running but is not `isActive` is listed as interrupted. */
export function listRuns(project: ProjectFile, isActive: (id: number) => boolean): RunItem[] {
  const versions = new Map(project.inputs.list().map(({ id, data }) => [id, versionOf(data)]));
  return project.runs.list().map((run) => {
    const inputs = run.inputs.map(({ id, name, data }) => ({
      id,
      name,
      kind: data.kind,
      fileName: data.fileName,
      version: versionOf(data),
      description: describeInput(data),
      simulated: data.simulated,
    }));
    const changedInputs = inputs.flatMap(({ id, name, version }, i) =>
      versions.get(id) !== version ? [name] : hasFormerReductions(run.inputs[i]) ? [`the reduction of ${name}`] : [],
    );
    return {
      ...run,
      status: run.status === 'running' && !isActive(run.id) ? 'interrupted' : run.status,
      inputs,
      changedInputs,
    };
  });
}

export function projectState(project: ProjectFile, activeIds: readonly number[]): ProjectState {
  const runs = listRuns(project, (id) => activeIds.includes(id));
  const inputs = project.inputs.list();
  const { draft } = project;
  return {
    path: project.path,
    name: projectName(project.path),
    bytes: project.bytes,
    inputs,
    runs: runs.filter(({ appraises }) => !appraises),
    appraisals: runs.filter(({ appraises }) => appraises),
    bin: project.runs.binned(),
    documents: project.documents.list(),
    draft: { ...draft, inputs: draft.inputs.filter((id) => inputs.some((input) => input.id === id)) },
    resumable: runs
      .filter(({ id, status }) => (status === 'queued' || status === 'interrupted') && !activeIds.includes(id))
      .map(({ id }) => id),
    undo: project.edits.next('undo')?.label ?? null,
    redo: project.edits.next('redo')?.label ?? null,
  };
}
