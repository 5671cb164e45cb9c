import { expect, it } from 'vitest';
import { rangeOf } from '#engine/geometry/points';
import { countOpenEdges } from '#engine/geometry/wireframe';
import { parseRegion } from '#main/workflows/read/region-import';
import { sampleFile, SAMPLES } from '#test/samples';
import { CORNERS, dxf, faces, geoh5, obj, point, polyface } from '#test/specimens/wireframes';
import { readWireframes } from '.';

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

it.each([
  ['OBJ', obj],
  ['DXF', faces],
  ['geoh5', geoh5],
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
