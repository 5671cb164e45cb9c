import { InputError } from '#engine/base/input-error';
import type { Setter } from '#main/app/store/edits';
import type { ProjectFile } from '#main/app/store/project-file';
import type { Draft } from '#main/contract/records';
import { DESIGN, type Design } from '#main/contract/simulation';
import { EXAMPLES, type ExampleName } from '#projects/index';
import { setDraft } from './draft';
import { addInput } from './imports';
import { unusedPath } from './projects';
import { startRuns } from './runs';
import type { Session } from './session';
import { addSimulated } from './simulation';

type Builder = (project: ProjectFile, set: Setter) => Draft['inputs'];

async function fromRecipe(session: Session, name: ExampleName): Promise<Builder> {
  const files = await session.fileWorker.run('example', name);
  return (project, set) => files.map((file) => addInput(project, set, file));
}

/** The design stays in the project, to be changed and tried again. */
async function fromDesign(session: Session, design: Design): Promise<Builder> {
  const made = await session.fileWorker.run('inputsOfDesign', { design, survey: [], arrays: {} });
  return (project, set) => {
    project.documents.add(set, 'design', { name: 'Example', data: design, files: {} });
    return addSimulated(project, set, 'Example', made);
  };
}

/** Builds an example as a new project, and queues its inversion. */
export async function openExample(session: Session, name: string): Promise<void> {
  if (!Object.hasOwn(EXAMPLES, name))
    throw new InputError(`There is no example "${name}". They are ${Object.keys(EXAMPLES).join(', ')}.`);
  const example = EXAMPLES[name as keyof typeof EXAMPLES];
  const build = await ('design' in example
    ? fromDesign(session, DESIGN.parse(example.design))
    : fromRecipe(session, name as ExampleName));
  session.open(unusedPath(session, example.title), { create: true });
  const { project } = session;
  project.edit('Build the example', (set) =>
    setDraft(set, { inputs: build(project, set), settings: example.settings }),
  );
  await startRuns(session);
}
