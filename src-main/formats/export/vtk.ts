import { deflateSync } from 'node:zlib';
import { edgesOf } from '#engine/geometry/mesh';
import { oneLine } from '../text/markup';
import { bytesOf, textFile, utf8 } from './bytes';
import { crsText, propertiesIn, reordered, type Blocks, type Writers, type Written } from './content';

/** One compressed block, after a header of the block count and its sizes. */
function dataArray(name: string, values: Float32Array | Float64Array): string {
  const packed = deflateSync(bytesOf(values), { level: 1 });
  const header = bytesOf(Uint32Array.of(1, values.byteLength, values.byteLength, packed.length));
  const type = `Float${8 * values.BYTES_PER_ELEMENT}`;
  return `<DataArray type="${type}" Name="${name}" format="binary">${header.toString('base64')}${packed.toString('base64')}</DataArray>`;
}

/** VTK lists a string's bytes as signed numbers, ending in zero. */
const stringArray = (name: string, ...texts: string[]) =>
  `<Array type="String" Name="${name}" NumberOfTuples="${texts.length}" format="ascii">${texts.flatMap((text) => [...Int8Array.from(utf8(oneLine(text))), 0]).join(' ')}</Array>`;

export function writeVtr(blocks: Blocks): Written {
  const { mesh, quantity } = blocks;
  const { east, north, elevation } = edgesOf(mesh);
  const extent = `0 ${mesh.dx.length} 0 ${mesh.dy.length} 0 ${mesh.dz.length}`;
  const properties = propertiesIn(blocks);
  const arrays = properties.map((property) => dataArray(property.quantity.key, reordered(property, 'east')));
  return {
    vtr: textFile([
      '<?xml version="1.0"?>',
      '<VTKFile type="RectilinearGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32" compressor="vtkZLibDataCompressor">',
      `<RectilinearGrid WholeExtent="${extent}">`,
      '<FieldData>',
      stringArray('title', blocks.title),
      stringArray('units', properties.map((property) => property.quantity.unit || '1').join(', ')),
      stringArray('coordinate_system', crsText(blocks)),
      ...properties.flatMap(({ quantity: { key, categories } }) =>
        categories ? stringArray(`${key}_names`, ...categories.map(({ name }) => name)) : [],
      ),
      '</FieldData>',
      `<Piece Extent="${extent}">`,
      `<CellData Scalars="${quantity.key}">${arrays.join('')}</CellData>`,
      '<Coordinates>',
      dataArray('east', east),
      dataArray('north', north),
      dataArray('elevation', elevation.toReversed()),
      '</Coordinates>',
      '</Piece>',
      '</RectilinearGrid>',
      '</VTKFile>',
    ]),
  };
}

export const WRITERS: Writers = { vtr: (content) => writeVtr(content.blocks({ storesRotation: false })) };
