// When an input is imported again, or replaced from a file, everything that was derived from it is updated too.
import { InputError } from '#engine/base/input-error';
import type { JobResult } from '#main/app/worker/jobs';
import type { InputData } from '#main/contract/records';
import type { ImportRequest } from '#main/workflows/import/import-job';
import { setDraft, useInNewRole } from './draft';
import { findInput } from './items';
import type { Session } from './session';

export function formerOf({ project, fileWorker }: Session, id: number) {
  const arrays = project.arrays.getAll(Object.values(findInput(project, id).data.arrays));
  return fileWorker.run('formerInput', { id, inputs: project.inputs.list(), arrays });
}

/** The new data, with those of the old input's attributes that still apply. */
function successorOf(before: InputData, data: InputData): InputData {
  const { role, property, madeFor, simulated } = before;
  return {
    ...data,
    role,
    property,
    madeFor: data.inspection.count === before.inspection.count ? madeFor : undefined,
    simulated: data.arrays.file === before.arrays.file ? simulated : undefined,
  };
}

/** One undoable edit. If the working projection changes, the other inputs and the documents are reprojected. */
export async function replaceInput(
  { project, fileWorker }: Session,
  id: number,
  imported: JobResult<'import'>,
  { former, workingCrs }: ImportRequest,
): Promise<number> {
  const { name, data: before } = findInput(project, id);
  const after = successorOf(before, imported.data);
  const changesRole = before.kind !== after.kind;
  if (changesRole && ![before, after].every(({ kind }) => kind === 'survey' || kind === 'terrain'))
    throw new InputError(
      `${after.fileName} cannot replace ${name}: one is a ${after.kind} and the other a ${before.kind}.`,
    );

  const { crs } = after.inspection;
  const isNewSystem = crs && crs !== before.inspection.crs && former?.leads;
  const whole = isNewSystem
    ? {
        corrected: id,
        formerCrs: before.inspection.crs ?? workingCrs,
        inputs: project.inputs.list(),
        documents: project.documents.list(),
        faults: project.draft.settings.faults,
      }
    : undefined;
  const hashes = [
    ...[before.arrays.x, before.arrays.y].filter(Boolean),
    ...(whole?.inputs ?? []).flatMap(({ data }) => Object.values(data.arrays)),
    ...(whole?.documents ?? []).flatMap(({ kind, files }) =>
      ['layer', 'depths', 'body'].includes(kind) ? Object.values(files) : [],
    ),
  ];
  const arrays = { ...project.arrays.getAll(hashes), ...imported.arrays };
  const { steps, inputs, documents, faults } = await fileWorker.run('followCorrection', {
    before,
    after,
    project: whole,
    arrays,
  });

  project.edit(changesRole ? `Use ${name} as ${after.kind}` : `Replace ${name}`, (set) => {
    project.inputs.replace(set, id, { ...after, steps }, imported.arrays);
    for (const input of inputs) project.inputs.replace(set, input.id, input.data, input.arrays);
    for (const document of documents) project.documents.replace(set, document.id, document, document.arrays);
    if (faults) setDraft(set, { ...project.draft, settings: { ...project.draft.settings, faults } });
    if (changesRole) useInNewRole(project, set, id, after.kind);
  });
  return id;
}
