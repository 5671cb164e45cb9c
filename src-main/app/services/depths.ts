// Quick depths and fitted bodies: finding them, exporting them, and starting a run from a body.
import { InputError } from '#engine/base/input-error';
import { readSettings } from '#engine/run/settings';
import { LEAST_FLYING_HEIGHT } from '#engine/survey/placement/flying-height';
import type { Setter } from '#main/app/store/edits';
import { projectName, type ProjectFile } from '#main/app/store/project-file';
import type { Handlers } from '#main/contract/contract';
import type { FittedBody } from '#main/contract/depths';
import { COMPONENTS } from '#main/contract/quantities';
import type { DocumentItem, InputItem, Step } from '#main/contract/records';
import { SHARED_KEYS } from '#main/workflows/basement/settings';
import type { Finding } from '#main/workflows/depths/documents';
import { draftedItems, nextRun, runRequest, setDraft, useInput } from './draft';
import { safeFileName } from './file-names';
import { addInput, workingCrs } from './imports';
import { findDocument, findInput } from './items';
import { LatestJob } from './live-jobs';
import type { Session } from './session';

const ROCK_KEYS = ['bounds', 'susceptibilityBounds', 'magnetization', 'demagnetization'];

/** Under its title, with the first number that is free. */
export function addFinding(project: ProjectFile, set: Setter, { kind, title, data, hashes, arrays }: Finding): number {
  const taken = project.documents.list().map(({ name }) => name);
  let count = 1;
  while (taken.includes(`${title} ${count}`)) count++;
  return project.documents.add(set, kind, { name: `${title} ${count}`, data, files: hashes }, arrays);
}

export const isFromSimulation = (project: ProjectFile, finding: DocumentItem) =>
  project.inputs.list().some(({ name, data }) => data.simulated && (finding.data as FittedBody).survey.includes(name));

/** One survey, with any further step, and what the next run has that bears on it. */
function requestFor(project: ProjectFile, id: number, further: readonly Step[] = []) {
  const survey = findInput(project, id);
  if (survey.data.kind !== 'survey') throw new InputError(`${survey.name} is not a survey.`);
  const drafted = draftedItems(project);
  const { property, unit } = COMPONENTS[survey.data.component ?? 'gz'];
  const levelOf = ({ data }: InputItem) => (data.kind === 'survey' && data.inspection.zRange?.[0]) || 0;
  // The form's settings are about the next run's own surveys, and its flying height about the upper ones.
  const foreign = [
    unit !== 'mGal' && 'error',
    property !== 'density' && 'bounds',
    drafted.some((other) => other.data.kind === 'survey' && levelOf(other) > levelOf(survey) + LEAST_FLYING_HEIGHT) &&
      'clearance',
  ];
  const keys: readonly string[] = drafted.some((input) => input.id === id)
    ? [...SHARED_KEYS, ...ROCK_KEYS].filter((key) => !foreign.includes(key))
    : ['field', 'threads'];
  const settings = readSettings(
    Object.fromEntries(Object.entries(project.draft.settings).filter(([key]) => keys.includes(key))),
  );
  const own = { ...survey, data: { ...survey.data, steps: [...(survey.data.steps ?? []), ...further] } };
  return runRequest(project, [...drafted.filter(({ data }) => data.kind === 'terrain'), own], settings);
}

export function depthHandlers(session: Session) {
  const job = new LatestJob();
  const kept = (work: (project: ProjectFile, signal: AbortSignal) => Promise<Finding>) =>
    job.start(async (signal) => {
      const { project } = session;
      const found = await work(project, signal);
      session.requireStillOpen(project);
      if (found.kind === 'depths' && found.count === 0) throw new InputError(found.data.warnings.join(' '));
      return project.edit(`Add ${found.title}`, (set) => addFinding(project, set, found));
    });

  return {
    'depths.find': ({ survey, ...choices }) =>
      kept((project, signal) =>
        session.fileWorker.run('findDepths', { ...requestFor(project, survey), choices }, { signal }),
      ),
    'body.fit': ({ survey, shape, area }) =>
      kept((project, signal) => {
        const request = requestFor(project, survey, area && [{ type: 'crop', polygon: area }]);
        return session.fileWorker.run('fitBody', { ...request, shape }, { signal });
      }),
    'depths.stop': () => job.stop(),

    async 'body.send'({ id, isFixed }) {
      const { project } = session;
      const { name, data } = findDocument(project, id, 'body');
      const region = await session.fileWorker.run('bodyRegion', {
        ...nextRun(session),
        name,
        fitted: data as FittedBody,
        isFixed,
      });
      session.requireStillOpen(project);
      return project.edit(`Use ${name} as ${isFixed ? 'a constraint' : 'a reference'}`, (set) => {
        for (const former of project.inputs.list().filter((input) => input.data.fromBody === id))
          set('inputs', former.id, { deleted: 1 });
        setDraft(set, { ...project.draft, seeksBasement: false });
        const added = addInput(project, set, { ...region, data: { ...region.data, fromBody: id } }, name);
        useInput(project, set, added, 'region');
        return added;
      });
    },

    'depths.export'({ id, format }) {
      const { project } = session;
      const isBody = project.documents.list().some((one) => one.id === id && one.kind === 'body');
      const document = findDocument(project, id, isBody ? 'body' : 'depths');
      return session.fileWorker.run('exportFinding', {
        ...{ document, format, crs: workingCrs(session), arrays: project.arrays.getAll(Object.values(document.files)) },
        stem: safeFileName(`${projectName(project.path)} ${document.name}`),
        isSimulated: isFromSimulation(project, document),
      });
    },
  } satisfies Partial<Handlers>;
}
