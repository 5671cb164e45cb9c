// One tetrahedron in every wireframe format.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, gunzipSync } from 'node:zlib';
import { PACKAGE_ROOT } from '#main/runtime/installation';

export const CORNERS = [
  [500000.125, 7e6, -10],
  [500100.125, 7e6, -10],
  [500000.125, 7000200, -10],
  [500000.125, 7e6, -310],
];
const FACES = [
  [0, 1, 2],
  [0, 3, 1],
  [0, 2, 3],
  [1, 3, 2],
];

export const point = (position, corner = 0) => position.flatMap((value, axis) => [10 * axis + 10 + corner, value]);
const section = (name, groups) => [0, 'SECTION', 2, name, ...groups, 0, 'ENDSEC'];
export const dxf = (entities, blocks = []) =>
  [...section('BLOCKS', blocks), ...section('ENTITIES', entities), 0, 'EOF'].join('\n');
export const faces = dxf(
  FACES.flatMap((face) => [
    0,
    '3DFACE',
    8,
    'ore',
    ...[...face, face[2]].flatMap((vertex, i) => point(CORNERS[vertex], i)),
    70,
    1,
  ]),
);
export const polyface = [
  ...[0, 'POLYLINE', 70, 64],
  ...CORNERS.flatMap((corner) => [0, 'VERTEX', ...point(corner), 70, 192]),
  ...FACES.flatMap(([a, b, c]) => [0, 'VERTEX', 70, 128, 71, a + 1, 72, -b - 1, 73, c + 1]),
  ...[0, 'SEQEND'],
];
export const obj = `o ore\n${CORNERS.map((corner) => `v ${corner.join(' ')}\n`).join('')}${FACES.map(([a, b, c]) => `f ${a + 1}/1/1 ${b - 4} ${c + 1}//2\n`).join('')}`;

/** Written by geoh5py, with a curve beside the surface. */
export const geoh5 = gunzipSync(
  readFileSync(join(PACKAGE_ROOT, 'src-main/formats/surfaces/fixtures/tetrahedron.geoh5.gz')),
);

const vertices = deflateSync(Float64Array.from(CORNERS.flat()));
const triangles = deflateSync(BigInt64Array.from(FACES.flat(), BigInt));

export const omfIndex = JSON.stringify({
  p: { __class__: 'Project', origin: [0, 0, 0] },
  e: { __class__: 'SurfaceElement', name: 'ore', geometry: 'g' },
  g: { __class__: 'SurfaceGeometry', origin: [0, 0, 0], vertices: 'v', triangles: 't' },
  v: { array: { start: 60, length: vertices.length, dtype: '<f8' } },
  t: { array: { start: 60 + vertices.length, length: triangles.length, dtype: '<i8' } },
  f: { __class__: 'SurfaceElement', name: 'sheet', geometry: 'h' },
  h: { __class__: 'SurfaceGridGeometry', axis_u: [1, 0, 0], axis_v: [0, 1, 0], tensor_u: [5, 5], tensor_v: [9] },
});

export function omf(index) {
  const header = Buffer.concat([Buffer.of(0x84, 0x83, 0x82, 0x81), Buffer.from('OMF-v0.9.0')], 60);
  header.writeBigUInt64LE(BigInt(60 + vertices.length + triangles.length), 52);
  return Buffer.concat([header, vertices, triangles, Buffer.from(index)]);
}
