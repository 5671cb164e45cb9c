import { isAbsoluteGravity, reductionSteps } from '../../../native-workers/processing/proposals';
import { STEP_TYPES } from '../../../native-workers/processing/steps';
import { prepareSurveys } from '../../jobs/stored-inputs';
import { Workbench } from '../../jobs/workbench';
import type { Arguments } from './arguments';
import { warn } from './output';
import { readRunFiles } from './run-files';
import type { RunSpec, SurveySpec } from './run-spec';

/** For `--reduce`: each survey of absolute gravity gains the steps that the window would propose for it. */
export async function withReductions(spec: RunSpec, { flags }: Arguments): Promise<RunSpec> {
  if (!('reduce' in flags)) return spec;
  const { files } = spec;
  const [workbench, hasTerrain] = [new Workbench(), files.topography !== undefined];
  const surveys = files.surveys.map((survey): SurveySpec => (typeof survey === 'string' ? { file: survey } : survey));
  // A meter's readings are absolute only after their own steps, and a crop or a trend comes after the reductions.
  const firstOther = (files.steps ?? []).findLastIndex(({ type }) => STEP_TYPES[type]?.group === 'Reductions') + 1;
  const [before, after] = [files.steps?.slice(0, firstOther) ?? [], files.steps?.slice(firstOther)];
  const read = await readRunFiles({ ...files, mesh: undefined, steps: before });
  const added = prepareSurveys(read, workbench).map(({ parts }) =>
    parts.some(isAbsoluteGravity) ? reductionSteps(hasTerrain, parts[0].placement) : [],
  );
  if (added.every((steps) => steps.length === 0)) {
    warn(['--reduce changes nothing, since no survey is absolute gravity, which is near 980,000 mGal.']);
    return spec;
  }
  const reduced = surveys.map((survey, i) => ({ ...survey, steps: [...(survey.steps ?? []), ...before, ...added[i]] }));
  return { ...spec, files: { ...files, surveys: reduced, steps: after } };
}
