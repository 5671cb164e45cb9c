// Text DXF. The dxf-parser package drops a 3DFACE's last corner when edge flags follow it, so the groups are read here.
import { InputError } from '#engine/base/input-error';
import type { Format } from '../format';
import { startsWith } from '../grids/binary';
import { errorAt, quoted, type SourceText } from '../source';
import { forEachLine } from '../text/lines';
import { parseNumber } from '../text/numbers';
import { addFan, requireTriangleCount, type Part } from './part';

export interface Entity {
  readonly type: string;
  readonly line: number;
  readonly groups: Record<number, string | undefined>;
  /** The x and y of each point in its groups 10 and 11, which a light polyline repeats. */
  readonly plan: string[][];
}
type Transform = (point: number[]) => number[];

export const POLYGON_MESH = 16;
export const POLYFACE = 64;
const MAX_NESTING = 16;
const BINARY_SIGNATURE = 'AutoCAD Binary DXF';
const KEPT = new Set(['SECTION', 'BLOCK', 'ENDBLK', '3DFACE', 'POLYLINE', 'VERTEX', 'INSERT', 'EOF']);

export function entitiesOf({ name, text }: SourceText, kept = KEPT): Entity[] {
  const entities: Entity[] = [];
  let code: number | undefined;
  let groups: Entity['groups'] = {};
  let plan: Entity['plan'] = [];
  forEachLine(text, (raw, line) => {
    const value = raw.trim();
    if (code === undefined) {
      if (value === '' && entities.length === 0) return true;
      if (!/^-?\d+$/.test(value)) throw errorAt(name, line, `${quoted(value)} is not a DXF group code.`);
      code = Number(value);
      return true;
    }
    if (kept !== KEPT && (code === 10 || code === 11)) plan.push([value]);
    if (code === 20 || code === 21) plan.at(-1)?.push(value);
    if (code !== 0) groups[code] = value;
    else [groups, plan] = [{}, []];
    if (code === 0 && kept.has(value)) entities.push({ type: value, line, groups, plan });
    code = undefined;
    return entities.at(-1)?.type !== 'EOF';
  });
  if (entities.at(-1)?.type !== 'EOF') throw new InputError(`${name} has no EOF mark. It may be cut short.`);
  return entities;
}

/** Each layer is a part. */
function readDxf(source: SourceText): Part[] {
  const { name } = source;
  const numberOf = ({ groups, line }: Entity, code: number, otherwise = 0) => {
    const value = groups[code] === undefined ? otherwise : parseNumber(groups[code]);
    if (Number.isNaN(value)) throw errorAt(name, line, `group ${code} of this entity is missing or not a number.`);
    return value;
  };
  const pointOf = (entity: Entity, corner = 0) => [10, 20, 30].map((code) => numberOf(entity, code + corner));

  const drawing: Entity[] = [];
  const blocks = new Map<string | undefined, Entity[]>();
  let current = drawing;
  for (const entity of entitiesOf(source)) {
    if (entity.type === 'BLOCK') blocks.set(entity.groups[2], (current = []));
    current.push(entity);
    if (entity.type === 'ENDBLK') current = drawing;
  }

  const layers = new Map<string, { coordinates: number[]; triangles: number[] }>();
  let work = 0;
  const addFace = (layer: string, corners: readonly number[][]) => {
    if (!layers.has(layer)) layers.set(layer, { coordinates: [], triangles: [] });
    const { coordinates, triangles } = layers.get(layer)!;
    addFan(
      triangles,
      corners.map((corner) => coordinates.push(...corner) / 3 - 1),
    );
    requireTriangleCount(name, ++work);
  };

  function facesOf(polyline: Entity, vertices: readonly Entity[]): number[][][] {
    const flags = numberOf(polyline, 70);
    const isFace = (vertex: Entity) => (numberOf(vertex, 70) & 192) === 128;
    const points = vertices.filter((vertex) => !isFace(vertex)).map((vertex) => pointOf(vertex));
    const pick = (at: Entity, place: number) => {
      if (!points[place]) throw errorAt(name, at.line, `this face names vertex ${place + 1} of ${points.length}.`);
      return points[place];
    };
    // A negative index marks a hidden edge.
    if (flags & POLYFACE)
      return vertices.filter(isFace).map((face) =>
        [71, 72, 73, 74]
          .map((code) => Math.abs(numberOf(face, code)))
          .filter(Boolean)
          .map((index) => pick(face, index - 1)),
      );
    if (!(flags & POLYGON_MESH)) return [];
    const [m, n] = [numberOf(polyline, 71), numberOf(polyline, 72)];
    const node = (i: number, j: number) => pick(polyline, (i % m) * n + (j % n));
    return points.flatMap((_, place) => {
      const [i, j] = [Math.floor(place / n), place % n];
      if ((i === m - 1 && !(flags & 1)) || (j === n - 1 && !(flags & 32))) return [];
      return [[node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)]];
    });
  }

  function placementOf(insert: Entity, block: Entity): Transform {
    const isTilted = numberOf(insert, 210) !== 0 || numberOf(insert, 220) !== 0;
    if (isTilted || numberOf(insert, 70, 1) * numberOf(insert, 71, 1) > 1)
      throw errorAt(
        name,
        insert.line,
        'this block is tilted or repeated in an array. Explode it, and save the file again.',
      );
    const [base, at, scales] = [pointOf(block), pointOf(insert), [41, 42, 43].map((code) => numberOf(insert, code, 1))];
    const [angle, flip] = [(numberOf(insert, 50) * Math.PI) / 180, Math.sign(numberOf(insert, 230, 1))];
    return (point) => {
      const [x, y, z] = point.map((value, axis) => (value - base[axis]) * scales[axis]);
      return [
        flip * (at[0] + x * Math.cos(angle) - y * Math.sin(angle)),
        at[1] + x * Math.sin(angle) + y * Math.cos(angle),
        flip * (at[2] + z),
      ];
    };
  }

  function draw(entities: readonly Entity[], transform: Transform, outerLayer: string, depth: number): void {
    entities.forEach((entity, at) => {
      const layer = (entity.groups[8] ?? '0') === '0' ? outerLayer : entity.groups[8]!;
      if (entity.type === '3DFACE') {
        const corners = entity.groups[13] === undefined ? [0, 1, 2] : [0, 1, 2, 3];
        const face = corners.map((corner) => transform(pointOf(entity, corner)));
        addFace(layer, face);
      } else if (entity.type === 'POLYLINE') {
        let end = at + 1;
        while (entities[end]?.type === 'VERTEX') end++;
        for (const face of facesOf(entity, entities.slice(at + 1, end))) addFace(layer, face.map(transform));
      } else if (entity.type === 'INSERT') {
        const block = blocks.get(entity.groups[2]);
        if (!block || depth === MAX_NESTING)
          throw errorAt(name, entity.line, `the block ${quoted(entity.groups[2] ?? '')} is missing, or holds itself.`);
        requireTriangleCount(name, (work += block.length / 10));
        const place = placementOf(entity, block[0]);
        draw(block, (point) => transform(place(point)), layer, depth + 1);
      }
    });
  }

  draw(drawing, (point) => point, '0', 0);
  return [...layers].map(([layer, part]) => ({ name: layer, ...part }));
}

export const DXF: Format<'wireframes'> = {
  holds: 'wireframes',
  recognize: ({ bytes, head }) =>
    startsWith(bytes, BINARY_SIGNATURE) || /^\s*0[ \t]*\n\s*SECTION\s*\n/m.test(head.slice(0, 4096)),
  read(file) {
    if (startsWith(file.bytes, BINARY_SIGNATURE))
      throw new InputError(`${file.name} is a binary DXF. Save it as a text DXF.`);
    return { format: 'dxf', parts: readDxf(file) };
  },
};
