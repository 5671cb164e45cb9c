import { oneLine } from '../text/markup';
import { coordinate, textFile } from './bytes';
import { positionsText, type Provenance, type Surfaces, type Writers, type Written } from './content';

/** Release 12 allows 31 plain characters. The number keeps two bodies of one name apart. */
export const layerName = (name: string, index: number) =>
  `${index + 1}_${name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w-]+/g, '_')}`.slice(0, 31);

/** Release 12, which every mine-planning package reads. */
export function dxfFile(
  source: Provenance,
  description: string,
  layers: readonly string[],
  colourNumbers: number | readonly number[],
  entities: Iterable<string>,
): Written {
  function* lines() {
    for (const remark of [source.title, description, positionsText(source)])
      yield `999\n${oneLine(remark)
        .replace(/[^ -~]/g, '?')
        .slice(0, 250)}`;
    yield '0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n6\n0\nENDSEC';
    yield `0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLAYER\n70\n${layers.length}`;
    const colours = [colourNumbers].flat();
    for (const [at, layer] of layers.entries())
      yield `0\nLAYER\n2\n${layer}\n70\n0\n62\n${colours[at % colours.length]}\n6\nCONTINUOUS`;
    yield '0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES';
    yield* entities;
    yield '0\nENDSEC\n0\nEOF';
  }
  return { dxf: textFile(lines()) };
}

/** A 3-D polyline through eastings, northings and elevations. */
export const polyline = (layer: string, points: readonly (readonly number[])[], isClosed = false): string[] => [
  `0\nPOLYLINE\n8\n${layer}\n66\n1\n10\n0\n20\n0\n30\n0\n70\n${isClosed ? 9 : 8}`,
  ...points
    .map((point) => point.map(coordinate))
    .map(([x, y, z]) => `0\nVERTEX\n8\n${layer}\n10\n${x}\n20\n${y}\n30\n${z}\n70\n32`),
  `0\nSEQEND\n8\n${layer}`,
];

/** AutoCAD's red, blue, yellow, green, magenta and cyan. */
const UNIT_COLOUR_NUMBERS = [1, 5, 2, 3, 6, 4];

/** A layer of 3DFACEs for each body or rock unit. */
export function writeDxf(surfaces: Surfaces): Written {
  const { shells, colour, description } = surfaces;
  const layers = shells.map(({ name, number }, index) => layerName(name, number ? number - 1 : index));
  function* faces() {
    for (const [index, { positions, triangles }] of shells.entries()) {
      const face = `0\n3DFACE\n8\n${layers[index]}`;
      for (let at = 0; at < triangles.length; at += 3) {
        yield face;
        // A triangle repeats its last corner.
        for (let corner = 0; corner < 4; corner++) {
          const start = 3 * triangles[at + Math.min(corner, 2)];
          for (let axis = 0; axis < 3; axis++) yield `${axis + 1}${corner}\n${coordinate(positions[start + axis])}`;
        }
      }
    }
  }
  const colours = shells[0]?.colour ? UNIT_COLOUR_NUMBERS : colour[0] > colour[2] ? 1 : 5;
  return dxfFile(surfaces, description, layers, colours, faces());
}

export const WRITERS: Writers = { dxf: (content) => writeDxf(content.surfaces()) };
