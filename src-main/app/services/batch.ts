import { InputError } from '#engine/base/input-error';
import { versionOf } from '#main/app/store/inputs';
import type { JobResult } from '#main/app/worker/jobs';
import { withoutAppraisals } from '#main/contract/appraisals';
import type { Forecast } from '#main/contract/contract';
import type { InputData, RunInput } from '#main/contract/records';
import { baseName } from '#main/formats/archive';
import type { InputRequest } from '#main/workflows/import/make-input';
import { draftInputs, setDraft } from './draft';
import { addInput } from './imports';
import { forecast } from './runs';
import type { Session } from './session';
import type { Variant } from './sweep';

const isSame = (a: InputData, b: InputData) =>
  a.kind === b.kind && a.arrays.file === b.arrays.file && versionOf(a) === versionOf(b);

/**
 * Records files and a run for each variant in the project at `path`, all at once, making the project if need be.
 * With no files, the runs use the project's own inputs. Nothing is written unless every run can start.
 */
export async function recordRuns(
  session: Session,
  path: string,
  files: readonly InputRequest[],
  variants: readonly Variant[],
): Promise<{ ids: number[]; forecasts: Forecast[] }> {
  const imported: JobResult<'import'>[] = [];
  for (const request of files) {
    const workingCrs = imported.find(({ data }) => data.inspection.crs)?.data.inspection.crs;
    imported.push(await session.fileLane.run('makeInput', { ...request, workingCrs }));
  }
  let forecasts: Forecast[];
  if (imported.length > 0) {
    if (!imported.some(({ data }) => data.kind === 'survey')) throw new InputError('No survey was given.');
    const inputs = imported.map(({ data }, i) => ({ id: 0, name: files[i].name, data }));
    forecasts = await forecast(
      session,
      inputs,
      variants,
      Object.fromEntries(imported.flatMap(({ arrays }) => Object.entries(arrays))),
    );
    session.open(path, { create: true });
  } else {
    session.open(path);
    forecasts = await forecast(session, draftInputs(session.project), variants);
  }

  const { project } = session;
  const ids = project.edit('Take the inputs and settings of a command', (set) => {
    const given = imported.map(
      (file, i) =>
        project.inputs.list().find(({ data }) => isSame(data, file.data))?.id ??
        addInput(project, set, file, baseName(files[i].name)),
    );
    setDraft(set, {
      inputs: given.length > 0 ? given : project.draft.inputs,
      settings: withoutAppraisals(variants[0].settings),
    });
    const inputs: RunInput[] = draftInputs(project);
    return variants.map(({ settings, detail }) => project.runs.add(inputs, settings, detail));
  });
  return { ids, forecasts };
}
