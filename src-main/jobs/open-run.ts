import type { PackedArrays } from '../api/packed-array';
import type { FinishedRun, Readings, RunRecord } from '../delivery/finished-run';
import { unpack } from './packing';
import { unpackProduct } from './run-product';

export type PackedRun = RunRecord & { readonly arrays: PackedArrays };

const CRUSTAL_DENSITY = 2.67;

function joined(parts: readonly Readings[]): Readings {
  const column = (key: keyof Readings) => Float64Array.from(parts.flatMap((part) => Array.from(part[key])));
  const keys = Object.keys(parts[0]) as (keyof Readings)[];
  return parts.length === 1 ? parts[0] : (Object.fromEntries(keys.map((key) => [key, column(key)])) as Readings);
}

export function openRun({ arrays, ...record }: PackedRun): FinishedRun {
  const { mesh, properties, surveys, settings } = unpackProduct(record.result, arrays);
  const magnetic = record.result.properties.find(({ name }) => name === 'susceptibility');
  return {
    ...record,
    model: { mesh, values: properties[0].values },
    susceptibility: magnetic && unpack<'f32'>(arrays, magnetic.values),
    background: settings.background ?? CRUSTAL_DENSITY,
    readings: joined(surveys.map(({ columns }) => columns)),
    surveys: surveys.map(({ name, columns }) => ({ name, readings: columns })),
    crs: record.inputs.map(({ data }) => data.inspection.crs).find(Boolean),
  };
}
