// Survey designs, and their synthetic data as inputs.
import { InputError } from '#engine/base/input-error';
import type { Setter } from '#main/app/store/edits';
import type { ProjectFile } from '#main/app/store/project-file';
import type { JobResult } from '#main/app/worker/jobs';
import type { Handlers } from '#main/contract/contract';
import type { InputKind } from '#main/contract/imports';
import type { Draft, RunInput } from '#main/contract/records';
import type { Design } from '#main/contract/simulation';
import type { DesignInputs } from '#main/workflows/simulate/simulation-jobs';
import { setDraft } from './draft';
import { addInput } from './imports';
import { findDocument } from './items';
import type { Session } from './session';

/** Settings that describe one survey or its place, and would misdescribe a simulated one. */
const SURVEY_SPECIFIC_SETTINGS = ['error', 'gradientError', 'magneticError', 'field', 'clearance', 'elevation'];

const drafted = (project: ProjectFile, kind: InputKind) =>
  project.inputs.list().find(({ id, data }) => data.kind === kind && project.draft.inputs.includes(id));

function designContext(project: ProjectFile, stations?: RunInput, terrain?: RunInput): DesignInputs {
  const forSteps = stations?.data.steps?.length ? (drafted(project, 'terrain') ?? terrain) : undefined;
  const survey = [stations ?? [], forSteps ?? []].flat();
  return { survey, terrain, arrays: project.arraysOf([survey, terrain ?? []].flat()) };
}

function requestFor(project: ProjectFile, id: number) {
  const { name, data } = findDocument(project, id, 'design');
  const design = data as Design;
  const named = (kind: InputKind, wanted?: number | null) => {
    const input = project.inputs.list().find((one) => one.id === wanted && one.data.kind === kind);
    if (!input) throw new InputError(`The ${kind} that ${name} uses is not in the project. Choose another.`);
    return input;
  };
  const stations = design.survey.layout === 'existing' ? named('survey', design.survey.stations) : undefined;
  const terrain = design.terrain ? named('terrain', design.terrain) : undefined;
  // A grid that was laid out over a survey is in that survey's system too.
  const origin = project.inputs.list().find((input) => input.id === design.survey.stations);
  const crs = origin?.data.inspection.crs ?? terrain?.data.inspection.crs;
  return { name, design, crs, ...designContext(project, stations, terrain) };
}

/** Adds what a design gave to the project, and returns the inputs of a run of it. */
export function addSimulated(
  project: ProjectFile,
  set: Setter,
  name: string,
  { inputs, truths, arrays }: JobResult<'inputsOfDesign'>,
): Draft['inputs'] {
  const taken = project.documents.list().map((document) => document.name);
  let count = 1;
  const nameOf = (property: string) => `True ${property} (${name}${count > 1 ? `, ${count}` : ''})`;
  while (truths.some(({ property }) => taken.includes(nameOf(property)))) count++;
  for (const { property, mesh, values } of truths) {
    const content = { name: nameOf(property), data: { mesh, property, warnings: [] }, files: { values } };
    project.documents.add(set, 'model', content, arrays);
  }
  // Named so that nobody takes them for measurements.
  return inputs.map((input) => addInput(project, set, input, `Simulated ${input.data.fileName.replace('.csv', '')}`));
}

export function simulationHandlers(session: Session) {
  return {
    async 'design.create'() {
      const { project } = session;
      const context = designContext(project, drafted(project, 'survey'), drafted(project, 'terrain'));
      const data = await session.fileWorker.run('proposeDesign', context);
      const taken = project.documents.list().map(({ name }) => name);
      let count = 1;
      while (taken.includes(`Design ${count}`)) count++;
      const name = `Design ${count}`;
      return project.edit(`Add ${name}`, (set) => project.documents.add(set, 'design', { name, data, files: {} }));
    },

    'design.save'({ id, design, label }) {
      const { project } = session;
      const { name } = findDocument(project, id, 'design');
      project.edit(label, (set) => project.documents.replace(set, id, { name, data: design, files: {} }));
    },

    'design.simulate': ({ id }) => session.fileWorker.run('viewDesign', requestFor(session.project, id)),

    async 'design.adopt'({ id }) {
      const { project } = session;
      const request = requestFor(project, id);
      const made = await session.fileWorker.run('inputsOfDesign', request);
      project.edit(`Add the readings of ${request.name}`, (set) => {
        const inputs = [
          ...addSimulated(project, set, request.name, made),
          ...(request.terrain ? [request.terrain.id] : []),
        ];
        const settings = Object.entries(project.draft.settings).filter(
          ([key]) => !SURVEY_SPECIFIC_SETTINGS.includes(key),
        );
        setDraft(set, { ...project.draft, inputs, settings: Object.fromEntries(settings) });
      });
    },
  } satisfies Partial<Handlers>;
}
