import { InputError } from '#engine/base/input-error';
import { useInput } from '#main/app/services/draft';
import { storedOnce } from '#main/app/services/runs';
import type { Setter } from '#main/app/store/edits';
import type { ProjectFile } from '#main/app/store/project-file';
import { crsOf } from '#main/contract/records';
import { makeInput, type InputRequest } from '#main/workflows/import/make-input';
import { withSession } from './with-session';

/** Stores files in a project, made if need be, and in the same edit what `add` makes of their ids. `what` names that. */
export async function recordWithInputs(
  path: string,
  label: string,
  what: string,
  requests: readonly InputRequest[],
  add: (project: ProjectFile, set: Setter, ids: number[]) => void,
): Promise<void> {
  const imported: Awaited<ReturnType<typeof makeInput>>[] = [];
  for (const request of requests) imported.push(await makeInput({ ...request, workingCrs: crsOf(imported) }));
  await withSession(async (session) => {
    session.open(path, { create: true });
    const { project } = session;
    const [own, working] = [crsOf(imported), crsOf(project.inputs.list())];
    if (own && working && own !== working)
      throw new InputError(`${path} is in ${working}, and ${what} is in ${own}. Convert its surveys (--to-crs).`);
    project.edit(label, (set) => {
      const isNew = project.draft.inputs.length === 0;
      const ids = imported.map((file, i) => storedOnce(project, set, file, requests[i].name));
      imported.forEach(({ data: { kind } }, i) => isNew && kind !== 'control' && useInput(project, set, ids[i], kind));
      add(project, set, ids);
    });
  });
}
