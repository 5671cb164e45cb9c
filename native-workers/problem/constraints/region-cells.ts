// A region takes the rock cells whose centres lie in it.
import { InputError } from '#engine/base/input-error';
import type { Position } from '#engine/geometry/desurvey';
import { rockIndex } from '#engine/geometry/domain';
import { centresOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { rangeOf } from '#engine/geometry/points';
import { insideTest } from '#engine/geometry/polygon';
import { surfaceThrough } from '#engine/geometry/surface';
import { extrusionOf, type Section } from '#engine/geometry/vertical-plane';
import { crossingsOf } from '#engine/geometry/wireframe';
import type { ConstraintBuilder } from './builder';
import type { Region, Side, ConstraintContext } from './constraint';

/** For a column of the mesh, which elevations are in the region. Nothing, if none is. */
type ColumnTest = (east: number, north: number, column: number) => ((elevation: number) => boolean) | undefined;

const sideOf = (side: Side, level: number) => (z: number) => (side === 'above' ? z > level : z <= level);
const between = (base: number | null, top: number | null) => (z: number) =>
  z >= (base ?? -Infinity) && z <= (top ?? Infinity);

function distanceToSegment(point: readonly number[], a: Position, b: Position): number {
  const step = point.map((_, axis) => b[axis] - a[axis]);
  const reach = step.reduce((sum, part, axis) => sum + part * (point[axis] - a[axis]), 0) / Math.hypot(...step) ** 2;
  const share = Math.min(1, Math.max(0, reach || 0));
  return Math.hypot(...step.map((part, axis) => a[axis] + share * part - point[axis]));
}

function brushTest(strokes: readonly (readonly Position[])[], radius: number): ColumnTest {
  const segments = strokes.flatMap((points) => points.map((point, i) => [points[Math.max(0, i - 1)], point]));
  const isNear = (a: number, b: number, at: number) => at >= Math.min(a, b) - radius && at <= Math.max(a, b) + radius;
  return (x, y) => {
    const near = segments.filter(([a, b]) => isNear(a[0], b[0], x) && isNear(a[1], b[1], y));
    if (near.length === 0) return undefined;
    return (z) => near.some(([a, b]) => isNear(a[2], b[2], z) && distanceToSegment([x, y, z], a, b) <= radius);
  };
}

function sectionTest(name: string, section: Section, width: number): ColumnTest {
  const { reach, toLocal, requireSound } = extrusionOf(section, width);
  requireSound(name, width / 2);
  const isInside = insideTest(section.corners.map(([x, y, z]) => [toLocal(x, y)[0], z]));
  return (x, y) => {
    const [distance, alongStrike] = toLocal(x, y);
    return between(...reach)(alongStrike) ? (z) => isInside(distance, z) : undefined;
  };
}

function surfaceTest({ name, surface }: Region, side: Side | 'inside', { domain }: ConstraintContext): ColumnTest {
  if (!surface || (side === 'inside' && !surface.triangles))
    throw new InputError(`${name} needs ${side === 'inside' ? 'a closed wireframe' : 'a surface'}, from a file.`);
  const { vertices, triangles } = surface;
  if (!triangles) {
    const level = surfaceThrough(vertices);
    return (x, y) => sideOf(side as Side, level(x, y));
  }
  const crossings = crossingsOf({ vertices, triangles }, domain.mesh);
  return (_x, _y, column) => {
    const levels = crossings[column];
    if (!levels) return undefined;
    if (side === 'inside') return (z) => levels.filter((level) => level > z).length % 2 === 1;
    const [lowest, highest] = rangeOf(levels);
    return sideOf(side, side === 'above' ? highest : lowest);
  };
}

function testOf(region: Region, context: ConstraintContext): ColumnTest {
  const { shape } = region;
  switch (shape.type) {
    case 'box': {
      const [isEast, isNorth] = [between(...shape.east), between(...shape.north)];
      return (x, y) => (isEast(x) && isNorth(y) ? between(shape.base, shape.top) : undefined);
    }
    case 'polygon': {
      const isInside = insideTest(shape.corners);
      return (x, y) => (isInside(x, y) ? between(shape.base, shape.top) : undefined);
    }
    case 'section':
      return sectionTest(region.name, shape, shape.width);
    case 'brush':
      return brushTest(shape.strokes, shape.radius);
    case 'level':
      return () => sideOf(shape.side, shape.elevation);
    case 'depth':
      return (x, y) => sideOf(shape.side, (context.ground?.(x, y) ?? context.domain.mesh.origin[2]) - shape.depth);
    case 'surface':
      return surfaceTest(region, shape.side, context);
  }
}

export function forEachCellIn(region: Region, context: ConstraintContext, visit: (cell: number) => void): void {
  const { domain } = context;
  const { east, north, elevation } = centresOf(domain.mesh);
  const { toMap } = frameOf(domain.mesh);
  const test = testOf(region, context);
  domain.topLayers.forEach((top, column) => {
    const [i, j] = [column % east.length, Math.floor(column / east.length)];
    const isInside = test(...toMap(east[i], north[j]), column);
    for (let k = top; isInside && k < elevation.length; k++)
      if (isInside(elevation[k])) visit(rockIndex(domain, i, j, k));
  });
}

/** Returns how many rock cells it takes. */
export function applyRegion(builder: ConstraintBuilder, region: Region, context: ConstraintContext): number {
  const { value = null, firm, lower = null, upper = null, weight = null } = region.effect;
  let count = 0;
  forEachCellIn(region, context, (cell) => {
    count++;
    if (value !== null && firm) return builder.hold(cell, value);
    if (value !== null) builder.prefer(cell, value);
    if (lower !== null || upper !== null) builder.limit(cell, lower ?? -Infinity, upper ?? Infinity);
    if (weight !== null) builder.weights[cell] = weight;
  });
  return count;
}
