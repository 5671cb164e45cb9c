// The Airy–Heiskanen isostatic correction: topography of height h and density ρ is compensated by a crustal root of
// thickness h·ρ/Δρ, with Δρ the density contrast across the Moho. The sea has an antiroot.
import { counted } from '#engine/base/wording';
import { requireElevations, requirePositions } from '../requirements';
import type { StepDefinition } from '../step';
import { corrected, describeRange, type BelowSeaLevel } from '../survey-data';
import { G_MGAL, DENSITY_FIELD, SEA_WATER_DENSITY } from './constants';
import { BELOW_SEA_LEVEL_FIELD, seaAround } from './sea';
import { CAP_RADIUS, EARTH_RADIUS } from './spherical-cap';
import { unitCircle, countNearEdge, levelWithin, terrainPyramid } from './terrain-pyramid';

/** A compartment's width, as a fraction of the distance from the station to its root. */
const RELATIVE_WIDTH = 0.12;
/** The two Gauss–Legendre nodes through a root, as fractions of its thickness. */
const DEPTHS = [0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)];

/** Rings of compartments out to the edge of the Bouguer cap, each compartment with its solid angle. */
function ringsFor(thickness: number) {
  const span = Math.asinh(CAP_RADIUS / thickness);
  const count = Math.ceil(span / RELATIVE_WIDTH);
  return Array.from({ length: count }, (_, ring) => {
    const [inner, outer] = [ring, ring + 1].map((edge) => thickness * Math.sinh((span * edge) / count));
    const distance = (inner + outer) / 2;
    const directions = unitCircle(Math.max(4, Math.ceil((2 * Math.PI * distance) / (outer - inner))));
    const solidAngle = 2 * Math.PI * (Math.cos(inner / EARTH_RADIUS) - Math.cos(outer / EARTH_RADIUS));
    const cosine = Math.cos(distance / EARTH_RADIUS);
    return { distance, width: outer - inner, cosine, directions, solidAngle: solidAngle / directions.length };
  });
}

export const isostatic: StepDefinition<{
  density: number;
  thickness: number;
  contrast: number;
  belowSeaLevel: BelowSeaLevel | null;
}> = {
  label: 'Isostatic correction',
  only: 'gz',
  aboveGround: true,
  help:
    'Gives the isostatic residual anomaly. Removes from a Bouguer anomaly the attraction of Airy–Heiskanen crustal roots, out to 166.7 km. ' +
    'Use the same density as for the slab, and terrain that reaches that far.',
  fields: [
    DENSITY_FIELD,
    {
      key: 'thickness',
      label: 'Crustal thickness at sea level',
      type: 'number',
      unit: 'm',
      min: 5000,
      max: 100_000,
      default: 30_000,
    },
    {
      key: 'contrast',
      label: 'Density contrast at the Moho',
      type: 'number',
      unit: 'g/cm³',
      min: 0.1,
      max: 1,
      default: 0.3,
    },
    BELOW_SEA_LEVEL_FIELD,
  ],
  apply(data, { density, thickness, contrast, belowSeaLevel }, { terrain }) {
    requirePositions(data);
    const [{ x, y }, z] = [data, requireElevations(data)];
    const ground = terrainPyramid(terrain, data, CAP_RADIUS);
    const levels = z.map((_, i) => ground.sample('mean', 0, x[i], y[i]));
    const sea = seaAround(data, levels, terrain, belowSeaLevel);
    const rings = ringsFor(thickness);

    const rootAt = (east: number, north: number, coarseness: number) => {
      const level = ground.sample('mean', coarseness, east, north);
      const load = level * (level < 0 && sea.floods(east, north) ? density - SEA_WATER_DENSITY : density);
      // The mantle rises no higher than the sea floor.
      return Math.max(load / contrast, -Math.max(0, thickness + level));
    };
    const correction = z.map((elevation, i) => {
      const r = EARTH_RADIUS + elevation;
      let sum = 0;
      for (const { distance, width, cosine, directions, solidAngle } of rings) {
        const coarseness = levelWithin(ground, width / 2);
        for (const [east, north] of directions) {
          const root = rootAt(x[i] + distance * east, y[i] + distance * north, coarseness);
          for (const fraction of DEPTHS) {
            const a = EARTH_RADIUS - thickness - fraction * root;
            const slant2 = (r - a) ** 2 + 2 * r * a * (1 - cosine);
            sum += (solidAngle * a * a * (root / DEPTHS.length) * (r - a * cosine)) / (slant2 * Math.sqrt(slant2));
          }
        }
      }
      return G_MGAL * contrast * sum;
    });

    const short = countNearEdge(ground, data, CAP_RADIUS);
    const ends = `The terrain ends within 166.7 km of ${counted(short, 'station')}. Ground beyond it is taken as level with its edge.`;
    return {
      data: corrected(data, correction, 1),
      note: `Added ${describeRange(correction)} for roots under a crust of ${thickness / 1000} km, ${contrast} g/cm³ lighter than the mantle.`,
      warnings: [...(short > 0 ? [ends] : []), ...(data.slabGap ? [] : sea.warnings)],
    };
  },
};
