// The events of a geological history, as in Noddy (Jessell and Valenta 1996, doi:10.1016/S1874-561X(96)80027-7). The
// rock at a place is found by undoing them from the youngest, until one is met that made it.
import { DEGREE } from '#engine/base/angles';
import type { Geology, UniformSampler } from './geology';

/** Metres east, north and down. */
export interface Place {
  x: number;
  y: number;
  z: number;
}

/** Moves a place to where it was before the event, or gives its density if the event made it. */
export type GeologicalEvent = (place: Place) => number | void;

/** The ground that a history fills, in metres from its top south-west corner, and the draws that shape it. */
export interface Block {
  readonly width: number;
  readonly length: number;
  readonly depth: number;
  readonly between: UniformSampler;
  /** In radians. If it is given, every structure strikes across it, and the geology is a section drawn out. */
  readonly section?: number;
}

export const sizeOf = ({ width, length }: Block) => Math.sqrt(width * length);
export const logBetween = (between: UniformSampler, low: number, high: number) => low * (high / low) ** between(0, 1);
export const chance = (between: UniformSampler, probability: number) => between(0, 1) < probability;
export const eitherSign = (between: UniformSampler) => (chance(between, 0.5) ? 1 : -1);
/** Nearly Gaussian, with a standard deviation of 1. */
export const deviate = (between: UniformSampler) => between(-1, 1) + between(-1, 1) + between(-1, 1);

/** `events` run from the oldest. What none of them made is zero. */
export function geologyOf(events: readonly GeologicalEvent[]): Geology {
  const place = { x: 0, y: 0, z: 0 };
  return (x, y, z) => {
    place.x = x;
    place.y = y;
    place.z = z;
    for (let event = events.length - 1; event >= 0; event--) {
      const density = events[event](place);
      if (density !== undefined) return density;
    }
    return 0;
  };
}

/** Horizontal distances from a random place: toward a random bearing, and to its right. */
export function randomAxes({ width, length, between, section }: Block, reach = 0.4, bearing = section) {
  const turn = bearing === undefined ? between(0, 2 * Math.PI) : bearing + (chance(between, 0.5) ? Math.PI : 0);
  const [east, north] = [width, length].map((side) => side * (0.5 + between(-reach, reach)));
  const [sin, cos] = [Math.sin(turn), Math.cos(turn)];
  return {
    sin,
    cos,
    ahead: ({ x, y }: Place) => (x - east) * sin + (y - north) * cos,
    aside: ({ x, y }: Place) => (section === undefined ? (x - east) * cos - (y - north) * sin : 0),
  };
}

const NODES = 8;

/** Smooth noise of about unit variance, correlated over these horizontal and vertical lengths. */
export function randomField(block: Block, across: number, down = Infinity): (place: Place) => number {
  const { between } = block;
  const nodes = Float32Array.from({ length: NODES ** 3 }, () => 1.3 * deviate(between));
  const [{ ahead, aside }, stretch, start] = [randomAxes(block), logBetween(between, 1, 2.5), between(0, NODES)];
  const eased = (share: number) => share * share * (3 - 2 * share);
  const along = (i: number, j: number, k: number, u: number) => {
    const row = ((k & 7) * NODES + (j & 7)) * NODES;
    return nodes[row + (i & 7)] + u * (nodes[row + ((i + 1) & 7)] - nodes[row + (i & 7)]);
  };
  return (place) => {
    const x = ahead(place) / across;
    const y = aside(place) / (stretch * across);
    const z = place.z / down + start;
    const i = Math.floor(x);
    const j = Math.floor(y);
    const k = Math.floor(z);
    const u = eased(x - i);
    const v = eased(y - j);
    const w = eased(z - k);
    const upper = (1 - v) * along(i, j, k, u) + v * along(i, j + 1, k, u);
    return upper + w * ((1 - v) * along(i, j, k + 1, u) + v * along(i, j + 1, k + 1, u) - upper);
  };
}

/** Two octaves of it. */
export function roughField(block: Block, across: number, down = Infinity): (place: Place) => number {
  const [coarse, fine] = [1, 2.7].map((octave) => randomField(block, across / octave, down / octave));
  const roughness = block.between(0.1, 0.5);
  return (place) => coarse(place) + roughness * fine(place);
}

/** Layers between two depths, on a basement. Density tends to rise downward, and a few layers are far denser. */
export function strata({ between }: Block, top: number, base: number, mean: number, count: number): GeologicalEvent {
  const contacts = Array.from({ length: count }, () => between(top, base)).sort((a, b) => a - b);
  const [rise, spread] = [chance(between, 0.65) ? between(0.05, 0.4) : 0, logBetween(between, 0.03, 0.16)];
  const densities = Array.from({ length: count + 1 }, (_, layer) => {
    const excess = layer < count && chance(between, 0.1) ? between(0.15, 0.6) : 0;
    return mean + rise * (layer / count - 0.6) + spread * deviate(between) + excess;
  });
  return ({ z }) => {
    let layer = 0;
    while (layer < count && z > contacts[layer]) layer++;
    return densities[layer];
  };
}

/** `dip` is in radians. */
export function tilt(block: Block, dip: number): GeologicalEvent {
  const [{ ahead, sin, cos }, axis] = [randomAxes(block, 0.1), block.depth / 2];
  const [cosDip, sinDip] = [Math.cos(dip), Math.sin(dip)];
  return (place) => {
    const along = ahead(place);
    const shift = along * (cosDip - 1) + (place.z - axis) * sinDip;
    place.z = axis + (place.z - axis) * cosDip - along * sinDip;
    place.x += shift * sin;
    place.y += shift * cos;
  };
}

/** Similar folds, which may lean, be asymmetric, and plunge both ways. */
export function fold(block: Block, amplitude: number): GeologicalEvent {
  const { between } = block;
  const { ahead, aside } = randomAxes(block);
  const wavenumber = (2 * Math.PI) / (sizeOf(block) * logBetween(between, 0.25, 1.8));
  const [lean, asymmetry, bend] = [Math.max(0, between(-0.8, 0.8)), between(0, 0.6), between(0, 0.8)];
  const axial = chance(between, 0.6) ? wavenumber * between(0.15, 0.7) : 0;
  return (place) => {
    const plunge = Math.cos(axial * aside(place));
    const phase = wavenumber * (ahead(place) + lean * place.z) + bend * plunge;
    place.z += amplitude * (0.3 + 0.7 * plunge) * Math.sin(phase + asymmetry * Math.sin(phase));
  };
}

/** Domes and synclines of no one direction. */
export function warp(block: Block, amplitude: number): GeologicalEvent {
  const relief = roughField(block, sizeOf(block) * logBetween(block.between, 0.12, 0.5));
  return (place) => void (place.z += amplitude * relief(place));
}

/** The horizontal distance of a place beyond a curved, dipping surface, into its hanging wall. */
export function dippingSurface(block: Block, dip: number, reach?: number) {
  const axes = randomAxes(block, reach);
  const [run, bend] = [1 / Math.tan(dip), block.between(-0.5, 0.5) / sizeOf(block)];
  return { ...axes, run, beyond: (place: Place) => axes.ahead(place) + bend * axes.aside(place) ** 2 - run * place.z };
}

/** Normal, reverse or oblique, with a throw of up to `most`. It may die out along its strike. */
export function fault(block: Block, most: number): GeologicalEvent {
  const { between, section } = block;
  const dip = DEGREE * (chance(between, 0.15) ? between(20, 45) : between(45, 90));
  const { beyond, aside, sin, cos, run } = dippingSurface(block, dip);
  const drop = most * between(0.15, 1) * (chance(between, 0.6) ? 1 : -1);
  const offset = section === undefined && chance(between, 0.3) ? sizeOf(block) * between(-0.2, 0.2) : 0;
  const extent = chance(between, 0.35) ? sizeOf(block) * between(0.3, 0.8) : Infinity;
  return (place) => {
    if (beyond(place) < 0) return;
    const slip = Math.max(0, 1 - (aside(place) / extent) ** 2);
    place.x -= slip * (drop * run * sin + offset * cos);
    place.y -= slip * (drop * run * cos - offset * sin);
    place.z -= slip * drop;
  };
}

/** Another block of basement, brought against the rest by a steep fault. */
export function terrane(block: Block, density: number): GeologicalEvent {
  const { beyond, ahead } = dippingSurface(block, DEGREE * block.between(50, 130));
  const side = -Math.sign(ahead({ x: block.width / 2, y: block.length / 2, z: 0 }));
  return (place) => (side * beyond(place) > 0 ? density : undefined);
}

/** Younger rock on an eroded surface, of this mean depth and relief. Its own depths are measured from that surface. */
export function unconformity(block: Block, depth: number, relief: number, younger: GeologicalEvent): GeologicalEvent {
  const { between } = block;
  const surface = roughField(block, sizeOf(block) * logBetween(between, 0.15, 0.7));
  const [{ ahead }, slope, drape] = [randomAxes(block, 0), (relief * between(0, 3)) / sizeOf(block), between(0, 1)];
  return (place) => {
    const below = relief * surface(place) + slope * ahead(place);
    if (place.z > depth + below) return;
    place.z -= drape * below;
    return younger(place);
  };
}

/** A dike, or at a low dip a sill. */
export function dike(block: Block, density: number): GeologicalEvent {
  const { between } = block;
  const dip = DEGREE * (chance(between, 0.8) ? between(55, 90) : between(8, 35));
  const { beyond, aside } = dippingSurface(block, dip);
  const half = (sizeOf(block) * logBetween(between, 0.006, 0.04)) / Math.sin(dip);
  const extent = sizeOf(block) * logBetween(between, 0.2, 2);
  return (place) => (Math.abs(beyond(place)) < half && Math.abs(aside(place)) < extent ? density : undefined);
}

/** A pluton, stock, laccolith or diapir, with an uneven wall. It may be zoned. */
export function intrusion(block: Block, density: number, zoning: number, reach = 0.4): GeologicalEvent {
  const { between, depth } = block;
  const { ahead, aside } = randomAxes(block, reach);
  const radius = sizeOf(block) * logBetween(between, 0.06, 0.27);
  const [stretch, lean, power] = [logBetween(between, 1, 2), Math.max(0, between(-0.5, 0.6)), between(2, 5)];
  const half = Math.min(radius * logBetween(between, 0.3, 2.5), depth * between(0.25, 0.9));
  const middle = half * between(0.2, 1) + Math.max(0, between(-0.25, 0.3)) * Math.min(depth, 3 * radius);
  const [wall, unevenness] = [randomField(block, radius, 1.5 * half), between(0, 0.4)];
  return (place) => {
    const down = Math.abs(place.z - middle) / half;
    if (down > 1.4) return;
    const out = ((ahead(place) - lean * (place.z - middle)) ** 2 + (aside(place) / stretch) ** 2) / radius ** 2;
    if (out > 2.5) return;
    const distance = out + down ** power + unevenness * wall(place);
    return distance < 1 ? density + zoning * Math.max(0, distance) : undefined;
  };
}

/** A diatreme: a funnel that narrows downward, with its top at `top`. */
export function pipe(block: Block, density: number, top: number, reach: number): GeologicalEvent {
  const { between } = block;
  const { ahead, aside } = randomAxes(block, reach);
  const radius = sizeOf(block) * logBetween(between, 0.05, 0.22);
  const height = Math.min(radius * logBetween(between, 1, 6), 1.2 * block.depth);
  const [root, flare, stretch] = [between(0, 0.7), logBetween(between, 0.5, 2), logBetween(between, 1, 1.7)];
  const [lean, fading] = [Math.max(0, between(-0.3, 0.4)), Math.max(0, between(-0.8, 0.7))];
  const [wall, unevenness] = [randomField(block, radius, height / 2), between(0, 0.2)];
  return (place) => {
    const down = (place.z - top) / height;
    if (down < 0 || down > 1) return;
    const out = Math.sqrt((ahead(place) - lean * place.z) ** 2 + (aside(place) / stretch) ** 2) / radius;
    if (out > 1.5 || out * (1 + unevenness * wall(place)) > root + (1 - root) * (1 - down) ** flare) return;
    return density * (1 - fading * down);
  };
}

/** Thin lenses in one horizon or in echelon, which share a dip and a plunge. */
export function lenses(block: Block, density: number): GeologicalEvent {
  const { between, depth } = block;
  const size = Math.min(sizeOf(block), 2.5 * depth);
  const { ahead, aside } = randomAxes(block, 0.12);
  const [dip, pitch] = [DEGREE * (90 - 75 * between(0, 1) ** 1.5), DEGREE * between(20, 160)];
  const [cosDip, sinDip, cosPitch, sinPitch] = [dip, pitch].flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
  const count = Math.floor(logBetween(between, 1, 7));
  const bodies = Array.from({ length: count }, (_, i) => {
    const long = size * logBetween(between, 0.13, 0.45) * (i ? between(0.5, 1) : 1);
    return {
      long,
      wide: long * between(0.25, 0.9),
      thin: size * logBetween(between, 0.012, 0.06),
      downDip: long * sinPitch * between(0.2, 1.1) + (i ? size * between(0, 0.3) : size * between(0, 0.08)),
      onStrike: i ? sizeOf(block) * between(-0.25, 0.25) : 0,
      offPlane: i ? size * between(-0.12, 0.12) : 0,
      density: density * (i && chance(between, 0.5) ? between(0.5, 1) : 1),
    };
  });
  const [wall, unevenness] = [randomField(block, size / 5, size / 5), size * between(0, 0.025)];
  return (place) => {
    const forward = ahead(place) + bodies[0].downDip * cosDip;
    const across = place.z * cosDip - forward * sinDip;
    if (Math.abs(across) > 0.25 * size) return;
    const offPlane = across + unevenness * wall(place);
    for (const body of bodies) {
      const down = forward * cosDip + place.z * sinDip - body.downDip;
      const along = aside(place) - body.onStrike;
      const inPlane =
        ((along * cosPitch + down * sinPitch) / body.long) ** 2 +
        ((down * cosPitch - along * sinPitch) / body.wide) ** 2;
      if (inPlane ** 2 + ((offPlane - body.offPlane) / body.thin) ** 2 < 1) return body.density;
    }
  };
}

/** A wide, flat body that dips gently: a sill, a laccolith, a salt pillow or a bed of ore. Its top may be eroded. */
export function sheet(block: Block, density: number, reach: number): GeologicalEvent {
  const { between, depth } = block;
  const { ahead, aside } = randomAxes(block, reach);
  const short = Math.min(block.width, block.length) * between(0.12, 0.33);
  const [long, power] = [short * logBetween(between, 1, 1.8), logBetween(between, 2, 12)];
  const half = Math.min(0.3 * depth, short * logBetween(between, 0.08, 0.45));
  const middle = half + Math.min(depth - 2 * half, 0.7 * short) * Math.max(-0.03, between(-0.3, 1)) ** 2;
  const [slope, flatness] = [
    Math.max(0, between(-0.4, 0.4)) * Math.min(1, depth / short / 2),
    chance(between, 0.6) ? 20 : 2,
  ];
  const [wall, unevenness] = [randomField(block, short), Math.max(0, between(-0.15, 0.2))];
  return (place) => {
    const down = Math.abs(place.z - middle - slope * ahead(place)) / half;
    if (down > 1) return;
    const out = (Math.abs(ahead(place) / short) ** power + Math.abs(aside(place) / long) ** power) ** (1 / power);
    return (out * (1 + unevenness * wall(place))) ** 2 + down ** flatness < 1 ? density : undefined;
  };
}
