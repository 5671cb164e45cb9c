// The terrain correction, as a sum over square rings of vertical prisms that double in width with distance. Near prisms
// are exact, and far ones are vertical line masses.
import { SEA_WATER_DENSITY } from './constants';
import type { Sea } from './sea';
import { EARTH_RADIUS, type LevelGround } from './spherical-cap';
import type { TerrainPyramid } from './terrain-pyramid';

/** Prisms from the station to the edge of each square ring. The next ring's prisms are twice as wide. */
const RING = 6;
/** The innermost prisms are 1/32 of the finest cell, so that a slope at the station is not a flight of steps. */
const FIRST_LEVEL = -5;
/** In finest cells: the distance over which the terrain is shifted to pass through a station. */
const OFFSET_REACH = 4;

/** ∫∫ dx dy / √(x² + y² + h²) from the origin to a corner. */
function cornerIntegral(x: number, y: number, h: number): number {
  if (x === 0 || y === 0) return 0;
  const logarithms = x * Math.asinh(y / Math.sqrt(x * x + h * h)) + y * Math.asinh(x / Math.sqrt(y * y + h * h));
  return logarithms - h * Math.atan2(x * y, h * Math.sqrt(x * x + y * y + h * h));
}

/** The vertical attraction over Gρ of a square prism centred at (x, y), from the station's level to h above or below. */
function exactPrism(x: number, y: number, size: number, h: number): number {
  let sum = 0;
  for (let corner = 0; corner < 4; corner++) {
    const [east, north] = [corner & 1 ? 1 : -1, corner & 2 ? 1 : -1];
    const [cornerX, cornerY] = [x + (east * size) / 2, y + (north * size) / 2];
    sum += east * north * (cornerIntegral(cornerX, cornerY, 0) - cornerIntegral(cornerX, cornerY, h));
  }
  return sum;
}

/** The same from three widths away: a vertical line of mass, with the second-order term for its width. */
function distantPrism(distance: number, size: number, h: number): number {
  const slant = Math.sqrt(distance * distance + h * h);
  const slant2 = slant * slant;
  const laplacian = 1 / (distance * distance * distance) - (slant2 - 3 * h * h) / (slant2 * slant2 * slant);
  return size * size * (1 / distance - 1 / slant + (size * size * laplacian) / 24);
}

export interface Terrain {
  readonly ground: TerrainPyramid;
  readonly sea: Pick<Sea, 'floods'>;
  readonly density: number;
  readonly radius: number;
}

/**
 * The terrain correction over G, in metres times g/cm³: the attraction of the level ground `base`, less that of the
 * real ground and sea. `offset` raises the ground at the station, fading with distance.
 */
export function terrainAttraction(
  { ground, sea, density, radius }: Terrain,
  [east, north, elevation]: readonly [number, number, number],
  base: LevelGround,
  offset: number,
): number {
  let sum = 0;
  for (let level = FIRST_LEVEL; ; level++) {
    const size = ground.cell * 2 ** level;
    for (let j = 0.5 - RING; j < RING; j++) {
      for (let i = 0.5 - RING; i < RING; i++) {
        const inner = Math.max(Math.abs(i), Math.abs(j)) < RING / 2;
        if (inner && level > FIRST_LEVEL) continue;
        const distance = size * Math.sqrt(i * i + j * j);
        const fractionInRadius = Math.min(1, (radius - distance) / size + 0.5);
        const x = east + i * size;
        const y = north + j * size;
        if (fractionInRadius <= 0 || !ground.covers(x, y)) continue;
        // The Earth curves away from the station's level.
        const horizon = elevation + (distance * distance) / (2 * EARTH_RADIUS);
        const attractionTo = (top: number) =>
          inner
            ? exactPrism(i * size, j * size, size, Math.abs(top - horizon))
            : distantPrism(distance, size, top - horizon);
        const columnTo = (top: number, isWet: boolean) =>
          isWet
            ? (density - SEA_WATER_DENSITY) * attractionTo(top) + SEA_WATER_DENSITY * attractionTo(0)
            : density * attractionTo(top);

        const raised = offset * Math.max(0, 1 - (distance / (OFFSET_REACH * ground.cell)) ** 2);
        // From one level finer, since interpolating smooths it by about as much again.
        const mean = ground.sample('mean', Math.max(0, level - 1), x, y) + raised;
        // The attraction goes as height squared, so rough ground within a wide prism counts though its mean is level.
        const roughness = level > 0 ? Math.sqrt(ground.sample('variance', level, x, y)) : 0;
        const isSea = mean < roughness && sea.floods(x, y);
        const low = columnTo(mean - roughness, isSea);
        const high = roughness > 0 ? columnTo(mean + roughness, isSea && mean < -roughness) : low;
        sum += fractionInRadius * ((low + high) / 2 - columnTo(base.level, base.water > 0));
      }
    }
    if (RING * size >= radius) return sum;
  }
}
