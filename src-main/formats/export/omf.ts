import { randomUUID } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { InputError } from '#engine/base/input-error';
import { edgesOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import type { ExportOptions } from '#main/contract/run-outputs';
import { OMF_READER_NAMES, OMF_READERS } from '#main/contract/export-formats';
import { utf8 } from './bytes';
import {
  positionsText,
  propertiesIn,
  quantityText,
  reordered,
  type Blocks,
  type Writers,
  type Written,
} from './content';

const HEADER_BYTES = 60;

const CELL_ORDER = { east: 'u, then v, then w', up: 'w, then v, then u' };

/** Version 1. Its cells run from the bottom south-west corner, with north second and either other axis fastest. */
export function writeOmf(blocks: Blocks, fastest: 'east' | 'up'): Written {
  const { mesh, title } = blocks;
  const properties = propertiesIn(blocks);
  const now = new Date().toISOString().replace(/\.\d+/, '');
  const objects: Record<string, object> = {};
  const add = (type: string, fields: object) => {
    const id = randomUUID();
    objects[id] = { __class__: type, date_created: now, date_modified: now, ...fields };
    return id;
  };

  const turn = frameOf({ origin: [0, 0, 0], rotation: mesh.rotation }).toMap;
  const geometry = add('VolumeGridGeometry', {
    origin: [mesh.origin[0], mesh.origin[1], edgesOf(mesh).elevation.at(-1)],
    axis_u: [...turn(1, 0), 0],
    axis_v: [...turn(0, 1), 0],
    axis_w: [0, 0, 1],
    tensor_u: mesh.dx,
    tensor_v: mesh.dy,
    tensor_w: mesh.dz.toReversed(),
  });
  let end = HEADER_BYTES;
  const packed: Buffer[] = [];
  const addArray = (values: Float64Array | BigInt64Array) => {
    const bytes = deflateSync(new Uint8Array(values.buffer), { level: 1 });
    const array = { start: end, dtype: values instanceof Float64Array ? '<f8' : '<i8', length: bytes.length };
    packed.push(bytes);
    end += bytes.length;
    return add('ScalarArray', { array });
  };
  const data = properties.flatMap(({ quantity, ...model }) => {
    const { key, label, categories } = quantity;
    const values = reordered(model, fastest);
    const array = addArray(new Float64Array(values));
    const scalars = add('ScalarData', { name: key, description: quantityText(quantity), location: 'cells', array });
    if (!categories) return scalars;
    const legends = [
      add('StringArray', { array: categories.map(({ name }) => name) }),
      add('ColorArray', { array: categories.map(({ colour }) => colour) }),
    ].map((list, at) => add('Legend', { name: ['Name', 'Colour'][at], description: '', values: list }));
    // Its indices count from 0, and −1 is no value.
    const indices = addArray(BigInt64Array.from(values, (number) => BigInt((number || 0) - 1)));
    const mapped = { name: `${key}_name`, description: label, location: 'cells', array: indices, legends };
    return [scalars, add('MappedData', mapped)];
  });
  const named = { name: title, description: `${positionsText(blocks)} Cells run along ${CELL_ORDER[fastest]}.` };
  const volume = add('VolumeElement', { ...named, subtype: 'volume', color: [150, 150, 150], geometry, data });
  const project = add('Project', {
    ...named,
    author: '',
    revision: '',
    units: 'm',
    origin: [0, 0, 0],
    elements: [volume],
  });

  const header = Buffer.alloc(HEADER_BYTES);
  header.write('84838281', 'hex');
  header.write('OMF-v0.9.0', 4);
  header.write(project.replaceAll('-', ''), 36, 'hex');
  header.writeBigUInt64LE(BigInt(end), 52);
  return { omf: Buffer.concat([header, ...packed, utf8(JSON.stringify(objects))]) };
}

/**
 * The axis along which an OMF volume's cells run fastest. In the other order, a reader scrambles the model. omf-rust
 * (src/omf1/elements.rs) and omf-python (omf/compat/omf_v1.py) take u fastest; mira-omf (block_model_reordering),
 * discretize (_unravel_data_array) and omfvista (volume_to_vtk) take w fastest.
 */
function cellOrder({ omfReader }: ExportOptions): 'east' | 'up' {
  if (omfReader) return OMF_READERS[omfReader].fastest;
  const [east, up] = ['east', 'up'].map((axis) =>
    OMF_READER_NAMES.filter((name) => OMF_READERS[name].fastest === axis).join(', '),
  );
  throw new InputError(
    `programs read the cells of an OMF 1 volume in two orders: east fastest (${east}), or up fastest (${up}). Say which program it is for (--omf-reader NAME).`,
  );
}

export const WRITERS: Writers = {
  omf: (content) => writeOmf(content.blocks({ storesRotation: true }), cellOrder(content.options)),
};
