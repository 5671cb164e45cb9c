// Random geology in a block 1,200 m square, with x east, y north and depth below the mean ground.
import type { Random } from '#engine/base/random';
import { superellipsoid } from '#engine/geometry/solids';

export const BLOCK_WIDTH = 1200;
const MIDDLE = BLOCK_WIDTH / 2;

/** Density contrast in g/cm³ at a place, in metres. */
export type Geology = (x: number, y: number, depth: number) => number;
type InsideTest = (x: number, y: number, depth: number) => boolean;
export type UniformSampler = (low: number, high: number) => number;
type Triple = readonly [number, number, number];

interface DippingBody {
  readonly plan: readonly [east: number, north: number];
  /** The depth of its highest point. */
  readonly top: number;
  /** Down the dip, along the strike and across the plane. */
  readonly radii: Triple;
  readonly dip: number;
  /** The superellipsoid's exponent. */
  readonly exponent: number;
}

/** A superellipsoid that dips toward a random bearing, and is bent a little along its strike. */
function dippingBody(between: UniformSampler, { plan, top, radii, dip, exponent }: DippingBody): InsideTest {
  const [tilt, bearing, bend] = [(dip * Math.PI) / 180, between(0, 2 * Math.PI), between(-0.5, 0.5)];
  const dual = exponent / (exponent - 1);
  const middle = top + ((radii[0] * Math.sin(tilt)) ** dual + (radii[2] * Math.cos(tilt)) ** dual) ** (1 / dual);
  const contains = superellipsoid({
    centre: [...plan, -middle],
    radii,
    dip: tilt,
    dipDirection: bearing,
    exponent,
    bend,
  });
  return (x, y, depth) => contains(x, y, -depth);
}

const nearMiddle = (between: UniformSampler, reach: number) =>
  [MIDDLE + between(-reach, reach), MIDDLE + between(-reach, reach)] as const;

/** Two places on opposite sides of the middle. */
function apart(between: UniformSampler) {
  const [bearing, reach] = [between(0, 2 * Math.PI), between(220, 300)];
  return [1, -1].map(
    (side) => [MIDDLE + side * reach * Math.sin(bearing), MIDDLE + side * reach * Math.cos(bearing)] as const,
  );
}

function filled(...bodies: (readonly [InsideTest, number])[]): Geology {
  return (x, y, depth) => bodies.find(([contains]) => contains(x, y, depth))?.[1] ?? 0;
}

function lens(between: UniformSampler): Geology {
  const radii = [between(160, 280), between(200, 340), between(65, 120)] as const;
  const place = { plan: nearMiddle(between, 100), top: between(40, 150) };
  return filled([dippingBody(between, { ...place, radii, dip: between(0, 50), exponent: 2 }), between(0.3, 1.2)]);
}

function pipes(between: UniformSampler): Geology {
  const density = between(0.3, 1);
  return filled(
    ...apart(between).map((plan, i) => {
      const radii = [between(130, 210), between(80, 140), between(80, 130)] as const;
      const pipe = { plan, top: between(30, 110), radii, dip: between(65, 90), exponent: between(2, 3) };
      return [dippingBody(between, pipe), density * (i ? between(0.6, 1) : 1)] as const;
    }),
  );
}

function sheet(between: UniformSampler): Geology {
  const radii = [between(160, 240), between(220, 380), between(40, 75)] as const;
  const place = { plan: nearMiddle(between, 80), top: between(25, 90) };
  return filled([dippingBody(between, { ...place, radii, dip: between(30, 80), exponent: 5 }), between(0.3, 1.2)]);
}

/** A flat layer of limited extent, downthrown on one side of a steep fault. */
function faultedLayer(between: UniformSampler): Geology {
  const radii = [between(280, 420), between(250, 400), between(50, 90)] as const;
  const place = { plan: nearMiddle(between, 60), top: between(40, 110) };
  const layer = dippingBody(between, { ...place, radii, dip: between(0, 6), exponent: 6 });
  const [bearing, lean, drop] = [between(0, 2 * Math.PI), between(0, 0.6), between(60, 150)];
  const isDropped: InsideTest = (x, y, depth) =>
    (x - MIDDLE) * Math.sin(bearing) + (y - MIDDLE) * Math.cos(bearing) > lean * (depth - 200);
  return filled([(x, y, depth) => layer(x, y, isDropped(x, y, depth) ? depth - drop : depth), between(0.2, 0.6)]);
}

/** Low-density fill that crops out, and is deepest to one side. */
function basin(between: UniformSampler): Geology {
  const [east, north] = nearMiddle(between, 60);
  const [length, width, deepest] = [between(350, 480), between(250, 380), between(160, 300)];
  const [bearing, skew] = [between(0, 2 * Math.PI), between(0, 0.7)];
  const contains: InsideTest = (x, y, depth) => {
    const along = ((x - east) * Math.sin(bearing) + (y - north) * Math.cos(bearing)) / length;
    const across = ((x - east) * Math.cos(bearing) - (y - north) * Math.sin(bearing)) / width;
    const inside = 1 - along ** 2 - across ** 2;
    return inside > 0 && depth < deepest * inside ** 0.7 * (1 + skew * across);
  };
  return filled([contains, -between(0.25, 0.6)]);
}

/** A small body over a larger one. */
function stacked(between: UniformSampler): Geology {
  const density = between(0.4, 1);
  const body = (reach: number, top: number, radii: Triple) =>
    dippingBody(between, {
      plan: nearMiddle(between, reach),
      top,
      radii,
      dip: between(0, 20),
      exponent: between(2, 4),
    });
  return filled(
    [body(180, between(30, 60), [between(90, 140), between(100, 170), between(45, 65)]), density * between(0.7, 1)],
    [body(80, between(210, 270), [between(180, 260), between(200, 300), between(80, 115)]), density],
  );
}

function mixedSigns(between: UniformSampler): Geology {
  return filled(
    ...apart(between).map((plan, i) => {
      const radii = [between(110, 190), between(120, 220), between(80, 130)] as const;
      const body = { plan, top: between(30, 120), radii, dip: between(0, 60), exponent: between(2, 5) };
      return [dippingBody(between, body), i ? -between(0.3, 0.6) : between(0.4, 0.9)] as const;
    }),
  );
}

/** Bodies of any size, shape and attitude. The first has the contrast `density`, and none has more. */
export function randomBodies(between: UniformSampler, count: number, density: number): Geology {
  const opposed = between(-0.7, 0.5);
  const bodies = Array.from({ length: count }, (_, i) => {
    const size = (between(90, 220) / count ** 0.25) * between(0.8, 1.2);
    const radii = [
      size * between(0.8, 1.4),
      size * 2 ** between(-0.2, 0.9),
      size * Math.min(1, between(0.3, 1.3)),
    ] as const;
    const place = { plan: nearMiddle(between, count > 1 ? 420 : 200), top: size * (0.05 + 1.3 * between(0, 1) ** 1.5) };
    const attitude = { dip: Math.min(90, Math.max(0, between(-30, 100))), exponent: 2 * 5 ** between(0, 1) };
    const contrast = density * (i ? Math.min(1, between(0.4, 1.4)) : 1) * (i && between(0, 1) < opposed ? -1 : 1);
    return [dippingBody(between, { ...place, radii, ...attitude }), contrast] as const;
  });
  return filled(...bodies);
}

export const GEOLOGIES = {
  lens,
  pipes,
  'dipping sheet': sheet,
  'faulted layer': faultedLayer,
  basin,
  'stacked bodies': stacked,
  'mixed signs': mixedSigns,
};
export type GeologyName = keyof typeof GEOLOGIES;

export function uniformSampler(random: Random): UniformSampler {
  return (low, high) => low + (high - low) * random.uniform();
}
