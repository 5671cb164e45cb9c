import type { Format } from '../format';
import { isHdf5, readHdf5, type Hdf5 } from '../grids/netcdf-4';
import { refusing, type SourceFile } from '../source';
import { requireTriangleCount, type Part } from './part';

/** By the names of its groups. A netCDF grid is HDF5 too, and may name a geoscience agency. */
const isGeoh5 = ({ bytes }: SourceFile) =>
  isHdf5(bytes) &&
  [/GEOSCIENCE(?![ _])/, /Objects/].every((group) =>
    group.test(Buffer.from(bytes.subarray(0, 65_536)).toString('latin1')),
  );

/** The objects whose cells have three corners. Curves have two, and points none. */
function surfacesOf(name: string, { Group, Dataset }: Hdf5, root: InstanceType<Hdf5['Group']>): Part[] {
  const objects = root.get('GEOSCIENCE/Objects');
  if (!(objects instanceof Group)) return [];
  return objects.keys().flatMap((key) => {
    const object = objects.get(key);
    if (!(object instanceof Group)) return [];
    const [vertices, cells] = [object.get('Vertices'), object.get('Cells')];
    if (!(vertices instanceof Dataset && cells instanceof Dataset) || cells.shape?.[1] !== 3) return [];
    requireTriangleCount(name, Math.max(cells.shape[0], vertices.shape![0] / 3));
    return {
      name: String(object.attrs.Name?.value ?? key),
      coordinates: (vertices.to_array() as number[][]).flat(),
      triangles: Float64Array.from(cells.value as ArrayLike<number | bigint>, Number),
    };
  });
}

const readGeoh5 = ({ name, bytes }: SourceFile) =>
  readHdf5(bytes, (root, hdf5) => surfacesOf(name, hdf5, root)).catch(
    refusing(`${name} is a damaged or incomplete geoh5 file. Save it again.`),
  );

export const GEOH5: Format<'wireframes'> = {
  holds: 'wireframes',
  recognize: isGeoh5,
  read: async (file) => ({ format: 'geoh5', parts: await readGeoh5(file) }),
};
