// The Bouguer correction with Earth curvature: the attraction of a spherical cap on its axis (LaFehr 1991), in place of
// an infinite slab.
import { G_MGAL, SEA_WATER_DENSITY } from './constants';

/** In metres: the Earth's mean radius, and the cap's along its surface (Hinze et al. 2005). */
export const EARTH_RADIUS = 6_371_000;
export const CAP_RADIUS = 166_735;
const [COS, SIN] = [Math.cos(CAP_RADIUS / EARTH_RADIUS), Math.sin(CAP_RADIUS / EARTH_RADIUS)];

/**
 * In mGal per g/cm³, of the cap between two elevations: 2πG/r² ∫ a² (side + (a − r cos α)/l) da, where r is the
 * station's radius and l its distance from the rim at radius a. `side` is 1 for a cap below the station, and −1 above.
 */
export function capAttraction(elevation: number, bottom: number, top: number, side: 1 | -1 = 1): number {
  if (bottom === top) return 0;
  const r = EARTH_RADIUS + elevation;
  const [b, c] = [r * SIN, r * COS];
  const integralTo = (level: number) => {
    const a = EARTH_RADIUS + level;
    const l = Math.hypot(a - c, b);
    return (side * a ** 3 + l ** 3) / 3 + (c * a - b * b) * l - c * b * b * Math.asinh((a - c) / b);
  };
  return (2 * Math.PI * G_MGAL * (integralTo(top) - integralTo(bottom))) / (r * r);
}

/** Level ground at an elevation, under a depth of sea water. Both are in metres. */
export interface LevelGround {
  readonly level: number;
  readonly water: number;
}

/**
 * In mGal: how far such ground departs from rock up to sea level. Rock that is missing counts as below even a station
 * under sea level, since the free-air correction carried normal gravity down to it as if through air.
 */
export function bouguerAttraction(elevation: number, { level, water }: LevelGround, density: number): number {
  const layer = (bottom: number, top: number) => {
    const split = Math.min(top, Math.max(bottom, elevation));
    return capAttraction(elevation, bottom, split) + capAttraction(elevation, split, top, -1);
  };
  const belowStation = Math.min(level, elevation);
  const rock = capAttraction(elevation, 0, belowStation) + layer(belowStation, level);
  return density * rock + SEA_WATER_DENSITY * layer(level, level + water);
}
