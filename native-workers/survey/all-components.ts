// A step on a survey of several components, which share their stations before it and after it.
import { InputError } from '#engine/base/input-error';
import type { Step, StepContext, StepResult } from './step';
import { applyStep, suits } from './steps';
import { keepReadings, type SurveyData } from './survey-data';

export interface StepResults {
  readonly parts: readonly SurveyData[];
  readonly note: string;
  readonly warnings: readonly string[];
}

/** `row` is each reading's index before the step. It follows the reading as any other column does. */
type Numbered = SurveyData & { readonly row: Float64Array };

const hasMoved = (before: SurveyData, after: Numbered) =>
  (['x', 'y', 'z'] as const).some((axis) =>
    after[axis].some((value, i) => !Object.is(value, before[axis][after.row[i]])),
  );

/** Keeps the stations that are left in every component. */
function inCommon(parts: readonly Numbered[], count: number): SurveyData[] {
  const kept = new Uint8Array(count);
  for (const { row } of parts) for (const place of row) kept[place]++;
  if (!kept.includes(parts.length)) throw new InputError('No station is left with all of its components.');
  return parts.map(({ row, ...data }) =>
    row.every((place) => kept[place] === parts.length)
      ? data
      : keepReadings(data, (i) => kept[row[i]] === parts.length),
  );
}

/** A step acts on each component that it applies to, or on the one that its `component` names. */
export function applyToAll(
  parts: readonly SurveyData[],
  { component: only, ...step }: Step,
  context: StepContext,
  place: string,
): StepResults {
  if (step.off) return { parts, note: '', warnings: [] };
  const named = parts.filter(({ component }) => only === undefined || component === only);
  if (named.length === 0) {
    const held = parts.map(({ component }) => component).join(', ');
    throw new InputError(`${place} (${step.type}): the survey has no component ${String(only)}. It has ${held}.`);
  }
  if (parts.length === 1) {
    const { data, note, warnings = [] } = applyStep(parts[0], step, context, place);
    return { parts: [data], note, warnings };
  }

  // If it applies to none, the first component's error says why.
  const suited = named.some((data) => suits(step, data)) ? named.filter((data) => suits(step, data)) : named;
  const row = parts[0].values.map((_, i) => i);
  const results = parts.map((data): StepResult => {
    const numbered = { ...data, row };
    return suited.includes(data) ? applyStep(numbered, step, context, place) : { data: numbered, note: '' };
  });
  const after = results.map(({ data }) => data as Numbered);
  if (suited.length < parts.length && after.some((data) => hasMoved(parts[0], data)))
    throw new InputError(`${place} (${step.type}): this moves the stations, so it must act on every component.`);

  /** A message once if it is the same for all components, and else for each by name. */
  const combined = (texts: readonly (readonly string[])[]) =>
    texts.every((own) => own.join() === texts[0].join())
      ? texts[0]
      : texts.flatMap((own, i) => own.filter(Boolean).map((text) => `${parts[i].component}: ${text}`));
  return {
    parts: inCommon(after, row.length),
    note: combined(results.map(({ note }) => [note])).join('\n'),
    warnings: combined(results.map(({ warnings = [] }) => warnings)),
  };
}
