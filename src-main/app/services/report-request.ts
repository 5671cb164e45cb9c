import { projectName, type ProjectFile } from '#main/app/store/project-file';
import { numericHashes } from '#main/app/store/runs';
import type { DocumentData } from '#main/contract/documents';
import type { Profile } from '#main/contract/profile';
import { crsOf, originalHashes } from '#main/contract/records';
import { choicesOf, reportOf, defaultRunOf, type Choice } from '#main/contract/report-choices';
import type { ReportLayout } from '#main/contract/report-layout';
import type { ProfileReportRequest, ReportRequest } from '#main/workflows/report/report-job';
import { forWindow } from '#main/workflows/run/message-wording';
import { isFromSimulation } from './depths';
import { storedProfile } from './profile-request';
import { projectState } from './project-state';
import { requireSameSystem, storedRun } from './results';

const chosen = <K>(choices: readonly Choice<K>[]) => choices.filter(({ on }) => on).map(({ key }) => key);

/** All that the project's report is made from. `changes` are not stored. */
export function reportRequest(
  project: ProjectFile,
  changes: Partial<ReportLayout> = {},
): Omit<ReportRequest, 'format'> | Omit<ProfileReportRequest, 'format'> {
  const documents = project.documents.list();
  const { document, layout: saved } = reportOf(documents);
  // A run that the saved layout names may have been deleted since.
  const isFinished = (id: number | null) => id !== null && project.runs.head(id)?.status === 'done';
  const layout = {
    ...saved,
    run: isFinished(saved.run) ? saved.run : null,
    compared: saved.compared.filter(isFinished),
    ...changes,
  };
  const logo = document?.files.logo;
  const profiles = documents
    .filter(({ kind, data }) => kind === 'profile' && (data as Profile).isReported !== false)
    .map(({ id }) => storedProfile(project, id));
  const findings = documents
    .filter(({ kind }) => kind === 'depths' || kind === 'body')
    .map((one) => (isFromSimulation(project, one) ? { ...one, name: `${one.name} (simulated data)` } : one));
  const solutions = findings.flatMap(({ kind, files }) => (kind === 'depths' ? Object.values(files) : []));
  const runId = layout.run ?? defaultRunOf(projectState(project, []).runs)?.id;
  if (runId === undefined && profiles.length + findings.length > 0)
    return {
      project: projectName(project.path),
      layout,
      profiles,
      findings,
      logo,
      crs: crsOf(project.inputs.list()),
      arrays: project.arrays.getAll([...solutions, ...(logo ? [logo] : [])]),
    };
  const run = forWindow(storedRun(project, runId));
  // The saved property may have been chosen for another run.
  if (!changes.property && !run.result.properties.some(({ name }) => name === layout.property)) layout.property = null;
  const choices = choicesOf(layout, documents, run.id);
  const find = (id: number) => documents.find((candidate) => candidate.id === id)!;

  const views = chosen(choices.views)
    .map(find)
    .filter(({ files }) => files.image)
    .map(({ name, data, files }) => {
      const view = data as DocumentData<'view'>;
      const ofOther = view.run !== null && view.run !== run.id;
      const source = ofOther && `From ${project.runs.head(view.run!)?.name ?? 'a run that has been deleted'}`;
      const sentences = [view.caption, view.cutOff, source].flatMap((text) => text || []);
      const caption = sentences.map((text) => (/[.!?]$/.test(text) ? text : `${text}.`)).join(' ');
      return { name, caption, image: files.image };
    });
  const originals = run.inputs.flatMap(({ data }) => originalHashes(data));
  const holes = numericHashes(run.inputs.filter(({ data }) => run.result.units && data.kind === 'holes'));
  return {
    ...{ layout, run, views, logo },
    compared: [...new Set(layout.compared)]
      .map((id) => requireSameSystem(run, storedRun(project, id)))
      .filter(({ id }) => id !== run.id),
    sections: chosen(choices.sections),
    profiles: chosen(choices.sections).includes('profiles') ? profiles : [],
    findings,
    lines: chosen(choices.lines)
      .map(find)
      .map(({ name, data }) => ({ name, ...(data as DocumentData<'section'>) })),
    arrays: project.arrays.getAll([
      ...originals,
      ...holes,
      ...solutions,
      ...views.map(({ image }) => image),
      ...(logo ? [logo] : []),
    ]),
  };
}
