// What the views draw, and how it is loaded from a project.
import type { Mesh } from '../../../native-workers/geometry/mesh';
import type { Points } from '../../../native-workers/geometry/points';
import type { DocumentData } from '../../../src-main/api/documents';
import type { ArrayHash, ArrayOf, ArrayType } from '../../../src-main/api/packed-array';
import type { DocumentItem, HistoryEntry, RunItem, RunResult, Settings, Summary } from '../../../src-main/api/records';
import { fromLevels } from '../../../src-main/figures/levels';
import { call, loadArray, loadArrays } from '../../app/calls';

export interface Stations extends Points {
  readonly observed: Float64Array;
  readonly predicted?: Float64Array;
  readonly sd?: Float64Array;
}

export interface ShownModel {
  readonly mesh: Mesh;
  readonly values: Float32Array;
  /** Left out, it is contrast in g/cm³. */
  readonly legend?: { readonly title: string; readonly unit: string };
}

export interface Shown {
  readonly title: string;
  readonly run?: RunItem;
  readonly stations?: Stations;
  readonly terrain?: Points;
  readonly mesh?: Mesh;
  readonly model?: ShownModel;
  readonly settings?: Settings;
  readonly summary?: Summary;
  readonly fit?: { readonly chiSquared: number; readonly target: number };
  readonly history?: readonly HistoryEntry[];
  readonly target?: number;
  /** The iterations that were kept. */
  readonly iterations?: readonly number[];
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

export async function loadResult({ mesh, properties, surveys, settings }: RunResult, load: Load = loadArray) {
  const columnsOf = async (arrays: Readonly<Record<string, ArrayHash>>) =>
    Object.fromEntries(
      await Promise.all(COLUMNS.map(async (key) => [key, await load(arrays[key])])),
    ) as Required<Stations>;
  const [values, parts] = await Promise.all([
    load<'f32'>(properties[0].values),
    Promise.all(surveys.map(({ arrays }) => columnsOf(arrays))),
  ]);
  return { mesh, settings, model: { mesh, values }, surveys: parts, stations: joined(parts) };
}

/** A run that did not finish shows its last iteration. */
export async function loadRun(id: number) {
  const { result, mesh, history, snapshots, inputs } = await call('run.details', { id });
  const modelAt = async (iteration?: number): Promise<ShownModel | undefined> => {
    const snapshot = snapshots.find((kept) => kept.iteration === iteration);
    return mesh && snapshot
      ? { mesh, values: fromLevels(await loadArray<'u8'>(snapshot.levels), snapshot.range) }
      : undefined;
  };
  const finished = result ? await loadResult(result) : undefined;
  const iterations = snapshots.map(({ iteration }) => iteration);
  return {
    ...finished,
    id,
    inputs,
    history,
    iterations,
    modelAt,
    mesh: mesh ?? undefined,
    model: finished?.model ?? (await modelAt(iterations.at(-1))),
  };
}

export async function loadOtherModel({ name, data, files }: DocumentItem): Promise<Shown> {
  const { mesh, fit } = data as DocumentData<'model'>;
  return {
    title: name,
    mesh,
    fit,
    model: { mesh, values: await loadArray<'f32'>(files.values) },
    stations: fit && (await loadArrays(files, COLUMNS)),
  };
}
