import { zipSync } from 'fflate';
import type { CellModel } from '#engine/geometry/cell-model';
import type { Mesh } from '#engine/geometry/mesh';
import { isRotated, northAligned } from '#engine/geometry/north-aligned';
import { northAlignedUnmixed } from '#engine/geometry/unmixed-resample';
import { PROPERTIES, type PropertyName } from '#main/contract/quantities';
import type { LiveResult } from '#main/contract/records';
import { isOfUnits } from '#main/contract/rock-units';
import { numberText } from '#main/figures/number-text';
import { writeNumberCsv } from '#main/formats/export/csv';
import { writeUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { writeUbcModel } from '#main/formats/meshes/ubc-model';
import { basementSummary, surfaceFiles } from '#main/workflows/basement/files';
import { flatSettings } from '#main/workflows/basement/settings';
import { unpackProduct, type RunProduct } from './run-product';
import { unitsCsv } from './unit-results';

export type Files = Record<string, Uint8Array>;

const encoded = (text: string) => new TextEncoder().encode(text);
export const jsonFile = (value: unknown) => encoded(`${JSON.stringify(value, null, 2)}\n`);

/** Warnings that go with `productFiles`. */
export const fileWarnings = (mesh: Mesh) => (isRotated(mesh) ? [resamplingWarning(mesh)] : []);

const modelFileName = (name: string) => `${name}.${PROPERTIES[name as PropertyName]?.extension ?? 'mod'}`;

/** A cell property on a north-aligned mesh. Those of rock units are never averaged. */
export const alignedProperty = (name: string, model: CellModel) =>
  (isOfUnits(name) ? northAlignedUnmixed : northAligned)(model);

/** A run's models and predictions, by file name. */
export function productFiles({ mesh, properties, surveys, basement, units }: RunProduct): Files {
  const predictions = surveys.map(
    ({ columns }, i) => [`predicted${i > 0 ? `-${i + 1}` : ''}.csv`, encoded(writeNumberCsv(columns))] as const,
  );
  if (basement) return { ...surfaceFiles(basement), ...Object.fromEntries(predictions) };
  const models = properties.map(({ name, values }) => ({ name, ...alignedProperty(name, { mesh, values }) }));
  return {
    'mesh.msh': encoded(writeUbcMesh(models[0].mesh)),
    ...Object.fromEntries(models.map(({ name, values }) => [modelFileName(name), writeUbcModel(values)])),
    ...(units && { 'units.csv': unitsCsv(units) }),
    ...Object.fromEntries(predictions),
  };
}

export function storedRunFiles({ result, arrays }: LiveResult): Files {
  return productFiles(unpackProduct(result, arrays));
}

export function zipRun(run: LiveResult, crs?: string): Uint8Array {
  const product = unpackProduct(run.result, run.arrays);
  const { basement, settings, units } = product;
  const summary = { ...run.summary, warnings: [...run.summary.warnings, ...fileWarnings(run.result.mesh)] };
  return zipSync(
    {
      ...productFiles(product),
      'settings.json': jsonFile(basement ? flatSettings(settings) : settings),
      'summary.json': jsonFile(basement ? basementSummary(summary, basement, crs) : { ...summary, units }),
    },
    { level: 1 },
  );
}

export const resamplingWarning = ({ rotation }: Mesh) =>
  `The mesh is rotated by ${numberText(rotation ?? 0)}°, which this format cannot hold, so the model is resampled to a north-aligned one. Edges blur by up to a cell.`;
