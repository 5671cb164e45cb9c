import { InputError } from '../../native-workers/input-error';
import { EXAMPLES, type ExampleName } from '../../projects';
import { setDraft } from './draft';
import { addInput } from './imports';
import { vacantPath } from './project-paths';
import { startRuns } from './runs';
import type { Session } from './session';

/** Builds an example as a new project, and queues its inversion. */
export async function openExample(session: Session, name: string): Promise<void> {
  if (!Object.hasOwn(EXAMPLES, name))
    throw new InputError(`There is no example "${name}". They are ${Object.keys(EXAMPLES).join(' and ')}.`);
  const { title, settings } = EXAMPLES[name as ExampleName];
  const files = await session.fileLane.run('example', name as ExampleName);
  session.open(vacantPath(session, title), { create: true });
  const { project } = session;
  project.edit('Build the example', (set) =>
    setDraft(set, { inputs: files.map((file) => addInput(project, set, file)), settings }),
  );
  await startRuns(session);
}
