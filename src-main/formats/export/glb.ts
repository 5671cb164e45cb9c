import { rangeOf } from '#engine/geometry/points';
import { bytesOf, paddedTo, utf8 } from './bytes';
import { crsText, type Surfaces, type Writers, type Written } from './content';

const [FLOAT, UNSIGNED_INT] = [5126, 5125];
const [VERTICES, INDICES] = [34962, 34963];
/** A quarter turn about east, from z up to glTF's y up. */
const UPRIGHT = [-Math.SQRT1_2, 0, 0, Math.SQRT1_2];

const chunk = (type: string, bytes: Uint8Array) => [bytesOf(Uint32Array.of(bytes.length)), utf8(type), bytes];

/** Vertices have only 32 bits, so each body's are offsets from its node, which lies at its map position. */
export function writeGlb(surfaces: Surfaces): Written {
  const arrays: Uint8Array[] = [];
  const bufferViews: object[] = [];
  const accessors: object[] = [];
  let byteLength = 0;
  function store(array: Float32Array | Uint32Array, target: number, accessor: object): number {
    arrays.push(bytesOf(array));
    bufferViews.push({ buffer: 0, byteOffset: byteLength, byteLength: array.byteLength, target });
    byteLength += array.byteLength;
    return accessors.push({ bufferView: accessors.length, ...accessor }) - 1;
  }

  const bodies = surfaces.shells.map(({ name, positions, triangles }, mesh) => {
    const translation = Array.from(positions.subarray(0, 3), Math.round);
    const offsets = Float32Array.from(positions, (value, at) => value - translation[at % 3]);
    const ranges = translation.map((_, axis) => rangeOf(offsets.filter((_, at) => at % 3 === axis)));
    const [min, max] = [0, 1].map((end) => ranges.map((range) => range[end]));
    const POSITION = store(offsets, VERTICES, {
      componentType: FLOAT,
      type: 'VEC3',
      count: offsets.length / 3,
      min,
      max,
    });
    const indices = store(triangles, INDICES, { componentType: UNSIGNED_INT, type: 'SCALAR', count: triangles.length });
    return {
      node: { name, mesh, translation },
      mesh: { name, primitives: [{ attributes: { POSITION }, indices, material: 0 }] },
    };
  });

  const baseColorFactor = [...surfaces.colour.map((channel) => (channel / 255) ** 2.2), 1];
  const extras = { description: surfaces.description, units: 'm', coordinateSystem: crsText(surfaces) };
  const json = JSON.stringify({
    asset: { version: '2.0', generator: 'Plumbline', extras },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [
      { name: surfaces.title, rotation: UPRIGHT, children: bodies.map((_, index) => index + 1) },
      ...bodies.map(({ node }) => node),
    ],
    meshes: bodies.map(({ mesh }) => mesh),
    materials: [{ pbrMetallicRoughness: { baseColorFactor, metallicFactor: 0 } }],
    ...{ accessors, bufferViews, buffers: [{ byteLength }] },
  });
  const body = Buffer.concat([...chunk('JSON', paddedTo(4, utf8(json), 32)), ...chunk('BIN\0', Buffer.concat(arrays))]);
  return { glb: Buffer.concat([utf8('glTF'), bytesOf(Uint32Array.of(2, 12 + body.length)), body]) };
}

export const WRITERS: Writers = { glb: (content) => writeGlb(content.surfaces()) };
