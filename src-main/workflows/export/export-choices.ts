// Which of a run's properties and surveys go into an export.
import { InputError } from '#engine/base/input-error';
import { invertedAmong, isInverted, isMagnetization } from '#main/contract/cell-properties';
import type { ExportOptions } from '#main/contract/run-outputs';
import { HOLD_SEVERAL, formOf, UNITS_HELD } from '#main/contract/export-formats';
import { PROPERTIES, PROPERTY_NAMES } from '#main/contract/quantities';
import { isOfUnits, UNIT_NUMBERS } from '#main/contract/rock-units';
import {
  selectProperty,
  surveysSensitiveTo,
  type FinishedRun,
  type FinishedSurvey,
  type OpenRun,
} from './finished-run';

const holdsSeveral = ({ format, what }: ExportOptions) =>
  formOf(format, what) === 'blocks' && HOLD_SEVERAL.includes(format);

/** Selects the property that was asked for, or that the format implies, or else the run's first. */
export function chosenRun(run: OpenRun, options: ExportOptions, notes: string[]): FinishedRun {
  const { format, what, property } = options;
  const inverted = invertedAmong(run.properties);
  if (what === 'units' || property === UNIT_NUMBERS) {
    if (!run.result.units)
      throw new InputError(`${run.name} has no rock units. Invert with a table of them (--units).`);
    if (options.cutOff !== undefined) throw new InputError('a cut-off does not apply to rock units.');
    if (what === 'bodies') throw new InputError(`the bodies are of ${inverted.join(' or ')}, not of rock units.`);
    if (what === 'units') return selectProperty(run, UNIT_NUMBERS);
  }
  if (property === 'all') {
    if (holdsSeveral(options)) return selectProperty(run);
    throw new InputError(`only a block model as .${HOLD_SEVERAL.join(', .')} holds several properties.`);
  }
  const implied = PROPERTY_NAMES.find((name) => PROPERTIES[name].extension === format);
  if (implied && !property && !inverted.includes(implied))
    throw new InputError(
      `${run.name} has no ${implied}, only ${inverted[0]}. Use .${PROPERTIES[inverted[0]].extension}.`,
    );
  const chosen = selectProperty(run, property ?? implied);
  if ((UNITS_HELD[format] ?? chosen.legend.unit) !== chosen.legend.unit)
    throw new InputError(`.${format} is for values in ${UNITS_HELD[format]}, and ${chosen.shown} is not. Use .mod.`);
  if (what !== 'model' && formOf(format, what) !== 'surfaces' && !isInverted(chosen.shown))
    throw new InputError(`the ${what} are of ${inverted.join(' or ')}, not of ${chosen.shown}.`);
  const isOfOne = what === 'bodies' || (what === 'model' && !implied && !holdsSeveral(options));
  if (isOfOne && !property && inverted.length > 1)
    notes.push(`This is the ${inverted[0]} model. The run also has ${inverted[1]} (--property ${inverted[1]}).`);
  return chosen;
}

/** The properties that go into a block model after the first: by default, those inverted for, and rock units. */
export const furtherProperties = (run: FinishedRun, options: ExportOptions): FinishedRun[] =>
  run.properties
    .filter(({ name }) => holdsSeveral(options) && name !== run.shown)
    .filter(({ name }) =>
      options.property ? options.property === 'all' : isInverted(name) || isMagnetization(name) || isOfUnits(name),
    )
    .map(({ name }) => selectProperty(run, name));

const listOf = ({ surveys }: OpenRun) =>
  surveys.map(({ source, component }, at) => `${at + 1} (${source}, ${component})`).join(', ');

export function chosenSurveys(run: FinishedRun, { survey, property }: ExportOptions): readonly FinishedSurvey[] {
  const offered = property ? surveysSensitiveTo(run, run.property) : run.surveys;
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
export function compatibleSurveys(
  run: FinishedRun,
  chosen: readonly FinishedSurvey[],
  kindOf: (survey: FinishedSurvey) => unknown,
  notes: string[],
): FinishedSurvey[] {
  const compatible = chosen.filter((survey) => JSON.stringify(kindOf(survey)) === JSON.stringify(kindOf(chosen[0])));
  if (compatible.length < chosen.length)
    notes.push(
      `This holds ${compatible.map(({ name }) => name).join(' and ')} alone. Choose among ${listOf(run)} (--survey).`,
    );
  return compatible;
}
