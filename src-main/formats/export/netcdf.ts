// The classic format with 64-bit offsets, which is big-endian, following the CF conventions.
import { centresOf, edgesOf } from '#engine/geometry/mesh';
import { oneLine } from '../text/markup';
import { bytesOf, paddedTo, utf8 } from './bytes';
import { crsText, propertiesIn, reordered, type Blocks, type Category, type Writers, type Written } from './content';

type Numbers = Float32Array | Float64Array;
type Attributes = Readonly<Record<string, string | Numbers>>;

interface Variable {
  readonly name: string;
  /** Indices into the file's dimensions, the slowest first. */
  readonly dimensions: readonly number[];
  readonly attributes: Attributes;
  readonly values: Numbers;
}

const TAGS = { dimensions: 10, variables: 11, attributes: 12 };
const NO_DATA = -99999;

const integers = (...values: number[]) => bytesOf(Uint32Array.from(values)).swap32();
const counted = (bytes: Uint8Array) => [integers(bytes.length), paddedTo(4, bytes)];
const list = (tag: number, items: Uint8Array[][]) => [
  integers(items.length > 0 ? tag : 0, items.length),
  ...items.flat(),
];
const typeOf = (value: string | Numbers) => (typeof value === 'string' ? 2 : value instanceof Float32Array ? 5 : 6);
const bigEndian = (values: Numbers) => bytesOf(values.slice())[values instanceof Float32Array ? 'swap32' : 'swap64']();

const attribute = ([name, value]: [string, string | Numbers]) => [
  ...counted(utf8(name)),
  integers(typeOf(value)),
  ...(typeof value === 'string' ? counted(utf8(value)) : [integers(value.length), bigEndian(value)]),
];
const attributeList = (attributes: Attributes) => list(TAGS.attributes, Object.entries(attributes).map(attribute));

function dataset(dimensions: Record<string, number>, attributes: Attributes, variables: Variable[]): Uint8Array {
  const header = (offset: number) =>
    Buffer.concat([
      utf8('CDF\x02'),
      integers(0),
      ...list(
        TAGS.dimensions,
        Object.entries(dimensions).map(([name, size]) => [...counted(utf8(name)), integers(size)]),
      ),
      ...attributeList(attributes),
      ...list(
        TAGS.variables,
        variables.map(({ name, dimensions, attributes, values }) => [
          ...counted(utf8(name)),
          integers(dimensions.length, ...dimensions),
          ...attributeList(attributes),
          integers(typeOf(values), values.byteLength, 0, (offset += values.byteLength) - values.byteLength),
        ]),
      ),
    ]);
  return Buffer.concat([header(header(0).length), ...variables.map(({ values }) => bigEndian(values))]);
}

/** Each meaning is one word. */
const flagsOf = (categories: readonly Category[]) => ({
  flag_values: Float32Array.from(categories, ({ number }) => number),
  flag_meanings: categories.map(({ name }) => name.replace(/[^\p{L}\d.+@-]+/gu, '_')).join(' '),
});

export function writeNetcdf(blocks: Blocks): Written {
  const { mesh, crs } = blocks;
  const [centres, edges] = [centresOf(mesh), edgesOf(mesh)];
  const axis = (name: string, key: keyof typeof edges, attributes: Attributes): Variable[] => {
    const [middles, ends] = [centres[key].toSorted(), edges[key].toSorted()];
    const dimension = 'zyx'.indexOf(name);
    const bounds = new Float64Array(2 * middles.length).map((_, at) => ends[(at + 1) >> 1]);
    const common = { long_name: key, units: 'm', axis: name.toUpperCase(), bounds: `${name}_bounds` };
    return [
      { name, dimensions: [dimension], attributes: { ...common, ...attributes }, values: middles },
      { name: common.bounds, dimensions: [dimension, 3], attributes: {}, values: bounds },
    ];
  };
  const wkt = crs?.wkt;
  return {
    nc: dataset(
      { z: mesh.dz.length, y: mesh.dy.length, x: mesh.dx.length, ends: 2 },
      { Conventions: 'CF-1.8', title: oneLine(blocks.title), source: 'Plumbline', coordinate_system: crsText(blocks) },
      [
        ...axis('x', 'east', { standard_name: 'projection_x_coordinate' }),
        ...axis('y', 'north', { standard_name: 'projection_y_coordinate' }),
        ...axis('z', 'elevation', { positive: 'up' }),
        ...(wkt ? [{ name: 'crs', dimensions: [], attributes: { crs_wkt: wkt }, values: Float32Array.of(0) }] : []),
        ...propertiesIn(blocks).map(({ quantity, ...model }) => ({
          name: quantity.key,
          dimensions: [0, 1, 2],
          attributes: {
            ...{ long_name: quantity.label, units: quantity.unit || '1', _FillValue: Float32Array.of(NO_DATA) },
            ...(quantity.categories && flagsOf(quantity.categories)),
            ...(wkt ? { grid_mapping: 'crs' } : {}),
          },
          values: reordered(model, 'east').map((value) => (Number.isNaN(value) ? NO_DATA : value)),
        })),
      ],
    ),
  };
}

export const WRITERS: Writers = { nc: (content) => writeNetcdf(content.blocks({ storesRotation: false })) };
