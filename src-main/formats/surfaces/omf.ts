// Open Mining Format, version 1.
import { inflateSync } from 'node:zlib';
import type { Format } from '../format';
import { LIMITS } from '../limits';
import { refusing, type SourceFile } from '../source';
import { addFan, requireTriangleCount, type Part } from './part';

/** The fields of the objects that make a surface. Each names others by their UUID. */
interface Entry {
  readonly __class__: string;
  readonly name?: string;
  readonly origin?: number[];
  readonly geometry: string;
  readonly vertices: string;
  readonly triangles: string;
  readonly array: { readonly start: number; readonly length: number; readonly dtype: string };
  readonly axis_u: number[];
  readonly axis_v: number[];
  readonly tensor_u: number[];
  readonly tensor_v: number[];
  readonly offset_w?: string;
}

const INDEX_POINTER = 52;

/** Nodes run along u first, and are offset along u × v. */
function gridSurface(name: string, { axis_u: u, axis_v: v, tensor_u, tensor_v }: Entry, offsets?: Float64Array) {
  requireTriangleCount(name, 2 * tensor_u.length * tensor_v.length);
  const [across, along] = [tensor_u, tensor_v].map((widths) => {
    let distance = 0;
    return [0, ...widths].map((width) => (distance += width));
  });
  const w = [0, 1, 2].map((axis) => u[(axis + 1) % 3] * v[(axis + 2) % 3] - u[(axis + 2) % 3] * v[(axis + 1) % 3]);
  const [coordinates, triangles]: number[][] = [[], []];
  along.forEach((b, j) =>
    across.forEach((a, i) => {
      const node = j * across.length + i;
      coordinates.push(...w.map((normal, axis) => a * u[axis] + b * v[axis] + (offsets ? offsets[node] : 0) * normal));
      if (i > 0 && j > 0) addFan(triangles, [node, node - 1, node - 1 - across.length, node - across.length]);
    }),
  );
  return { coordinates: Float64Array.from(coordinates), triangles };
}

function surfacesOf(name: string, file: Buffer): Part[] {
  const index = JSON.parse(file.toString('utf8', Number(file.readBigUInt64LE(INDEX_POINTER)))) as Record<string, Entry>;
  const arrayOf = (uid: string) => {
    const { start, length, dtype } = index[uid].array;
    const { buffer } = new Uint8Array(
      inflateSync(file.subarray(start, start + length), { maxOutputLength: LIMITS.fileBytes }),
    );
    if (dtype !== '<f8' && dtype !== '<i8') throw new Error('Unknown type');
    return dtype === '<f8' ? new Float64Array(buffer) : Float64Array.from(new BigInt64Array(buffer), Number);
  };
  const entries = Object.values(index);
  const project = entries.find((entry) => entry.__class__ === 'Project')!;
  return entries
    .filter((entry) => entry.__class__ === 'SurfaceElement')
    .map((element) => {
      const geometry = index[element.geometry];
      const { coordinates, triangles } =
        geometry.__class__ === 'SurfaceGeometry'
          ? { coordinates: arrayOf(geometry.vertices), triangles: arrayOf(geometry.triangles) }
          : gridSurface(name, geometry, geometry.offset_w ? arrayOf(geometry.offset_w) : undefined);
      const moved = coordinates.map(
        (value, at) => value + (project.origin?.[at % 3] ?? 0) + (geometry.origin?.[at % 3] ?? 0),
      );
      return { name: String(element.name || 'surface'), coordinates: moved, triangles };
    });
}

function readOmf({ name, bytes }: SourceFile): Part[] {
  try {
    return surfacesOf(name, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  } catch (error) {
    return refusing(`${name} is a damaged or incomplete OMF file. Export it again.`)(error);
  }
}

export const OMF: Format<'wireframes'> = {
  holds: 'wireframes',
  recognize: ({ bytes }) => [0x84, 0x83, 0x82, 0x81].every((byte, i) => bytes[i] === byte),
  read: (file) => ({ format: 'omf', parts: readOmf(file) }),
};
