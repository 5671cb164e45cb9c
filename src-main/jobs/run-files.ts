import { zipSync } from 'fflate';
import type { PackedArrays } from '../api/packed-array';
import type { RunResult, Summary } from '../api/records';
import { writeNumberCsv } from '../formats/csv-writer';
import { writeUbcMesh } from '../formats/ubc-mesh';
import { writeUbcModel } from '../formats/ubc-model';
import { unpackProduct, type RunProduct } from './run-product';

export type Files = Record<string, Uint8Array>;

const encoded = (text: string) => new TextEncoder().encode(text);
export const jsonFile = (value: unknown) => encoded(`${JSON.stringify(value, null, 2)}\n`);

/** A run's model and predictions, by file name. */
export function productFiles({ mesh, density, surveys }: RunProduct): Files {
  const predictions = surveys.map(
    ({ columns }, i) => [`predicted${i > 0 ? `-${i + 1}` : ''}.csv`, encoded(writeNumberCsv(columns))] as const,
  );
  return {
    'mesh.msh': encoded(writeUbcMesh(mesh)),
    'density.den': writeUbcModel(density),
    ...Object.fromEntries(predictions),
  };
}

export interface StoredRun {
  readonly result: RunResult;
  readonly summary: Summary;
  readonly arrays: PackedArrays;
}

export function storedRunFiles({ result, arrays }: StoredRun): Files {
  return productFiles(unpackProduct(result, arrays));
}

export function zipRun(run: StoredRun): Uint8Array {
  return zipSync(
    { ...storedRunFiles(run), 'settings.json': jsonFile(run.result.settings), 'summary.json': jsonFile(run.summary) },
    { level: 1 },
  );
}
