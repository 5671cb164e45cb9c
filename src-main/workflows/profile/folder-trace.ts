// Polygons from a folder that `invert` or `basement` wrote.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { halfOf, peakContrast } from '#engine/appraisal/tonnage';
import { InputError } from '#engine/base/input-error';
import { figure } from '#engine/base/wording';
import { connectedCells } from '#engine/geometry/connected-cells';
import { cellCount } from '#engine/geometry/mesh';
import type { ProfileLine } from '#engine/profile/model';
import { signName } from '#main/contract/cell-properties';
import { PROPERTIES, PROPERTY_NAMES } from '#main/contract/quantities';
import { readUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { readUbcModel, withMagneticAir } from '#main/formats/meshes/ubc-model';
import { decodeText } from '#main/formats/text/decode';
import { readSource } from '#main/runtime/source-files';
import { readCover } from '#main/workflows/basement/files';
import { traceCells, traceCover, type Traced } from './trace';

/** `cutOff` is for the first property, and is by default half its peak. */
export function traceFolder(line: ProfileLine, folder: string, cutOff?: number): Traced {
  if (existsSync(join(folder, 'basement.csv'))) return traceCover(line, readCover(folder));
  const textOf = (name: string) => decodeText(readSource(join(folder, name)));
  const models = PROPERTY_NAMES.map((property) => ({
    property,
    name: `${property}.${PROPERTIES[property].extension}`,
  })).filter(({ name }) => existsSync(join(folder, name)));
  if (models.length === 0) throw new InputError(`${folder} is not a folder that plumbline invert or basement wrote.`);
  const mesh = readUbcMesh(textOf('mesh.msh'));
  const traced = models.map(({ property, name }, place) => {
    const read = readUbcModel(textOf(name));
    if (read.length !== cellCount(mesh))
      throw new InputError(`${join(folder, name)} does not have one value for each cell of mesh.msh.`);
    const model = { mesh, values: Float32Array.from(property === 'density' ? read : withMagneticAir(read)) };
    const level = (place === 0 ? cutOff : undefined) ?? halfOf(peakContrast(model.values));
    const all = connectedCells(model, level).map((cells, i) => ({
      name: `${signName(property, level)} ${i + 1}`,
      cells,
    }));
    const note = `The bodies of ${name} are traced at ${figure(level)} ${PROPERTIES[property].unit}, each with the mean of its cells.`;
    return { bodies: traceCells(line, model, property, all), note };
  });
  return { bodies: traced.flatMap(({ bodies }) => bodies), notes: traced.map(({ note }) => note) };
}
