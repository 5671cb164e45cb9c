import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { rangeOf } from '../../../native-workers/geometry/points';
import { countOpenEdges } from '../../../native-workers/geometry/wireframe';
import { InputError } from '../../../native-workers/input-error';
import { sampleFile, SAMPLES } from '../../../test/samples';
import { parseRegion } from '../../jobs/region-import';
import { readWireframes } from '.';

const CORNERS = [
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
const EXTENT = [
  [500000.125, 500100.125],
  [7e6, 7000200],
  [-310, -10],
];

const fileOf = (content) => ({ name: 'ore', bytes: Buffer.from(content) });
const factsOf = (part) => ({
  name: part.name,
  open: countOpenEdges(part),
  extent: Object.values(part.vertices).map(rangeOf),
});
const read = async (content, choices?) => (await readWireframes(fileOf(content), choices)).parts.map(factsOf);

const point = (position, corner = 0) => position.flatMap((value, axis) => [10 * axis + 10 + corner, value]);
const section = (name, groups) => [0, 'SECTION', 2, name, ...groups, 0, 'ENDSEC'];
const dxf = (entities, blocks = []) =>
  [...section('BLOCKS', blocks), ...section('ENTITIES', entities), 0, 'EOF'].join('\n');
const faces = dxf(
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
const polyface = [
  ...[0, 'POLYLINE', 70, 64],
  ...CORNERS.flatMap((corner) => [0, 'VERTEX', ...point(corner), 70, 192]),
  ...FACES.flatMap(([a, b, c]) => [0, 'VERTEX', 70, 128, 71, a + 1, 72, -b - 1, 73, c + 1]),
  ...[0, 'SEQEND'],
];
const obj = `o ore\n${CORNERS.map((corner) => `v ${corner.join(' ')}\n`).join('')}${FACES.map(([a, b, c]) => `f ${a + 1}/1/1 ${b - 4} ${c + 1}//2\n`).join('')}`;

it.each([
  ['OBJ', obj],
  ['DXF', faces],
  // Written by geoh5py, with a curve beside the surface.
  ['geoh5', gunzipSync(readFileSync(new URL('fixtures/tetrahedron.geoh5.gz', import.meta.url)))],
])('reads a closed solid from %s to the millimetre', async (_, content) => {
  expect(await read(content)).toEqual([{ name: 'ore', open: 0, extent: EXTENT }]);
});

it('scales, turns and moves a DXF block', async () => {
  const block = [0, 'BLOCK', 2, 'B', ...point(CORNERS[0]), ...polyface, 0, 'ENDBLK'];
  const [{ open, extent }] = await read(dxf([0, 'INSERT', 2, 'B', ...point([1000, 2000, 0]), 41, 2, 50, 90], block));
  expect([open, extent.flat().map(Math.round)]).toEqual([0, [800, 1000, 2000, 2200, -300, 0]]);
  await expect(
    read(dxf([0, 'INSERT', 2, 'B'], [0, 'BLOCK', 2, 'B', 0, 'INSERT', 2, 'B', 0, 'ENDBLK'])),
  ).rejects.toThrow('holds itself');
});

it('stands an OBJ with y up on its feet', async () => {
  expect((await read('v 1 2 3\nv 2 4 6\nv 1 2 6\nf 1 2 3', { yUp: true }))[0].extent).toEqual([
    [1, 2],
    [-6, -3],
    [2, 4],
  ]);
});

it('will not take the inside of an open surface, or guess among several', async () => {
  const inside = (text) =>
    parseRegion({ shape: { type: 'surface', side: 'inside' }, effect: {} }, { file: fileOf(text) });
  await expect(inside(obj.replace(/f .*\n$/, ''))).rejects.toThrow('"ore" has 3 open edges');
  await expect(inside(`${obj}o waste\nf 1 2 3`)).rejects.toThrow('"ore", "waste". Choose one');
});

it('reads or refuses any damaged file', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(obj, faces, dxf(polyface)),
      fc.nat(),
      fc.nat(9),
      fc.string({ maxLength: 3 }),
      async (text, at, cut, junk) => {
        const place = at % text.length;
        const result = await readWireframes(fileOf(text.slice(0, place) + junk + text.slice(place + cut))).catch(
          (error) => error,
        );
        if (result instanceof Error) expect(result).toBeInstanceOf(InputError);
        else
          expect((result?.parts ?? []).flatMap((part) => factsOf(part).extent.flat()).every(Number.isFinite)).toBe(
            true,
          );
      },
    ),
    { numRuns: 400 },
  ));

it.skipIf(!SAMPLES)('reads the surfaces of an OMF project, at their origins', async () => {
  const file = sampleFile('omf/test_file.omf');
  const { parts } = await readWireframes(file);
  expect(parts.map(({ name }) => name)).toEqual(['trisurf', 'gridsurf']);
  expect([parts[1].triangles.length / 3, rangeOf(parts[1].vertices.x), rangeOf(parts[1].vertices.z)]).toEqual([
    300,
    [50, 60],
    [50, 65],
  ]);
  await expect(readWireframes({ ...file, bytes: file.bytes.subarray(0, 9000) })).rejects.toThrow(
    'damaged or incomplete',
  );
});
