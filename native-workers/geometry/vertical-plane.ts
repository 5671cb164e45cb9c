// The solid that profiles, designs and regions share: a polygon in a vertical plane, drawn out along a strike.
import { DEGREE } from '#engine/base/angles';
import { InputError } from '#engine/base/input-error';
import type { Position } from './desurvey';
import type { Range } from './points';

/** The vertical plane through the two points that lie farthest apart in plan, as distances in metres along and across it. */
export function planeThrough(points: readonly Position[]) {
  const apart = (a: Position, b: Position) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const farthestFrom = (from: Position) => points.reduce((a, b) => (apart(from, b) > apart(from, a) ? b : a));
  const start = farthestFrom(points[0]);
  const end = farthestFrom(start);
  const [east, north] = [0, 1].map((axis) => (end[axis] - start[axis]) / apart(start, end));
  return {
    /** East and north of a metre across it. */
    normal: [north, -east] as const,
    along: (x: number, y: number) => (x - start[0]) * east + (y - start[1]) * north,
    across: (x: number, y: number) => (x - start[0]) * north - (y - start[1]) * east,
  };
}

export interface Section {
  readonly corners: readonly Position[];
  /** Degrees clockwise from grid north. Left out, it is at right angles to the plane. */
  readonly strike?: number;
  /** The share of its length that lies toward `strike` from the plane. Left out, it is half. */
  readonly ahead?: number;
}

/** The sine of the least angle between a strike and its plane, which is about 1°. */
const LEAST_SINE = 0.017;

/** A section drawn out to `length` along its strike. Its two ends are parallel to its plane. */
export function extrusionOf({ corners, strike, ahead = 0.5 }: Section, length: number) {
  const { normal, along, across } = planeThrough(corners);
  const [east, north] = strike === undefined ? normal : [Math.sin(strike * DEGREE), Math.cos(strike * DEGREE)];
  const sine = east * normal[0] + north * normal[1];
  const reach: Range = [(ahead - 1) * length, ahead * length];
  return {
    /** East and north of a metre along the strike. */
    direction: [east, north] as const,
    reach,
    /** A place as a distance in the plane, and one from there along the strike. */
    toLocal(x: number, y: number): [inPlane: number, alongStrike: number] {
      const out = across(x, y) / sine;
      return [along(x - out * east, y - out * north), out];
    },
    ends: () => reach.map((out) => corners.map(([x, y, z]): Position => [x + out * east, y + out * north, z])),
    /** `tolerance` is how far a corner may be from the plane, in metres. */
    requireSound(name: string, tolerance: number): void {
      if (corners.some(([x, y]) => !(Math.abs(across(x, y)) <= tolerance)))
        throw new InputError(`${name}: its corners do not lie in one vertical plane. Draw it on a straight section.`);
      if (Math.abs(sine) < LEAST_SINE) throw new InputError(`${name}: its strike must cross the plane of its corners.`);
    },
  };
}
