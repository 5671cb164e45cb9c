// A designed body as a stack of vertical prisms, in a frame rotated to its strike.
import { DEGREE } from '#engine/base/angles';
import { InputError } from '#engine/base/input-error';
import type { Position } from '#engine/geometry/desurvey';
import { frameOf, type PlanPoint } from '#engine/geometry/mesh-frame';
import { rangeOf, type Range } from '#engine/geometry/points';
import type { Surface } from '#engine/geometry/surface';
import { extrusionOf } from '#engine/geometry/vertical-plane';
import type { BodyShape, DesignedBody, DippingShape } from './design';

/** To the right of the strike, along it, and up. */
export type Prism = readonly [across: Range, along: Range, elevation: Range];

export interface Solid {
  readonly origin: PlanPoint;
  readonly strike: number;
  readonly prisms: readonly Prism[];
  /** Its outline in map coordinates, before it is clipped to the ground. */
  readonly edges: readonly (readonly Position[])[];
}

/** Slices through a body at full detail. */
export const SLICES = 64;
const PIECES_UNDER_GROUND = 8;

/** Between map coordinates and distances across and along a strike. */
export function axesOf({ origin: [east, north], strike }: Pick<Solid, 'origin' | 'strike'>) {
  const { toMap, toMesh } = frameOf({ origin: [0, 0, 0], rotation: strike });
  return {
    toLocal: (x: number, y: number) => toMesh(x - east, y - north),
    toMap(across: number, along: number): PlanPoint {
      const [x, y] = toMap(across, along);
      return [east + x, north + y];
    },
  };
}

const around = (middle: number, size: number): Range => [middle - size / 2, middle + size / 2];
const stepsOf = ([low, high]: Range, count: number) =>
  Array.from({ length: count + 1 }, (_, i) => low + ((high - low) * i) / count);
const pairsOf = (edges: readonly number[]) => edges.slice(1).map((edge, i): Range => [edges[i], edge]);
const ring = <T>(corners: readonly T[]) => [...corners, corners[0]];
const prismEdges = (a: readonly Position[], b: readonly Position[]) => [
  ring(a),
  ring(b),
  ...a.map((corner, i) => [corner, b[i]]),
];

/**
 * A polygon as rectangles of the same area, sliced along its second axis. Slices are thinner toward that axis's
 * high end if `isGraded`, since a survey sees the top of a body most sharply.
 */
function sliced(corners: readonly PlanPoint[], count: number, isGraded: boolean): [Range, Range][] {
  const levels = corners.map((corner) => corner[1]);
  const [low, high] = rangeOf(levels);
  const between = stepsOf([0, 1], count)
    .slice(1, -1)
    .map((share) => high - (high - low) * share ** (isGraded ? 1.5 : 1));
  const rectangles: [Range, Range][] = [];
  for (const [base, top] of pairsOf([...new Set([...levels, ...between])].sort((a, b) => a - b))) {
    const middle = (base + top) / 2;
    const crossings = corners
      .flatMap(([a, b], i) => {
        const [c, d] = corners[(i + 1) % corners.length];
        return b > middle === d > middle ? [] : [a + ((middle - b) * (c - a)) / (d - b)];
      })
      .sort((a, b) => a - b);
    for (let i = 0; i < crossings.length; i += 2) {
      const span: Range = [crossings[i], crossings[i + 1]];
      const under = rectangles.find(([[a, b], own]) => own[1] === base && Math.hypot(a - span[0], b - span[1]) < 1e-9);
      if (under) under[1] = [under[1][0], top];
      else if (span[1] > span[0]) rectangles.push([span, [base, top]]);
    }
  }
  return rectangles;
}

/** A polygon of distances across the strike and elevations, extruded along the strike. */
function extruded(
  frame: Pick<Solid, 'origin' | 'strike'>,
  corners: PlanPoint[],
  length: number,
  slices: number,
): Solid {
  const { toMap } = axesOf(frame);
  const along = around(0, length);
  const [near, far] = along.map((end) => corners.map(([across, z]): Position => [...toMap(across, end), z]));
  const prisms = sliced(corners, slices, true).map(([across, levels]): Prism => [across, along, levels]);
  return { ...frame, prisms, edges: prismEdges(near, far) };
}

function block({ centre, depth, length, width, height, strike, dip }: DippingShape, ground: Surface, slices: number) {
  const top = ground(...centre) - depth;
  const [[left, right], shift] = [around(0, width), height / Math.tan(dip * DEGREE)];
  const corners: PlanPoint[] = [
    [left, top],
    [right, top],
    [right + shift, top - height],
    [left + shift, top - height],
  ];
  return extruded({ origin: centre, strike }, corners, length, slices);
}

/** Bars along the strike, whose lengths are scaled to give the true volume. */
function ellipsoid(shape: DippingShape, ground: Surface, slices: number): Solid {
  const { centre: origin, strike } = shape;
  const [long, thin, steep] = [shape.length / 2, shape.width / 2, shape.height / 2];
  const [cos, sin] = [Math.cos(shape.dip * DEGREE), Math.sin(shape.dip * DEGREE)];
  const rise = Math.hypot(steep * sin, thin * cos);
  const middle = ground(...origin) - shape.depth - rise;
  // Each level cuts an ellipse, whose centre moves toward the dip as the level falls.
  const lean = ((thin ** 2 - steep ** 2) * sin * cos) / rise;
  const levels = stepsOf([-Math.PI / 2, Math.PI / 2], Math.ceil(0.4 * slices)).map(Math.sin);
  const offsets = stepsOf([-Math.PI / 2, Math.PI / 2], Math.ceil(0.2 * slices)).map(Math.sin);
  const meanSquare = ([a, b]: Range) => (a * a + a * b + b * b) / 3;
  const bars = pairsOf(levels).flatMap((level) => {
    const shrink = Math.sqrt(1 - meanSquare(level));
    const [centre, reach] = [(lean * (level[0] + level[1])) / 2, (shrink * thin * steep) / rise];
    return pairsOf(offsets).map((offset): Prism => [
      [centre + reach * offset[0], centre + reach * offset[1]],
      around(0, 2 * long * shrink * Math.sqrt(1 - meanSquare(offset))),
      [middle + rise * level[0], middle + rise * level[1]],
    ]);
  });
  const stretch = ((4 / 3) * Math.PI * long * thin * steep) / volumeOf(bars);
  const { toMap } = axesOf({ origin, strike });
  const place = (downDip: number, along: number, out: number): Position => [
    ...toMap(steep * downDip * cos + thin * out * sin, long * along),
    middle - steep * downDip * sin + thin * out * cos,
  ];
  const circle = stepsOf([0, 2 * Math.PI], 32).map((angle) => [Math.cos(angle), Math.sin(angle)]);
  return {
    origin,
    strike,
    prisms: bars.map(([across, along, elevation]) => [across, around(0, 2 * stretch * along[1]), elevation]),
    edges: [
      circle.map(([a, b]) => place(a, b, 0)),
      circle.map(([a, b]) => place(a, 0, b)),
      circle.map(([a, b]) => place(0, a, b)),
    ],
  };
}

function polygon(
  { corners, depth, height }: Extract<BodyShape, { type: 'polygon' }>,
  ground: Surface,
  slices: number,
): Solid {
  const [east, north] = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
  const top = ground(east, north) - depth;
  const local = corners.map(([x, y]): PlanPoint => [x - east, y - north]);
  const [upper, lower] = [top, top - height].map((z) => corners.map((corner): Position => [...corner, z]));
  const prisms = sliced(local, slices, false).map(([across, along]): Prism => [across, along, [top - height, top]]);
  return { origin: [east, north], strike: 0, prisms, edges: prismEdges(upper, lower) };
}

function section(name: string, shape: Extract<BodyShape, { type: 'section' }>, slices: number): Solid {
  const { corners, length } = shape;
  const { direction, reach, toLocal: fromPlane, ends, requireSound } = extrusionOf(shape, length);
  requireSound(name, 1);
  const frame = { origin: [corners[0][0], corners[0][1]] as const, strike: Math.atan2(...direction) / DEGREE };
  const { toLocal, toMap } = axesOf(frame);
  const outline = corners.map(([x, y, z]): PlanPoint => [toLocal(x, y)[0], z]);
  const planeAt = (across: number) => -fromPlane(...toMap(across, 0))[1];
  // An oblique strike leaves the ends slanting, so a wide slice is cut into prisms that step along them.
  const prisms = sliced(outline, slices, true).flatMap(([span, levels]) => {
    const slant = Math.abs(planeAt(span[1]) - planeAt(span[0]));
    const count = Math.max(1, Math.min(slices / 4, Math.ceil((slices * slant) / length - 1e-6)));
    return pairsOf(stepsOf(span, count)).map((across): Prism => {
      const middle = planeAt((across[0] + across[1]) / 2);
      return [across, [middle + reach[0], middle + reach[1]], levels];
    });
  });
  const [near, far] = ends();
  return { ...frame, prisms, edges: prismEdges(near, far) };
}

export const volumeOf = (prisms: readonly Prism[]) =>
  prisms.reduce((sum, prism) => sum + prism.reduce((volume, [low, high]) => volume * (high - low), 1), 0);

export function solidOf({ name, shape }: DesignedBody, ground: Surface, slices = SLICES): Solid {
  const solid =
    shape.type === 'polygon'
      ? polygon(shape, ground, slices)
      : shape.type === 'section'
        ? section(name, shape, slices)
        : (shape.type === 'block' ? block : ellipsoid)(shape, ground, slices);
  if (!(volumeOf(solid.prisms) > 0)) throw new InputError(`${name} has no volume. Its corners lie on one line.`);
  return solid;
}

/** Clips a solid to the ground. A prism that reaches it is cut in pieces, each level with the lowest ground over it. */
export function belowGround(solid: Solid, ground: Surface, lowestGround: number): Solid {
  const { toMap } = axesOf(solid);
  const prisms = solid.prisms.flatMap((prism): Prism[] => {
    const [base, top] = prism[2];
    if (top <= lowestGround) return [prism];
    const sizes = prism.slice(0, 2).map(([low, high]) => high - low);
    const [columns, rows] = sizes.map((size, axis) =>
      pairsOf(stepsOf(prism[axis], Math.ceil((PIECES_UNDER_GROUND * size) / Math.max(...sizes)))),
    );
    const pieces = columns.flatMap((across) =>
      rows.map((along): Prism => {
        const levels = stepsOf(across, 2).flatMap((u) => stepsOf(along, 2).map((v) => ground(...toMap(u, v))));
        return [across, along, [base, Math.min(top, ...levels)]];
      }),
    );
    return pieces.every((piece) => piece[2][1] === top) ? [prism] : pieces.filter((piece) => piece[2][1] > base);
  });
  return { ...solid, prisms };
}

export function contains({ prisms }: Solid, across: number, along: number, elevation: number): boolean {
  const within = (value: number, [low, high]: Range) => value >= low && value < high;
  return prisms.some(([u, v, z]) => within(elevation, z) && within(across, u) && within(along, v));
}

/** East, north and elevation. */
export const extentOf = ({ edges }: Solid) =>
  [0, 1, 2].map((axis) => rangeOf(edges.flat().map((point) => point[axis])));
