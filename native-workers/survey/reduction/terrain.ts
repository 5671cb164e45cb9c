import { counted, inMetres } from '#engine/base/wording';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { requireElevations, requirePositions } from '../requirements';
import type { StepDefinition } from '../step';
import { corrected, describeRange, type BelowSeaLevel, type SurveyData } from '../survey-data';
import { G_MGAL, DENSITY_FIELD, HEIGHT_TOLERANCE, SEA_WATER_DENSITY } from './constants';
import { groundBelow } from './ground-below';
import { BELOW_SEA_LEVEL_FIELD } from './sea';
import { bouguerAttraction, type LevelGround } from './spherical-cap';
import { terrainAttraction, type Terrain } from './terrain-prisms';
import { unitCircle, countNearEdge, levelWithin, terrainPyramid } from './terrain-pyramid';

const RIM = unitCircle(16);

function coverageWarnings(data: SurveyData, { ground, radius }: Terrain): string[] {
  const outside = data.x.filter((east, i) => !ground.covers(east, data.y[i])).length;
  const short = countNearEdge(ground, data, radius);
  const warnings: string[] = [];
  if (outside > 0) warnings.push(`The terrain does not cover ${counted(outside, 'station')}.`);
  if (short > 0) {
    warnings.push(
      `The terrain ends within ${radius} m of ${counted(short, 'station')}. ` +
        'Ground beyond it is taken as level, so the correction may be too small.',
    );
  }
  return warnings;
}

/** `mismatches` are the metres by which the terrain is off a station on the ground, or above one that is not. */
function heightWarnings(mismatches: Float64Array, isFlown: boolean): string[] {
  const wrong = mismatches.filter((mismatch) => Math.abs(mismatch) > HEIGHT_TOLERANCE);
  if (wrong.length === 0) return [];
  return [
    `Elevations are more than ${HEIGHT_TOLERANCE} m ${isFlown ? 'below' : 'off'} the terrain at ` +
      `${counted(wrong.length, 'station')}, by up to ${inMetres(peakOf(wrong))}. ` +
      'Check that both use the same height datum and unit, and that the terrain is fine enough.',
  ];
}

/**
 * The ground beyond the radius, for an aircraft or a ship: level with the mean around the rim. From a height far ground
 * counts, and the hill that happens to be underneath would be a poor guess at it.
 */
function groundBeyond({ ground, sea, radius }: Terrain, east: number, north: number, marine: boolean): LevelGround {
  const coarseness = levelWithin(ground, radius / 4);
  let [level, wetCount] = [0, 0];
  for (const [e, n] of RIM) {
    const [x, y] = [east + radius * e, north + radius * n];
    const height = ground.sample('mean', coarseness, x, y);
    const isWet = height < 0 && sea.floods(x, y);
    if (isWet && !marine) continue;
    level += height / RIM.length;
    wetCount += Number(isWet);
  }
  return { level, water: wetCount > 0 ? Math.max(0, -level) : 0 };
}

export const terrain: StepDefinition<{
  density: number;
  radius: number;
  onGround: boolean | null;
  belowSeaLevel: BelowSeaLevel | null;
}> = {
  label: 'Terrain correction',
  only: 'gz',
  aboveGround: true,
  help:
    'Gives the complete Bouguer anomaly. Corrects for the topography and bathymetry that the Bouguer slab ignores, by prisms from the terrain (DEM). It is zero on flat ground. ' +
    'Use the same density as for the slab.',
  fields: [
    DENSITY_FIELD,
    { key: 'radius', label: 'Outer radius', type: 'number', unit: 'm', min: 1, max: 200_000, default: 10_000 },
    { key: 'onGround', label: 'Stations are on the ground', type: 'switch', automatic: 'Detected' },
    BELOW_SEA_LEVEL_FIELD,
  ],
  apply(data, { density, radius, ...choices }, context) {
    requirePositions(data);
    const [{ x, y }, z] = [data, requireElevations(data)];
    const ground = terrainPyramid(context.terrain, data, radius);
    const levels = z.map((_, i) => ground.sample('mean', 0, x[i], y[i]));
    const { isFlown, isCarried, waterOn, sea, warnings } = groundBelow(data, levels, context.terrain, choices);
    const clearances = z.map((elevation, i) => (ground.covers(x[i], y[i]) ? elevation - levels[i] : 0));
    let meetsSea = false;
    const floods = (east: number, north: number) => sea.floods(east, north) && (meetsSea = true);
    const around = { ground, sea: { floods }, density, radius };

    // With no Bouguer step before, the readings are a simple Bouguer anomaly, whose slab reached each station.
    const { slabGap = z.map(() => 0), slabWater = z.map((level, i) => (isCarried(i) ? 0 : waterOn(i, level))) } = data;
    const isMarine = slabWater.some(Boolean);
    const correction = z.map((elevation, i) => {
      const slab = { level: elevation - slabGap[i], water: slabWater[i] };
      const base = isCarried(i)
        ? groundBeyond(around, x[i], y[i], isMarine)
        : { level: elevation, water: waterOn(i, elevation) };
      // Without the offset, each metre between the terrain and a ground station would add a false 0.1 mGal.
      const attraction = terrainAttraction(around, [x[i], y[i], elevation], base, isCarried(i) ? 0 : clearances[i]);
      const excess = bouguerAttraction(elevation, slab, density) - bouguerAttraction(elevation, base, density);
      return G_MGAL * attraction + excess;
    });
    const mismatches = clearances.map((clearance, i) => (isCarried(i) ? Math.min(0, clearance) : clearance));
    const { belowSeaLevel } = choices;
    return {
      data: { ...corrected(data, correction, 1), slabGap, slabWater, ...(belowSeaLevel && { belowSeaLevel }) },
      note:
        `Added ${describeRange(correction)} for terrain of ${density} g/cm³ out to ${radius} m, ` +
        `sampled every ${inMetres(ground.cell)}.` +
        (meetsSea ? ` The sea is water of ${SEA_WATER_DENSITY} g/cm³.` : ''),
      warnings: [
        ...coverageWarnings(data, around),
        ...heightWarnings(mismatches, isFlown),
        // A Bouguer step has given them already.
        ...(data.slabGap ? [] : warnings),
      ],
    };
  },
};
