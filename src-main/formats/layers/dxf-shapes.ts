// The points, lines and polylines of a DXF drawing, in plan. Arcs between a polyline's vertices are taken as straight.
import { InputError } from '#engine/base/input-error';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { MapShape } from '#main/contract/layers';
import { errorAt, type SourceText } from '../source';
import { entitiesOf, POLYFACE, POLYGON_MESH, type Entity } from '../surfaces/dxf';
import { parseNumber } from '../text/numbers';

const KEPT = new Set(['BLOCK', 'ENDBLK', 'POINT', 'LINE', 'LWPOLYLINE', 'POLYLINE', 'VERTEX', 'INSERT', 'EOF']);
const [CLOSED, IN_SPACE] = [1, 8];

export function readDxfShapes(source: SourceText, warnings: string[]): MapShape[] {
  const entities = entitiesOf(source, KEPT);
  const pointsOf = ({ plan, line }: Entity) =>
    plan.map((texts): PlanPoint => {
      const [x, y] = [0, 1].map((axis) => parseNumber(texts[axis] ?? ''));
      if (Number.isNaN(x + y)) throw errorAt(source.name, line, 'a position of this entity is not two numbers.');
      return [x, y];
    });
  let isInBlock = false;
  const shapes = entities.flatMap((entity, at): MapShape[] => {
    const { type, groups } = entity;
    if (type === 'BLOCK' || type === 'ENDBLK') isInBlock = type === 'BLOCK';
    const flags = Number(groups[70] ?? 0);
    if (isInBlock || !/LINE$|POINT/.test(type) || flags & (POLYFACE | POLYGON_MESH)) return [];
    let end = at + 1;
    while (entities[end]?.type === 'VERTEX') end++;
    const points = (type === 'POLYLINE' ? entities.slice(at + 1, end) : [entity]).flatMap(pointsOf);
    // A mirrored flat polyline is stored as seen from below.
    const flip = /POLY/.test(type) && !(flags & IN_SPACE) ? Math.sign(Number(groups[230] ?? 1)) || 1 : 1;
    const part = points.map(([x, y]): PlanPoint => [flip * x, y]);
    const kind = type === 'POINT' ? 'point' : flags & CLOSED ? 'area' : 'line';
    return part.length > 0 ? [{ type: kind, parts: [part], fields: {} }] : [];
  });
  if (shapes.length === 0) throw new InputError(`${source.name} holds no points, lines or polylines.`);
  if (entities.some(({ type }) => type === 'INSERT'))
    warnings.push(`${source.name}: its blocks are left out. Explode any that you need, and save the file again.`);
  return shapes;
}
