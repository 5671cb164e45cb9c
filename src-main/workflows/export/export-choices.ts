// Which of a run's properties and surveys an export is of, and which program it is for.
import { InputError } from '#engine/base/input-error';
import { invertedAmong, isInverted, isMagnetization } from '#main/contract/cell-properties';
import type { ExportOptions } from '#main/contract/delivery';
import { HOLD_SEVERAL, shapeOf, UNITS_HELD } from '#main/contract/export-formats';
import { PROPERTIES, PROPERTY_NAMES } from '#main/contract/quantities';
import { seenAs, surveysSensing, type FinishedRun, type FinishedSurvey, type OpenRun } from './finished-run';

const holdsSeveral = ({ format, what }: ExportOptions) => what === 'model' && HOLD_SEVERAL.includes(format);

/** The run through the property that was asked for, or that the format stands for, or else its first. */
export function chosenRun(run: OpenRun, options: ExportOptions, notes: string[]): FinishedRun {
  const { format, what, property } = options;
  const inverted = invertedAmong(run.properties);
  if (property === 'all') {
    if (holdsSeveral(options)) return seenAs(run);
    throw new InputError(`only a block model as .${HOLD_SEVERAL.join(', .')} holds several properties.`);
  }
  const implied = PROPERTY_NAMES.find((name) => PROPERTIES[name].extension === format);
  if (implied && !property && !inverted.includes(implied))
    throw new InputError(
      `${run.name} has no ${implied}, only ${inverted[0]}. Use .${PROPERTIES[inverted[0]].extension}.`,
    );
  const chosen = seenAs(run, property ?? implied);
  if ((UNITS_HELD[format] ?? chosen.legend.unit) !== chosen.legend.unit)
    throw new InputError(`.${format} is for values in ${UNITS_HELD[format]}, and ${chosen.shown} is not. Use .mod.`);
  if (what !== 'model' && shapeOf(format, what) !== 'surfaces' && !isInverted(chosen.shown))
    throw new InputError(`the ${what} are of ${inverted.join(' or ')}, not of ${chosen.shown}.`);
  const isOfOne = what === 'bodies' || (what === 'model' && !implied && !holdsSeveral(options));
  if (isOfOne && !property && inverted.length > 1)
    notes.push(`This is the ${inverted[0]} model. The run also has ${inverted[1]} (--property ${inverted[1]}).`);
  return chosen;
}

/** The properties that go into a block model after the first: unasked, all that were inverted for. */
export const furtherProperties = (run: FinishedRun, options: ExportOptions): FinishedRun[] =>
  run.properties
    .filter(({ name }) => holdsSeveral(options) && name !== run.shown)
    .filter(({ name }) => (options.property ? options.property === 'all' : isInverted(name) || isMagnetization(name)))
    .map(({ name }) => seenAs(run, name));

const listOf = ({ surveys }: OpenRun) =>
  surveys.map(({ source, component }, at) => `${at + 1} (${source}, ${component})`).join(', ');

export function chosenSurveys(run: FinishedRun, { survey, property }: ExportOptions): readonly FinishedSurvey[] {
  const offered = property ? surveysSensing(run, run.property) : run.surveys;
  if (survey === undefined) return offered;
  const placed = run.surveys[Number(survey) - 1];
  const chosen = offered.filter((one) =>
    placed
      ? one === placed
      : [one.name, one.component, one.source].some((name) => name?.toLowerCase() === survey.toLowerCase()),
  );
  if (chosen.length > 0) return chosen;
  throw new InputError(
    `${run.name} has no survey "${survey}"${property ? ` of ${run.property}` : ''}. Its surveys are ${listOf(run)}.`,
  );
}

/** For a format of one kind of reading: the first chosen survey, and those that can share a file with it. */
export function alikeSurveys(
  run: FinishedRun,
  chosen: readonly FinishedSurvey[],
  kindOf: (survey: FinishedSurvey) => unknown,
  notes: string[],
): FinishedSurvey[] {
  const alike = chosen.filter((survey) => JSON.stringify(kindOf(survey)) === JSON.stringify(kindOf(chosen[0])));
  if (alike.length < chosen.length)
    notes.push(
      `This holds ${alike.map(({ name }) => name).join(' and ')} alone. Choose among ${listOf(run)} (--survey).`,
    );
  return alike;
}
