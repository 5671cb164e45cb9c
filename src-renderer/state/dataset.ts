// A dataset is what the views draw: the surveys, terrain and models of a run, an imported model or a simulation.
import type { Mesh } from '#engine/geometry/mesh';
import type { Points } from '#engine/geometry/points';
import { basementHashes, surfaceOf, type BasementResult, type BasementSurface } from '#main/contract/basement';
import {
  supportMapOf,
  invertedAmong,
  isInverted,
  isMagnetization,
  legendOf,
  sourcePropertyOf,
  propertyLegend,
  type Legend,
} from '#main/contract/cell-properties';
import type { DocumentData } from '#main/contract/documents';
import type { ArrayHash, ArrayOf, ArrayType } from '#main/contract/packed-array';
import { PROPERTY_NAMES, type Component, type Placement, type PropertyName } from '#main/contract/quantities';
import {
  crsOf,
  type CellProperty,
  type DocumentItem,
  type HistoryEntry,
  type RunInput,
  type RunItem,
  type RunResult,
  type Settings,
  type Snapshot,
  type Summary,
} from '#main/contract/records';
import { isOfUnits, type ModelledUnit } from '#main/contract/rock-units';
import { heightsOf } from '#main/figures/basement-marks';
import type { Fit } from '#main/figures/fit-verdict';
import { dequantize } from '#main/figures/quantization';
import { call, loadArray, loadArrays } from './calls';

export interface Stations extends Points {
  readonly observed: Float64Array;
  readonly predicted?: Float64Array;
  readonly sd?: Float64Array;
}

/** One component of one file. */
export interface DatasetSurvey {
  readonly name: string;
  /** The index of its file among the run's survey files. */
  readonly file: number;
  readonly component: Component;
  readonly placement?: Placement;
  readonly stations: Stations;
  /** The index of its first reading in the run's data vector. */
  readonly start?: number;
  /** The regional field at its stations, in a run for basement. */
  readonly regional?: Float64Array;
}

export interface DatasetModel {
  readonly mesh: Mesh;
  readonly values: Float32Array;
  readonly legend: Legend;
  /** For a run's cell property: its name, and the inverted property that it is, or is an appraisal of. */
  readonly name?: string;
  readonly property?: PropertyName;
}

export interface Dataset {
  readonly title: string;
  readonly run?: RunItem;
  /** The same as `run`, if `models` are its final ones and not an iteration's. */
  readonly finished?: RunItem;
  /** The coordinate system that a run was made in, if it is known. */
  readonly crs?: string;
  readonly trust?: RunResult['trust'];
  readonly surveys?: readonly DatasetSurvey[];
  readonly terrain?: Points;
  readonly mesh?: Mesh;
  /** A run for basement has this in place of any model, and its own inputs. `subtracted` is for a map of differences. */
  readonly basement?: BasementSurface;
  readonly subtracted?: Dataset;
  readonly inputs?: readonly RunInput[];
  /** The model in view. */
  readonly model?: DatasetModel;
  /** The cell properties that are loaded, the inverted ones first. */
  readonly models?: readonly DatasetModel[];
  /** Every cell property of a finished run. Those not in `models` are loaded when chosen. */
  readonly properties?: readonly CellProperty[];
  /** The table of a run with rock units. */
  readonly units?: readonly ModelledUnit[];
  readonly settings?: Settings;
  readonly summary?: Summary;
  readonly fit?: Fit;
  readonly history?: readonly HistoryEntry[];
  readonly target?: number;
  /** The iterations that were kept. */
  readonly snapshots?: readonly Snapshot[];
  /** Why it is not shown beside the dataset that it is being compared with. */
  readonly comparisonFault?: string;
  /** Why the model is not to be relied on, or is missing. */
  readonly caution?: string;
}

/** An unknown coordinate system is taken to match any. */
export const crsDiffer = (a?: string, b?: string) => Boolean(a && b && a !== b);

type Load = <T extends ArrayType = 'f64'>(hash: ArrayHash) => Promise<ArrayOf<T>>;
const COLUMNS = ['x', 'y', 'z', 'observed', 'predicted', 'sd'] as const;

export function concatenated<T extends object>(parts: readonly T[]): T | undefined {
  if (parts.length < 2) return parts[0];
  const whole = (key: keyof T) => Float64Array.from(parts.flatMap((part) => [...(part[key] as Float64Array)]));
  return Object.fromEntries(Object.keys(parts[0]).map((key) => [key, whole(key as keyof T)])) as T;
}

export const propertyModel = (property: PropertyName, mesh: Mesh, values: Float32Array): DatasetModel => ({
  ...{ mesh, values, property, name: property },
  legend: propertyLegend(property),
});

export async function loadModel(
  mesh: Mesh,
  entry: CellProperty,
  all: readonly CellProperty[],
  load: Load = loadArray,
): Promise<DatasetModel> {
  const values = await load<'f32'>(entry.values);
  return { mesh, values, name: entry.name, property: sourcePropertyOf(entry, all), legend: legendOf(entry, all) };
}

/** With the box that the views draw it in. Its thin cells are for exports, and are not shown. */
async function loadBasement(result: BasementResult, load: Load) {
  const arrays = new Map(
    await Promise.all(basementHashes(result).map(async (hash) => [hash, await load(hash)] as const)),
  );
  const basement = surfaceOf(result, (hash) => arrays.get(hash)!);
  const [{ origin, spacing, columns, rows }, [bottom, top]] = [basement.findings.shape, heightsOf(basement)];
  const [dx, dy] = [columns, rows].map((count, axis) => Array<number>(Math.max(1, count - 1)).fill(spacing[axis]));
  return { basement, mesh: { origin: [...origin, top] as const, dx, dy, dz: [top - bottom] } };
}

export async function loadResult(result: RunResult, load: Load = loadArray) {
  const { surveys, settings, trust, units } = result;
  const { basement, mesh } = result.basement
    ? await loadBasement(result.basement, load)
    : { basement: undefined, mesh: result.mesh };
  const properties = basement ? [] : result.properties;
  const columnsOf = async (arrays: Readonly<Record<string, ArrayHash>>) =>
    Object.fromEntries(
      await Promise.all(COLUMNS.map(async (key) => [key, await load(arrays[key])])),
    ) as Required<Stations>;
  const fadings = invertedAmong(properties).map((property) => supportMapOf(property, properties));
  const needed = properties.filter(
    (one) => isInverted(one.name) || isMagnetization(one.name) || isOfUnits(one.name) || fadings.includes(one),
  );
  const [models, columns] = await Promise.all([
    Promise.all(needed.map((entry) => loadModel(mesh, entry, properties, load))),
    Promise.all(surveys.map(({ arrays }) => columnsOf(arrays))),
  ]);
  let end = 0;
  const loaded = surveys.map(({ name, file, component, placement }, i): DatasetSurvey => {
    const start = end;
    end += columns[i].x.length;
    return { name, file, component, placement, start, stations: columns[i], regional: basement?.regional[i] };
  });
  return { mesh, settings, trust, units, properties, models, basement, surveys: loaded };
}

/** A run that did not finish shows its last iteration. */
export async function loadRun(id: number) {
  const { result, mesh, history, snapshots, inputs } = await call('run.details', { id });
  /** Each property's last snapshot at or before that iteration. */
  const modelsAt = (iteration = Infinity): Promise<DatasetModel[]> =>
    Promise.all(
      PROPERTY_NAMES.flatMap(
        (property) => snapshots.findLast((kept) => kept.property === property && kept.iteration <= iteration) ?? [],
      ).map(async ({ property, levels, range }) =>
        propertyModel(property, mesh!, dequantize(await loadArray<'u8'>(levels), range)),
      ),
    );
  const finished = result ? await loadResult(result) : undefined;
  return {
    ...finished,
    ...{ id, inputs, history, snapshots, modelsAt },
    crs: crsOf(inputs),
    mesh: finished?.mesh ?? mesh ?? undefined,
    models: finished?.models ?? (await modelsAt()),
  };
}

export async function loadOtherModel({ name, data, files }: DocumentItem): Promise<Dataset> {
  const { mesh, fit, property = 'density', surveys = [] } = data as DocumentData<'model'>;
  const columns = fit && (await loadArrays(files, COLUMNS));
  const within = (start: number, end: number) =>
    Object.fromEntries(COLUMNS.map((key) => [key, columns![key].subarray(start, end)])) as Required<Stations>;
  return {
    title: name,
    mesh,
    fit,
    models: [propertyModel(property, mesh, await loadArray<'f32'>(files.values))],
    surveys: columns && surveys.map(({ start, end, ...survey }) => ({ ...survey, stations: within(start, end) })),
  };
}

/** The test whose model without a body is in view, if that model fails to fit the data. */
export const misfitOfTest = ({ trust, model }: Dataset) =>
  trust?.findings
    .filter((finding) => finding.kind === 'body-test')
    .find(({ maps, chiSquared, target }) => model && maps.without === model.name && chiSquared > target);
