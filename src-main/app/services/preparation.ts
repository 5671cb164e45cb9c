import { InputError } from '#engine/base/input-error';
import type { ProjectFile } from '#main/app/store/project-file';
import type { Argument, Handlers } from '#main/contract/contract';
import { draftedItems } from './draft';
import { workingCrs } from './imports';
import { findInput } from './items';
import type { Session } from './session';

/** A survey with all that its steps may read: the next run's terrain, and the surveys before it in that run. */
function withContext(project: ProjectFile, id: number) {
  const survey = findInput(project, id);
  if (survey.data.kind !== 'survey') throw new InputError(`${survey.name} is not a survey.`);
  const drafted = draftedItems(project);
  const position = drafted.findIndex((input) => input.id === id);
  const inputs = [
    ...drafted.filter(({ data }, i) => data.kind === 'terrain' || (data.kind === 'survey' && i < position)),
    survey,
  ];
  return { inputs, arrays: project.arraysOf(inputs) };
}

export function preparationHandlers(session: Session) {
  /** The table replaces any positions that the survey had, so those do not set the working projection. */
  const positionsRequest = ({ id, choices, name, bytes, companions }: Argument<'steps.previewPositions'>) => ({
    file: { name, bytes, companions },
    choices,
    survey: findInput(session.project, id).data.chosen,
    workingCrs: workingCrs(session, id),
  });

  return {
    'steps.set'({ id, steps, label }) {
      const { project } = session;
      const { data } = findInput(project, id);
      project.edit(label, (set) => project.inputs.replace(set, id, { ...data, steps }));
    },
    'steps.show': ({ id, ...stage }) =>
      session.fileWorker.run('preparation', { ...withContext(session.project, id), ...stage }),
    'steps.analyse': ({ id, ...stage }) =>
      session.fileWorker.run('analysis', { ...withContext(session.project, id), ...stage }),

    'steps.previewPositions': (table) => session.fileWorker.run('previewPositions', positionsRequest(table)),
    async 'steps.setPositions'({ step, ...table }) {
      const { project } = session;
      const { stations, crs } = await session.fileWorker.run('positions', positionsRequest(table));
      const { name, data } = findInput(project, table.id);
      if (data.steps?.[step]?.type !== 'positions')
        throw new InputError(`Step ${step + 1} of ${name} takes no positions.`);
      const steps = data.steps.with(step, { ...data.steps[step], stations });
      const heightDatum = table.choices?.heightDatum;
      const datum = heightDatum &&
        data.choices && {
          chosen: data.chosen && { ...data.chosen, heightDatum },
          choices: { ...data.choices, heightDatum },
        };
      const placed = { ...data, ...datum, steps, inspection: { ...data.inspection, crs } };
      project.edit(`Take positions from ${table.name}`, (set) => project.inputs.replace(set, table.id, placed));
    },
    'steps.readBase': (file) => session.fileWorker.run('base', file),
  } satisfies Partial<Handlers>;
}
