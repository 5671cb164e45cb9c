import { InputError } from '#engine/base/input-error';
import { proposeSteps, withProposed } from '#engine/survey/proposals';
import type { Step } from '#engine/survey/step';
import { STEP_TYPES } from '#engine/survey/steps';
import { EngineCache } from '#main/runtime/engine-cache';
import { prepareSurveys, terrainAmong } from '#main/workflows/inputs/stored-inputs';
import { readRunFiles } from './import-requests';
import type { RunFiles, SurveySpec } from './run-file';

/** Each survey of observed gravity gains the reductions that the window would propose. Undefined if none needs any. */
export async function withReductions(files: RunFiles): Promise<RunFiles | undefined> {
  const surveys = files.surveys.map((survey): SurveySpec => (typeof survey === 'string' ? { file: survey } : survey));
  // A meter's readings are absolute only after their own steps, and a crop or a trend comes after the reductions.
  const isLeading = ({ type }: Step) => ['Meter readings', 'Reductions'].includes(STEP_TYPES[type]?.group);
  const firstOther = (files.steps ?? []).findLastIndex(isLeading) + 1;
  const [before, after] = [files.steps?.slice(0, firstOther) ?? [], files.steps?.slice(firstOther)];
  const read = await readRunFiles({ ...files, mesh: undefined, steps: before });
  const added = prepareSurveys(read, new EngineCache()).map(({ file, parts }) => {
    const gravity = parts.find(({ component }) => component === 'gz');
    const steps = (gravity && proposeSteps(gravity, terrainAmong(read), file.steps)?.steps) ?? [];
    if (steps.some(({ type }) => type === 'positions'))
      throw new InputError(`${file.name} has no station positions. Give a table of them (--positions FILE).`);
    // Unless a base station's gravity was given, a meter's readings stay relative.
    return steps.filter(({ type }) => type !== 'tie');
  });
  if (added.every((steps) => steps.length === 0)) return undefined;
  const reduced = surveys.map((survey, i) => ({
    ...survey,
    steps: withProposed([...(survey.steps ?? []), ...before], added[i]),
  }));
  return { ...files, surveys: reduced, steps: after };
}
