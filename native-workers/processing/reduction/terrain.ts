import { rangeOf, type Range } from '../../geometry/points';
import { InputError } from '../../input-error';
import { peakOf } from '../../linalg/vectors';
import { requireElevations, requirePositions } from '../quality/requirements';
import { counted, inMetres } from '../quality/wording';
import type { StepType } from '../step';
import type { SurveyData } from '../survey-data';
import { corrected, describeRange } from './correction';
import { ATTRACTION, DENSITY_FIELD } from './rock';
import { terrainPull } from './terrain-prisms';
import { terrainPyramid, type TerrainPyramid } from './terrain-pyramid';

/** In metres: more than a good terrain model misses a surveyed station by. */
const HEIGHT_TOLERANCE = 10;
const COMPASS = Array.from({ length: 8 }, (_, i) => [Math.cos((i * Math.PI) / 4), Math.sin((i * Math.PI) / 4)]);

function coverageWarnings({ x, y }: SurveyData, ground: TerrainPyramid, radius: number): string[] {
  const outside = x.filter((_, i) => !ground.covers(x[i], y[i])).length;
  if (outside === x.length) {
    throw new InputError('No station is on the terrain. Check that both use one coordinate system.');
  }
  const reach = 0.99 * radius;
  const short = x.filter((_, i) => COMPASS.some(([e, n]) => !ground.covers(x[i] + reach * e, y[i] + reach * n))).length;
  const warnings: string[] = [];
  if (outside > 0) warnings.push(`The terrain does not cover ${counted(outside, 'station')}.`);
  if (short > 0) {
    warnings.push(
      `The terrain ends within ${radius} m of ${counted(short, 'station')}. ` +
        'Ground beyond it is taken as level with the station, so the correction may be too small.',
    );
  }
  return warnings;
}

function heightWarnings(clearances: Float64Array, onGround: boolean): string[] {
  const wrong = clearances.filter((clearance) => (onGround ? Math.abs(clearance) : -clearance) > HEIGHT_TOLERANCE);
  if (wrong.length === 0) return [];
  return [
    `Elevations are more than ${HEIGHT_TOLERANCE} m ${onGround ? 'off' : 'below'} the terrain at ` +
      `${counted(wrong.length, 'station')}, by up to ${inMetres(peakOf(wrong))}. ` +
      'Check that both use the same height datum and unit, and that the terrain is fine enough.',
  ];
}

export const terrain: StepType<{ density: number; radius: number; onGround: boolean }> = {
  label: 'Terrain correction',
  group: 'Reductions',
  only: 'gz',
  aboveGround: true,
  help:
    'Adds back the effect of the hills and valleys that the Bouguer slab ignores. It is zero on flat ground. ' +
    'Use the same density as for the slab. For airborne readings, switch off "Stations are on the ground".',
  fields: [
    DENSITY_FIELD,
    { key: 'radius', label: 'Out to', type: 'number', unit: 'm', min: 1, max: 200_000, default: 10_000 },
    { key: 'onGround', label: 'Stations are on the ground', type: 'switch', default: true },
  ],
  apply(data, { density, radius, onGround }, context) {
    if (!context.terrain)
      throw new InputError('There is no terrain. Import an elevation grid and choose it for the run.');
    requirePositions(data);
    const [{ x, y }, z] = [data, requireElevations(data)];
    // Wide enough for the outermost prisms, which straddle the radius.
    const widened = ([low, high]: Range): Range => [low - 1.5 * radius, high + 1.5 * radius];
    const ground = terrainPyramid(context.terrain, widened(rangeOf(x)), widened(rangeOf(y)));
    const clearances = z.map((_, i) => (ground.covers(x[i], y[i]) ? z[i] - ground.sample('mean', 0, x[i], y[i]) : 0));
    const warnings = [...coverageWarnings(data, ground, radius), ...heightWarnings(clearances, onGround)];
    // Unbent, each metre by which the terrain misses a ground station would add a false 0.1 mGal.
    const correction = clearances.map(
      (clearance, i) =>
        ATTRACTION * density * terrainPull(ground, [x[i], y[i], z[i]], radius, onGround ? clearance : 0),
    );
    return {
      data: corrected(data, correction, 1),
      note:
        `Added ${describeRange(correction)} for terrain of ${density} g/cm³ out to ${radius} m, ` +
        `sampled every ${inMetres(ground.cell)}.`,
      warnings,
    };
  },
};
