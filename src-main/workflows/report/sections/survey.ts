import type { Points } from '#engine/geometry/points';
import { blocksAmong, lineLayoutOf } from '#engine/geometry/survey-shape';
import { meanSpacing } from '#engine/survey/field/coverage';
import { STEP_TYPES } from '#engine/survey/steps';
import { PLACEMENT_LABELS } from '#main/contract/imports';
import { READING_UNIT } from '#main/contract/preparation';
import type { RunInput } from '#main/contract/records';
import { componentsOf } from '#main/contract/survey-facts';
import { directionText, roughText } from '#main/figures/body-text';
import { numberText } from '#main/figures/number-text';
import type { FinishedRun, FinishedSurvey } from '#main/workflows/export/finished-run';
import { facts, figure, paragraph, subheading, textColumn, type Block } from '../blocks';
import type { ReportInputs } from '../context';
import { capitalized, measureOf, rangeText, unitOf, valueText } from '../wording';
import { dataMap, griddingText, splitByPlacement } from './data-maps';

/** In metres, between the stations of the main block, or between its lines. */
export function spacingOf(stations: Points): { what: string; metres: number } {
  const [block] = blocksAmong(stations);
  const lines = lineLayoutOf(block);
  return lines ? { what: 'line', metres: lines.across } : { what: 'station', metres: meanSpacing(block) };
}

function conversionsOf(data: RunInput['data']): string | undefined {
  const { choices, inspection } = data;
  if (!choices) return undefined;
  const { lengthUnit, heightUnit, positiveUp, crs, mineGrid, heightOffset } = choices;
  const units = { mGal: choices.gravityUnit, E: choices.gradientUnit, nT: choices.magneticUnit };
  const converted = [...new Set(componentsOf(data).map((component) => unitOf({ component })))].filter(
    (unit) => (units[unit] ?? unit) !== unit,
  );
  // The system is kept as it was typed, which may be a code or part of a name.
  const termsOf = (text?: string | null): string[] => text?.toLowerCase().match(/[a-z]+|\d+/g) ?? [];
  const isProjected = termsOf(crs).some((term) => !termsOf(inspection.crs).includes(term));
  const changes = [
    ...converted.map((unit) => `Readings converted from ${units[unit]}.`),
    choices.axes && choices.axes !== 'END' && `Components rotated from the file’s axes, ${choices.axes}.`,
    positiveUp && 'Sign reversed.',
    lengthUnit !== 'm' && `Positions converted from ${lengthUnit === 'deg' ? 'longitude and latitude' : lengthUnit}.`,
    mineGrid && `Mine grid tied at (x, y, east, north) ${mineGrid.map((tie) => tie.join(', ')).join(' and ')}.`,
    isProjected && `Projected from ${crs}.`,
    heightUnit !== 'm' && `Elevations converted from ${heightUnit}.`,
    heightOffset && `Elevations shifted by ${heightOffset} m.`,
  ];
  return changes.filter(Boolean).join(' ');
}

/** The datum shift and the geoid that it was given, with their accuracies. */
function placementFacts({ inspection }: RunInput['data']): Record<string, string> {
  const { shift, geoid } = PLACEMENT_LABELS;
  return Object.fromEntries(inspection.details?.filter(([label]) => label === shift || label === geoid) ?? []);
}

/** The same for the terrain, holes and surfaces, which have no account of their own here. */
function otherPlacements({ inputs }: FinishedRun): Block[] {
  const rows = inputs
    .filter(({ data }) => data.kind !== 'survey')
    .flatMap(({ name, data }) => Object.entries(placementFacts(data)).map((fact) => [name, ...fact]));
  const columns = [textColumn('Input', 2), textColumn('Conversion', 2), textColumn('Method and accuracy', 5)];
  return rows.length > 0 ? [{ type: 'table', caption: 'Conversions of the other inputs.', columns, rows }] : [];
}

/** A run's notes start with the name of the survey that they are about. */
export const isAboutSurvey = (run: FinishedRun, note: string) =>
  [...run.surveys, ...run.inputs.filter(({ data }) => data.kind === 'survey')].some(({ name }) =>
    note.startsWith(`${name}: `),
  );

/** `notes` are in the order of the steps. Those that go into the table are removed from the list. */
function processing({ name, data }: RunInput, notes: string[]): Block[] {
  const steps = data.steps?.filter(({ off }) => !off) ?? [];
  if (steps.length === 0) return [paragraph('No processing steps were applied in Plumbline.')];
  const rows = steps.map((step, index) => {
    const type = Object.hasOwn(STEP_TYPES, step.type) ? STEP_TYPES[step.type] : undefined;
    const only = componentsOf(data).find((one) => one === step.component);
    const component = only ?? data.component ?? 'gz';
    const given = (type?.fields ?? []).flatMap((field) => {
      const value = step[field.key] ?? field.default ?? '';
      const unit = field.unit === READING_UNIT ? unitOf({ component }) : field.unit;
      return value === '' ? [] : [`${field.label}: ${valueText({ ...field, unit }, value)}`];
    });
    const note = notes[0]?.startsWith(`${name}: `) ? notes.shift()!.slice(name.length + 2) : '';
    return [`${index + 1}. ${type?.label ?? step.type}${only ? `, of ${only}` : ''}`, given.join('\n'), note];
  });
  const columns = [textColumn('Step', 2), textColumn('Settings', 3), textColumn('Result', 4)];
  return [{ type: 'table', caption: `Processing of ${name}, in order.`, columns, rows }];
}

function readingFacts(survey: FinishedSurvey, isAlone: boolean): Record<string, string> {
  const { component, readings } = survey;
  const [values, deviations] = [
    rangeText(readings.observed, unitOf(survey)),
    rangeText(readings.sd, unitOf(survey), 2) + (survey.errors === 'estimated' ? ', estimated' : ''),
  ];
  const label = `${capitalized(measureOf(survey))} as inverted`;
  const sign = component === 'gz' ? ', positive over excess mass' : '';
  return isAlone
    ? { [label]: values + sign, 'Standard deviations': deviations }
    : { [label]: `${values}${sign}, with standard deviations of ${deviations}` };
}

export function surveySection({ run }: ReportInputs): Block[] {
  const inputs = run.inputs.filter(({ data }) => data.kind === 'survey');
  const accounts = inputs.flatMap((input, file) => {
    const { name, data } = input;
    const components = run.surveys.filter((survey) => survey.file === file);
    if (components.length === 0) return [];
    const [{ readings, placement, field, magnetization }] = components;
    const notes = [...new Set(run.summary.notes)].filter((note) =>
      [input, ...components].some((one) => note.startsWith(`${one.name}: `)),
    );
    const ofField = notes.filter((note) => note.includes(': the inducing field is '));
    const ofSteps = notes.filter((note) => !ofField.includes(note));
    const [read, used] = [data.inspection.count, readings.x.length].map((count) => numberText(count, 12));
    const { surface, holes } = splitByPlacement(components[0]);
    const spacing = surface.x.length > 0 ? spacingOf(surface) : undefined;
    // Of several components, the vertical one is the easiest to read.
    const mapped = components.find(({ component }) => component === 'gz' || component === 'gzz') ?? components[0];
    const inPlan = holes.length > 0 ? ', with downhole stations projected to plan' : '';
    return [
      ...(inputs.length > 1 ? [subheading(name)] : []),
      facts({
        File: data.fileName,
        Readings: `${used}${read === used ? '' : `, from ${read} in the file`}; ${placement} survey`,
        'Coordinate system': data.inspection.crs ?? 'Not stated',
        ...placementFacts(data),
        Eastings: rangeText(readings.x, 'm'),
        Northings: rangeText(readings.y, 'm'),
        Elevations:
          rangeText(readings.z, 'm') + (data.choices?.heightDatum ? ` above ${data.choices.heightDatum}` : ''),
        'Changed on import': conversionsOf(data),
        ...(spacing && { [`Mean ${spacing.what} spacing`]: `${roughText(spacing.metres)} m` }),
        Axes: components.some((one) => unitOf(one) === 'E') ? 'x east, y north and z down' : undefined,
        'Inducing field':
          field &&
          `${numberText(field.intensity, 5)} nT at ${directionText(field)}, as inclination and declination from grid north`,
        'Assumed magnetization': magnetization && directionText(magnetization),
        ...Object.fromEntries(components.flatMap((one) => Object.entries(readingFacts(one, components.length === 1)))),
      }),
      figure(
        dataMap(mapped, 330),
        `${capitalized(measureOf(mapped))} from ${name}, as inverted${inPlan}.${griddingText(mapped)}`,
      ),
      ...processing(input, ofSteps),
      ...[...ofSteps, ...ofField].map(paragraph),
    ];
  });
  return [...accounts, ...otherPlacements(run)];
}
