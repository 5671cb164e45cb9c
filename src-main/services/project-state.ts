import type { ProjectState } from '../api/contract';
import type { RunItem } from '../api/records';
import { versionOf } from '../store/inputs';
import { projectName, type ProjectFile } from '../store/project-file';

/** `isActive` tells whether anything is working on a run. One stored as running that is not was interrupted. */
export function listRuns(project: ProjectFile, isActive: (id: number) => boolean): RunItem[] {
  const versions = new Map(project.inputs.list().map(({ id, data }) => [id, versionOf(data)]));
  return project.runs.list().map((run) => {
    const inputs = run.inputs.map(({ id, name, data }) => ({
      id,
      name,
      kind: data.kind,
      fileName: data.fileName,
      version: versionOf(data),
    }));
    const changedInputs = inputs.filter(({ id, version }) => versions.get(id) !== version).map(({ name }) => name);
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
    runs,
    documents: project.documents.list(),
    draft: { ...draft, inputs: draft.inputs.filter((id) => inputs.some((input) => input.id === id)) },
    resumable: runs
      .filter(({ id, status }) => (status === 'queued' || status === 'interrupted') && !activeIds.includes(id))
      .map(({ id }) => id),
    undo: project.edits.next('undo')?.label ?? null,
    redo: project.edits.next('redo')?.label ?? null,
  };
}
