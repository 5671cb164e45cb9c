import { randomUUID } from 'node:crypto';
import { runInNewContext } from 'node:vm';
import type { Dataset as Hdf5Dataset, Group } from 'h5wasm';
import { baseName } from '../archive';
import type { Format } from '../format';
import { quoted, type SourceFile } from '../source';
import { startsWith } from './binary';
import { errorIn, refuseDamaged } from './faults';
import type { GridFile } from './grid-file';
import { gridOfDataset, type Attribute, type Variable } from './netcdf-grid';

export type Hdf5 = typeof import('h5wasm');

const INTEGER_CLASS = 0;
const FLOAT_CLASS = 1;
/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;

export const isHdf5 = (bytes: Uint8Array) => startsWith(bytes, '\x89HDF\r\n\x1a\n');

function attributesOf({ attrs }: Group | Hdf5Dataset): Attribute {
  return (name) => {
    const value = Object.hasOwn(attrs, name) ? attrs[name].json_value : null;
    if (value === null) return undefined;
    const items = [value].flat();
    return typeof items[0] === 'string' ? items[0] : items.map(Number);
  };
}

function variableOf(fileName: string, stored: Hdf5Dataset): Variable {
  const name = baseName(stored.path);
  const { type, size: width, signed, shape } = stored.metadata;
  const attribute = attributesOf(stored);
  const isBareDimension = String(attribute('NAME')).startsWith('This is a netCDF dimension but not');
  const kind = type === FLOAT_CLASS ? 'Float' : type === INTEGER_CLASS ? (signed ? 'Int' : 'Uint') : undefined;
  const dimensions = (shape ?? []).map((size, i, all) => ({
    name: all.length === 1 ? name : baseName(stored.get_attached_scales(i)[0] ?? `axis ${i + 1}`),
    size,
  }));
  const read = () => {
    const place = `variable ${quoted(name)}`;
    const plugin = stored.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
    if (plugin)
      throw errorIn(fileName, place, `Plumbline does not read ${quoted(plugin.name)} compression. Save it with zlib.`);
    try {
      const cells = stored.value as ArrayLike<number | bigint>;
      return typeof cells[0] === 'bigint' ? Float64Array.from(cells, Number) : new Float64Array(cells as Float64Array);
    } catch (error) {
      return refuseDamaged(fileName, place)(error);
    }
  };
  return { name, dimensions, type: kind && !isBareDimension ? `${kind}${8 * width}` : undefined, attribute, read };
}

/** Opens an HDF5 file in memory for the time of `read`. */
export async function readHdf5<Result>(bytes: Uint8Array, read: (root: Group, hdf5: Hdf5) => Result): Promise<Result> {
  // Unlike h5wasm/node, this build keeps its files in memory.
  const hdf5 = await import('h5wasm');
  const library = await hdf5.ready;
  // Otherwise a failed read prints a trace and returns whatever was in memory.
  library.activate_throwing_error_handler();
  const path = `/${randomUUID()}`;
  library.FS.writeFile(path, bytes);
  const work = () => {
    const root = new hdf5.File(path, 'r');
    try {
      return read(root, hdf5);
    } finally {
      root.close();
    }
  };
  try {
    // HDF5 can loop for ever on a damaged heap, and only a script's time limit can interrupt that.
    return runInNewContext('work()', { work }, { timeout: 20_000 + Math.ceil(bytes.length / 1000) }) as Result;
  } finally {
    library.FS.unlink(path);
  }
}

const readNetcdf4 = ({ name, bytes }: SourceFile): Promise<GridFile> =>
  readHdf5(bytes, (root, { Dataset }) => {
    const variables = root
      .keys()
      .map((key) => root.get(key))
      .filter((entity) => entity instanceof Dataset)
      .map((stored) => variableOf(name, stored));
    return gridOfDataset(name, { format: 'netCDF-4', variables, attribute: attributesOf(root) });
  }).catch(refuseDamaged(name, 'HDF5 structure'));

export const NETCDF_4: Format<'grid'> = { holds: 'grid', recognize: ({ bytes }) => isHdf5(bytes), read: readNetcdf4 };
