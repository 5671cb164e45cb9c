import type { PackedArrays } from '#main/contract/packed-array';
import { unpackProduct } from '#main/workflows/run/run-product';
import { joinedColumns, selectProperty, type FinishedRun, type RunRecord } from './finished-run';

export type PackedRun = RunRecord & { readonly arrays: PackedArrays };

/** In g/cm³: the conventional mean of the upper crust. */
const CRUSTAL_DENSITY = 2.67;

/** Unpacks a run, and selects one of its cell properties: by default, the first. */
export function openRun({ arrays, ...record }: PackedRun, property?: string): FinishedRun {
  const { properties, surveys, settings, attachments, ground } = unpackProduct(record.result, arrays);
  // The components of a file share its stations.
  const files = surveys.filter(({ file }, at) => file !== surveys[at - 1]?.file).map(({ columns }) => columns);
  const inputs = record.inputs.filter(({ data }) => data.kind === 'survey');
  const run = {
    ...record,
    properties,
    attachments,
    ground,
    background: settings.background ?? CRUSTAL_DENSITY,
    surveys: surveys.map(({ columns, ...survey }) => ({
      ...survey,
      source: inputs[survey.file]?.name ?? survey.name,
      readings: columns,
    })),
    stations: joinedColumns(files, ['x', 'y', 'z']),
    crs: record.inputs.map(({ data }) => data.inspection.crs).find(Boolean),
  };
  return selectProperty(run, property);
}
