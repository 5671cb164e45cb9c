import type { Attribute as StoredAttribute, Header, Variable as StoredVariable } from 'netcdfjs';
import type { Format } from '../format';
import { quoted, type SourceFile } from '../source';
import { cellBytes, readCells, startsWith, type CellType } from './binary';
import { errorIn, refuseDamaged, requireBytes } from './faults';
import type { GridFile } from './grid-file';
import { gridOfDataset, type Attribute, type Variable } from './netcdf-grid';

const TYPES: Readonly<Record<string, CellType | undefined>> = {
  byte: 'Int8',
  short: 'Int16',
  int: 'Int32',
  float: 'Float32',
  double: 'Float64',
};

const attributesOf =
  (stored: readonly StoredAttribute[]): Attribute =>
  (name) => {
    const found = stored.find((attribute) => attribute.name === name);
    if (!found) return undefined;
    // The library gives text one byte to a character, and bytes without their sign.
    if (typeof found.value === 'string') return Buffer.from(found.value, 'latin1').toString('utf8');
    const numbers = [found.value].flat();
    return found.type === 'byte' ? [...Int8Array.from(numbers)] : numbers;
  };

function variableOf(file: SourceFile, header: Header, stored: StoredVariable): Variable {
  const { recordDimension } = header;
  const type = TYPES[stored.type];
  const dimensions = stored.dimensions.map((id) => {
    const { name, size } = header.dimensions[id];
    return { name, size: id === recordDimension.id ? recordDimension.length : size };
  });
  // The library's own reader trusts the declared sizes, and boxes every value.
  const read = () => {
    if (!type) return new Float64Array();
    const count = dimensions.reduce((product, { size }) => product * size, 1);
    const records = stored.record ? recordDimension.length : 1;
    const perRecord = count / records;
    const recordBytes = perRecord * cellBytes(type);
    // Records are padded to four bytes, unless only one variable has any.
    const isAlone = header.variables.filter(({ record }) => record).length === 1;
    const step = isAlone ? recordBytes : (recordDimension.recordStep ?? 0);
    requireBytes(file, stored.offset + (records - 1) * step + recordBytes, `variable ${quoted(stored.name)}`);
    const values = new Float64Array(count);
    for (let i = 0; i < records; i++) {
      const into = values.subarray(i * perRecord, (i + 1) * perRecord);
      readCells(file.bytes, { type, isLittleEndian: false, start: stored.offset + i * step }, into);
    }
    return values;
  };
  return { name: stored.name, dimensions, type, attribute: attributesOf(stored.attributes), read };
}

async function readClassicNetcdf(file: SourceFile): Promise<GridFile> {
  if (file.bytes[3] === 5)
    throw errorIn(file.name, 'netCDF header', 'Plumbline does not read CDF-5. Save it as netCDF-4 or classic netCDF.');
  const { NetCDFReader } = await import('netcdfjs');
  try {
    const { header } = new NetCDFReader(file.bytes);
    const variables = (header.variables ?? []).map((stored) => variableOf(file, header, stored));
    return gridOfDataset(file.name, { format: 'netCDF', variables, attribute: attributesOf(header.globalAttributes) });
  } catch (error) {
    return refuseDamaged(file.name, 'netCDF header')(error);
  }
}

export const NETCDF_CLASSIC: Format<'grid'> = {
  holds: 'grid',
  recognize: ({ bytes }) => startsWith(bytes, 'CDF') && [1, 2, 5].includes(bytes[3]),
  read: readClassicNetcdf,
};
