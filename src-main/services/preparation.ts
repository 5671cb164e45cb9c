import { InputError } from '../../native-workers/input-error';
import type { Handlers } from '../api/contract';
import type { ProjectFile } from '../store/project-file';
import { numericHashes } from '../store/runs';
import { workingCrs } from './imports';
import { findInput } from './items';
import type { Session } from './session';

/** A survey with all that its steps may read: the next run's terrain, and the surveys before it in that run. */
function withContext(project: ProjectFile, id: number) {
  const survey = findInput(project, id);
  if (survey.data.kind !== 'survey') throw new InputError(`${survey.name} is not a survey.`);
  const all = project.inputs.list();
  const drafted = project.draft.inputs.flatMap((used) => all.filter((input) => input.id === used));
  const position = drafted.findIndex((input) => input.id === id);
  const inputs = [
    ...drafted.filter(({ data }, i) => data.kind === 'terrain' || (data.kind === 'survey' && i < position)),
    survey,
  ];
  return { inputs, arrays: project.arrays.getAll(numericHashes(inputs)) };
}

export function preparationHandlers(session: Session) {
  return {
    'steps.set'({ id, steps, label }) {
      const { project } = session;
      const { data } = findInput(project, id);
      project.edit(label, (set) => project.inputs.replace(set, id, { ...data, steps }));
    },
    'steps.show': ({ id, ...stage }) =>
      session.fileLane.run('preparation', { ...withContext(session.project, id), ...stage }),
    'steps.analyse': ({ id, ...stage }) =>
      session.fileLane.run('analysis', { ...withContext(session.project, id), ...stage }),
    'steps.readPositions': (file) => session.fileLane.run('positions', { file, workingCrs: workingCrs(session) }),
    'steps.readBase': (file) => session.fileLane.run('base', file),
  } satisfies Partial<Handlers>;
}
