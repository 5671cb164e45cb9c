import { InputError } from '#engine/base/input-error';
import { northAligned } from '#engine/geometry/north-aligned';
import { PROPERTIES } from '#main/contract/quantities';
import { dequantize } from '#main/figures/quantization';
import { writeUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { writeUbcModel } from '#main/formats/meshes/ubc-model';
import { alternativeModelsOf } from './body-appraisals';
import type { FinishedRun } from './finished-run';

/** The ensemble's members or the posterior's samples, as UBC-GIF models with their mesh, by file name. */
export function realizationFiles(run: FinishedRun) {
  const stored = alternativeModelsOf(run);
  if (stored.length === 0) throw new InputError(`${run.name} has no ensemble and no posterior samples to write.`);
  const files = stored.map(({ key, levels, peak }) => {
    const { values } = northAligned({ mesh: run.model.mesh, values: dequantize(levels, [-peak, peak]) });
    return [`${key}.${PROPERTIES[run.property].extension}`, writeUbcModel(values)] as const;
  });
  return { 'mesh.msh': writeUbcMesh(northAligned(run.model).mesh), ...Object.fromEntries(files) };
}
