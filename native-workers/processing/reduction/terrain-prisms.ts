import type { TerrainPyramid } from './terrain-pyramid';

/** Prisms from the station to the edge of each square ring. The next ring's prisms are twice as wide. */
const RING = 6;
/** The innermost prisms are 1/32 of the finest cell, so that a slope at the station is not a flight of steps. */
const FIRST_LEVEL = -5;
/** In finest cells: how far out the ground is bent to pass through a station. */
const BEND_REACH = 4;

/** ∫∫ dx dy / √(x² + y² + h²) from the origin to a corner. */
function cornerIntegral(x: number, y: number, h: number): number {
  if (x === 0 || y === 0) return 0;
  const logarithms = x * Math.asinh(y / Math.sqrt(x * x + h * h)) + y * Math.asinh(x / Math.sqrt(y * y + h * h));
  return logarithms - h * Math.atan2(x * y, h * Math.sqrt(x * x + y * y + h * h));
}

/** The vertical pull over Gρ of a square prism centred at (x, y), from the station's level to h above or below. */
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

/**
 * The terrain correction over Gρ, in metres. It is never negative: a hill pulls up, and a valley lacks rock that the
 * slab took to be there. `bend` raises the ground at the station, fading with distance.
 */
export function terrainPull(
  ground: TerrainPyramid,
  [east, north, elevation]: readonly [number, number, number],
  radius: number,
  bend: number,
): number {
  let sum = 0;
  for (let level = FIRST_LEVEL; ; level++) {
    const size = ground.cell * 2 ** level;
    for (let j = 0.5 - RING; j < RING; j++) {
      for (let i = 0.5 - RING; i < RING; i++) {
        const inner = Math.max(Math.abs(i), Math.abs(j)) < RING / 2;
        if (inner && level > FIRST_LEVEL) continue;
        const distance = size * Math.sqrt(i * i + j * j);
        const shareInRadius = Math.min(1, (radius - distance) / size + 0.5);
        const x = east + i * size;
        const y = north + j * size;
        if (shareInRadius <= 0 || !ground.covers(x, y)) continue;
        const raised = bend * Math.max(0, 1 - (distance / (BEND_REACH * ground.cell)) ** 2);
        // From one level finer, since interpolating smooths it by about as much again.
        const relief = ground.sample('mean', Math.max(0, level - 1), x, y) + raised - elevation;
        // The pull goes as height squared, so rough ground within a wide prism counts though its mean is level.
        const h = Math.sqrt(relief * relief + (level > 0 ? ground.sample('variance', level, x, y) : 0));
        sum += shareInRadius * (inner ? exactPrism(i * size, j * size, size, h) : distantPrism(distance, size, h));
      }
    }
    if (RING * size >= radius) return sum;
  }
}
