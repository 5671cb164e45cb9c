import { InputError } from '#engine/base/input-error';
import type { CellModel } from '#engine/geometry/cell-model';
import type { Points } from '#engine/geometry/points';
import {
  boundsOf,
  supportMapOf,
  invertedAmong,
  legendOf,
  sourcePropertyOf,
  type Legend,
} from '#main/contract/cell-properties';
import type { PackedArrays } from '#main/contract/packed-array';
import { COMPONENTS, MAGNETIZATION, type PropertyName } from '#main/contract/quantities';
import {
  crsOf,
  isSimulated,
  type RunInput,
  type RunItem,
  type RunResult,
  type Summary,
  type SurveyResult,
} from '#main/contract/records';
import type { Magnetization } from '#main/figures/arrows';
import { unpackProduct, type RunProduct } from '#main/workflows/run/run-product';

export type Readings = Readonly<Record<keyof SurveyResult['arrays'], Float64Array>>;

/** A finished run as its project records it. */
interface RunRecord extends Pick<RunItem, 'id' | 'name' | 'note' | 'createdAt' | 'changedInputs' | 'interpretation'> {
  readonly project: string;
  readonly result: RunResult;
  readonly summary: Summary;
  readonly inputs: readonly RunInput[];
}

/** One component of one file. */
export interface FinishedSurvey extends Omit<SurveyResult, 'arrays'> {
  /** The name of its file in the project. */
  readonly source: string;
  /** In its component's unit. */
  readonly readings: Readings;
}

/** With its arrays unpacked. */
export interface OpenRun extends RunRecord, Pick<RunProduct, 'properties' | 'attachments' | 'ground' | 'basement'> {
  /** In g/cm³. */
  readonly background: number;
  readonly surveys: readonly FinishedSurvey[];
  /** Of all its files. */
  readonly stations: Points;
  /** The label of the system that its positions are in. */
  readonly crs?: string;
}

/** A run, with one of its cell properties selected. */
export interface FinishedRun extends OpenRun {
  readonly model: CellModel;
  readonly legend: Legend;
  /** The name of the cell property that `model` holds. */
  readonly shown: string;
  /** The inverted property: `shown` itself, or the one that `shown` appraises. */
  readonly property: PropertyName;
  /** How well the data constrain that property in each cell, from 0 to 1. */
  readonly support?: Float32Array;
  /** If that property was inverted for as a vector, or with self-demagnetization. */
  readonly magnetization?: Magnetization;
}

/** By default, the first property that was inverted for. */
export function selectProperty(run: OpenRun, shown = run.properties[0].name): FinishedRun {
  const { properties } = run;
  const chosen = properties.find(({ name }) => name === shown);
  if (!chosen)
    throw new InputError(`${run.name} has no ${shown}. It has ${properties.map(({ name }) => name).join(', ')}.`);
  const property = sourcePropertyOf(chosen, properties);
  const parts = MAGNETIZATION.flatMap((part) => properties.filter(({ name }) => name === part));
  return {
    ...run,
    shown,
    property,
    model: { mesh: run.result.mesh, values: chosen.values, ground: run.ground },
    legend: legendOf(chosen, properties),
    support: supportMapOf(property, properties)?.values,
    magnetization: property === 'susceptibility' && parts.length > 0 ? parts.map(({ values }) => values) : undefined,
  };
}

export const isDemagnetized = ({ summary }: OpenRun) => summary.magnetization === 'demagnetized';

export const eachInverted = (run: OpenRun) => invertedAmong(run.properties).map((name) => selectProperty(run, name));

/** In a joint run, the same run with its other property selected. */
export const otherOf = (run: FinishedRun) => eachInverted(run).find(({ property }) => property !== run.property);

export const surveysSensitiveTo = ({ surveys }: OpenRun, property: PropertyName) =>
  surveys.filter(({ component }) => COMPONENTS[component].property === property);

export const modelToCheck = ({ model, property, properties, result }: FinishedRun) => ({
  ...model,
  property,
  bounds: boundsOf(result.settings, property),
  boundTally: properties.find(({ name }) => name === property)?.boundTally,
});

/** The same columns of several tables, one after another. */
export function joinedColumns<K extends string>(
  parts: readonly Readonly<Record<K, Float64Array>>[],
  keys: readonly K[],
): Readonly<Record<K, Float64Array>> {
  const column = (key: K) => Float64Array.from(parts.flatMap((part) => Array.from(part[key])));
  return parts.length === 1
    ? parts[0]
    : (Object.fromEntries(keys.map((key) => [key, column(key)])) as Record<K, Float64Array>);
}

export const readingsOf = (surveys: readonly FinishedSurvey[]): Readings =>
  joinedColumns(
    surveys.map(({ readings }) => readings),
    ['x', 'y', 'z', 'observed', 'predicted', 'sd'],
  );

export const residualsOf = ({ observed, predicted }: Readings) => observed.map((value, i) => value - predicted[i]);

/** The warnings that go with every export and report of a run. */
export function cautionsAbout({ name, summary, inputs, changedInputs }: RunRecord): string[] {
  return [
    ...(isSimulated(inputs)
      ? [`The data are simulated: ${name} is a synthetic test, and says nothing of real ground.`]
      : []),
    ...(summary.converged ? [] : [`${name} did not converge: its model does not fit the data.`]),
    ...(changedInputs.length > 0
      ? [`${name} is out of date: ${changedInputs.join(' and ')} changed after it ran.`]
      : []),
  ];
}

/** For what is about the bodies of a 3-D model. */
export function requireCells({ name, result }: Pick<RunRecord, 'name' | 'result'>): void {
  if (result.basement)
    throw new InputError(
      `${name} is a run for depth to basement, so it has no bodies to list, appraise or drill. Its range and blind test say how far to trust it. Choose a 3-D run (--run).`,
    );
}

export type PackedRun = RunRecord & { readonly arrays: PackedArrays };

/** In g/cm³: the conventional mean of the upper crust. */
const CRUSTAL_DENSITY = 2.67;

/** Unpacks a run, and selects one of its cell properties: by default, the first. */
export function openRun({ arrays, ...record }: PackedRun, property?: string): FinishedRun {
  const { properties, surveys, settings, attachments, ground, basement } = unpackProduct(record.result, arrays);
  // The components of a file share its stations.
  const files = surveys.filter(({ file }, at) => file !== surveys[at - 1]?.file).map(({ columns }) => columns);
  const inputs = record.inputs.filter(({ data }) => data.kind === 'survey');
  const run = {
    ...record,
    properties,
    attachments,
    ground,
    basement,
    background: settings.background ?? CRUSTAL_DENSITY,
    surveys: surveys.map(({ columns, ...survey }) => ({
      ...survey,
      source: inputs[survey.file]?.name ?? survey.name,
      readings: columns,
    })),
    stations: joinedColumns(files, ['x', 'y', 'z']),
    crs: crsOf(record.inputs),
  };
  return selectProperty(run, property);
}
