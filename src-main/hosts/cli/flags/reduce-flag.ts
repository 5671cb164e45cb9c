import { InputError } from '#engine/base/input-error';
import { proposeSteps, withProposed } from '#engine/survey/proposals';
import type { Step } from '#engine/survey/step';
import { STEP_TYPES } from '#engine/survey/steps';
import { Workbench } from '#main/runtime/workbench';
import { prepareSurveys, terrainAmong } from '#main/workflows/inputs/stored-inputs';
import { readRunFiles } from '#main/workflows/run-file/import-requests';
import type { RunSpec, SurveySpec } from '#main/workflows/run-file/run-file';
import { warn } from '../output';
import type { Arguments } from './arguments';

/** For `--reduce`: each survey of observed gravity gains the steps that the window would propose for it. */
export async function withReductions(spec: RunSpec, { flags }: Arguments): Promise<RunSpec> {
  if (!('reduce' in flags)) return spec;
  const { files } = spec;
  const surveys = files.surveys.map((survey): SurveySpec => (typeof survey === 'string' ? { file: survey } : survey));
  // A meter's readings are absolute only after their own steps, and a crop or a trend comes after the reductions.
  const isLeading = ({ type }: Step) => ['Meter readings', 'Reductions'].includes(STEP_TYPES[type]?.group);
  const firstOther = (files.steps ?? []).findLastIndex(isLeading) + 1;
  const [before, after] = [files.steps?.slice(0, firstOther) ?? [], files.steps?.slice(firstOther)];
  const read = await readRunFiles({ ...files, mesh: undefined, steps: before });
  const added = prepareSurveys(read, new Workbench()).map(({ file, parts }) => {
    const gravity = parts.find(({ component }) => component === 'gz');
    const steps = (gravity && proposeSteps(gravity, terrainAmong(read), file.steps)?.steps) ?? [];
    if (steps.some(({ type }) => type === 'positions'))
      throw new InputError(`${file.name} does not place its stations. Give a table of them (--positions FILE).`);
    // With no --tie, a meter's readings stay relative.
    return steps.filter(({ type }) => type !== 'tie');
  });
  if (added.every((steps) => steps.length === 0)) {
    warn([
      "--reduce changes nothing, since no survey is unreduced gravity: a meter's readings, or values near 980,000 mGal.",
    ]);
    return spec;
  }
  const reduced = surveys.map((survey, i) => ({
    ...survey,
    steps: withProposed([...(survey.steps ?? []), ...before], added[i]),
  }));
  return { ...spec, files: { ...files, surveys: reduced, steps: after } };
}
