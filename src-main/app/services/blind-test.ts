import { InputError } from '#engine/base/input-error';
import { numericHashes } from '#main/app/store/runs';
import { testableHoles } from '#main/contract/hole-tests';
import { findRepeatableRun } from './items';
import type { Session } from './session';

/** Tests one hole of a finished run, with the run's own copies of its inputs and the choices that it made. */
export async function blindTestRun(session: Session, id: number, hole: number, signal?: AbortSignal): Promise<void> {
  const { project } = session;
  const { name, inputs } = findRepeatableRun(project, id);
  const resultOf = () => project.runs.body(id).result;
  if (!testableHoles(resultOf()?.holes).includes(hole)) throw new InputError(`That hole did not constrain ${name}.`);
  const request = {
    inputs,
    settings: resultOf()!.settings,
    arrays: project.arrays.getAll(numericHashes(inputs)),
    hole,
  };
  const blind = await session.solverLane.run('blindTest', request, { signal });
  if (!session.path || session.project !== project || !project.runs.head(id)) return;
  project.write(() =>
    project.runs.setHoles(
      id,
      resultOf()!.holes!.map((one, place) => (place === hole ? { ...one, blind } : one)),
    ),
  );
}
