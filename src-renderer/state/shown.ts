// What the views draw, and how it is loaded from a project.
import type { Mesh } from '#engine/geometry/mesh';
import type { Points } from '#engine/geometry/points';
import {
  fadingOf,
  invertedAmong,
  isInverted,
  isMagnetization,
  legendOf,
  ownerOf,
  plainLegend,
  type Legend,
} from '#main/contract/cell-properties';
import type { DocumentData } from '#main/contract/documents';
import type { ArrayHash, ArrayOf, ArrayType } from '#main/contract/packed-array';
import { PROPERTY_NAMES, type Component, type Placement, type PropertyName } from '#main/contract/quantities';
import type {
  CellProperty,
  DocumentItem,
  HistoryEntry,
  RunItem,
  RunResult,
  Settings,
  Snapshot,
  Summary,
} from '#main/contract/records';
import type { Fit } from '#main/figures/fit-verdict';
import { fromLevels } from '#main/figures/levels';
import { call, loadArray, loadArrays } from './calls';

export interface Stations extends Points {
  readonly observed: Float64Array;
  readonly predicted?: Float64Array;
  readonly sd?: Float64Array;
}

/** One component of one file. */
export interface ShownSurvey {
  readonly name: string;
  /** The place of its file among the surveys. */
  readonly file: number;
  readonly component: Component;
  readonly placement?: Placement;
  readonly stations: Stations;
  /** The place of its first reading among all the run's. */
  readonly start?: number;
}

export interface ShownModel {
  readonly mesh: Mesh;
  readonly values: Float32Array;
  readonly legend: Legend;
  /** Of one of a run's cell properties: its name, and the inverted property that it is or tells of. */
  readonly name?: string;
  readonly property?: PropertyName;
}

export interface Shown {
  readonly title: string;
  readonly run?: RunItem;
  /** That run, if the models here are its final ones. */
  readonly finished?: RunItem;
  readonly trust?: RunResult['trust'];
  readonly surveys?: readonly ShownSurvey[];
  readonly terrain?: Points;
  readonly mesh?: Mesh;
  /** The one in view. */
  readonly model?: ShownModel;
  /** The cell properties that are at hand, with those inverted for first. */
  readonly models?: readonly ShownModel[];
  /** All that a finished run has. The others are loaded when they are chosen. */
  readonly properties?: readonly CellProperty[];
  readonly settings?: Settings;
  readonly summary?: Summary;
  readonly fit?: Fit;
  readonly history?: readonly HistoryEntry[];
  readonly target?: number;
  /** The iterations that were kept. */
  readonly snapshots?: readonly Snapshot[];
  /** Why the model is not to be relied on, or is missing. */
  readonly caution?: string;
}

type Load = <T extends ArrayType = 'f64'>(hash: ArrayHash) => Promise<ArrayOf<T>>;
const COLUMNS = ['x', 'y', 'z', 'observed', 'predicted', 'sd'] as const;

export function joined<T extends object>(parts: readonly T[]): T | undefined {
  if (parts.length < 2) return parts[0];
  const whole = (key: keyof T) => Float64Array.from(parts.flatMap((part) => [...(part[key] as Float64Array)]));
  return Object.fromEntries(Object.keys(parts[0]).map((key) => [key, whole(key as keyof T)])) as T;
}

export const plainModel = (property: PropertyName, mesh: Mesh, values: Float32Array): ShownModel => ({
  ...{ mesh, values, property, name: property },
  legend: plainLegend(property),
});

export async function loadModel(
  mesh: Mesh,
  entry: CellProperty,
  all: readonly CellProperty[],
  load: Load = loadArray,
): Promise<ShownModel> {
  const values = await load<'f32'>(entry.values);
  return { mesh, values, name: entry.name, property: ownerOf(entry, all), legend: legendOf(entry, all) };
}

export async function loadResult({ mesh, properties, surveys, settings, trust }: RunResult, load: Load = loadArray) {
  const columnsOf = async (arrays: Readonly<Record<string, ArrayHash>>) =>
    Object.fromEntries(
      await Promise.all(COLUMNS.map(async (key) => [key, await load(arrays[key])])),
    ) as Required<Stations>;
  const fadings = invertedAmong(properties).map((property) => fadingOf(property, properties));
  const needed = properties.filter((one) => isInverted(one.name) || isMagnetization(one.name) || fadings.includes(one));
  const [models, columns] = await Promise.all([
    Promise.all(needed.map((entry) => loadModel(mesh, entry, properties, load))),
    Promise.all(surveys.map(({ arrays }) => columnsOf(arrays))),
  ]);
  let end = 0;
  const loaded = surveys.map(({ name, file, component, placement }, i): ShownSurvey => {
    const start = end;
    end += columns[i].x.length;
    return { name, file, component, placement, start, stations: columns[i] };
  });
  return { mesh, settings, trust, properties, models, surveys: loaded };
}

/** A run that did not finish shows its last iteration. */
export async function loadRun(id: number) {
  const { result, mesh, history, snapshots, inputs } = await call('run.details', { id });
  /** Each property as it last was by that iteration. */
  const modelsAt = (iteration = Infinity): Promise<ShownModel[]> =>
    Promise.all(
      PROPERTY_NAMES.flatMap(
        (property) => snapshots.findLast((kept) => kept.property === property && kept.iteration <= iteration) ?? [],
      ).map(async ({ property, levels, range }) =>
        plainModel(property, mesh!, fromLevels(await loadArray<'u8'>(levels), range)),
      ),
    );
  const finished = result ? await loadResult(result) : undefined;
  return {
    ...finished,
    ...{ id, inputs, history, snapshots, modelsAt },
    mesh: mesh ?? undefined,
    models: finished?.models ?? (await modelsAt()),
  };
}

export async function loadOtherModel({ name, data, files }: DocumentItem): Promise<Shown> {
  const { mesh, fit, property = 'density', surveys = [] } = data as DocumentData<'model'>;
  const columns = fit && (await loadArrays(files, COLUMNS));
  const within = (start: number, end: number) =>
    Object.fromEntries(COLUMNS.map((key) => [key, columns![key].subarray(start, end)])) as Required<Stations>;
  return {
    title: name,
    mesh,
    fit,
    models: [plainModel(property, mesh, await loadArray<'f32'>(files.values))],
    surveys: columns && surveys.map(({ start, end, ...survey }) => ({ ...survey, stations: within(start, end) })),
  };
}

/** The test whose model without a body is in view, if that model fails to fit the data. */
export const misfitOfTest = ({ trust, model }: Shown) =>
  trust?.findings
    .filter((finding) => finding.kind === 'body-test')
    .find(({ maps, chiSquared, target }) => model && maps.without === model.name && chiSquared > target);
