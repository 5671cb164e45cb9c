import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import type { Points } from '#engine/geometry/points';
import { surfaceThrough } from '#engine/geometry/surface';
import { requireElevations } from '../requirements';
import type { StepDefinition } from '../step';
import { corrected, describeRange, type BelowSeaLevel, type SurveyData } from '../survey-data';
import { DENSITY_FIELD, HEIGHT_TOLERANCE, SEA_WATER_DENSITY } from './constants';
import { groundBelow } from './ground-below';
import { BELOW_SEA_LEVEL_FIELD } from './sea';
import { bouguerAttraction } from './spherical-cap';

interface Parameters {
  density: number;
  marine: boolean;
  belowSeaLevel: BelowSeaLevel | null;
}

const MARINE_LABEL = 'Marine: replace sea water with rock';

/** The terrain comes first, since an altimeter gives the surface of the sea and the tops of trees. */
function groundLevels({ x, y, z, ground, clearance = NaN }: SurveyData, terrain?: Points): Float64Array {
  const surface = terrain && !Number.isNaN(x[0]) && surfaceThrough(terrain);
  return z.map((elevation, i) =>
    surface ? surface(x[i], y[i]) : Number.isFinite(ground?.[i]) ? ground![i] : elevation - clearance,
  );
}

function slabUnder(data: SurveyData, { marine, belowSeaLevel }: Parameters, terrain?: Points) {
  const { z } = data;
  const levels = groundLevels(data, terrain);
  const { isFlown, isCarried, waterOn, warnings: assumptions } = groundBelow(data, levels, terrain, { belowSeaLevel });
  const unknown = isFlown ? levels.filter(Number.isNaN).length : 0;
  if (unknown > 0) {
    throw new InputError(
      `The slab ends at the ground, which is not known under ${counted(unknown, 'airborne reading')}. ` +
        "Import terrain (--topography), or choose the survey's altimeter or ground column, or give its flying height.",
    );
  }
  const tops = z.map((elevation, i) => (isCarried(i) ? Math.min(elevation, levels[i]) : elevation));
  const depths = tops.map((top, i) => waterOn(i, top));
  const isFilled = (i: number) => marine || !isCarried(i);

  const warnings = [...assumptions];
  const unfilled = depths.filter((depth, i) => depth > HEIGHT_TOLERANCE && !isFilled(i)).length;
  if (unfilled > 0) {
    warnings.push(
      `The slab leaves out the sea under ${counted(unfilled, 'station')}, and a terrain correction replaces it only within its radius. ` +
        `For the whole cap, switch on “${MARINE_LABEL}” ("marine": true).`,
    );
  }
  if (levels.every(Number.isNaN) && z.every((elevation) => elevation === 0))
    warnings.push(
      'Every station is at sea level, so there is no slab. For a marine survey, import the sea floor as terrain.',
    );
  return {
    slabGap: tops.map((top, i) => z[i] - top - (isFilled(i) ? 0 : depths[i])),
    slabWater: depths.map((depth, i) => (isFilled(i) ? depth : 0)),
    isFlown,
    warnings,
  };
}

export const bouguer: StepDefinition<Parameters> = {
  label: 'Bouguer correction',
  only: 'gz',
  aboveGround: true,
  help:
    'Gives the simple Bouguer anomaly. Subtracts the attraction of the rock from sea level up to the ground under each station: about 0.112 mGal/m at 2.67 g/cm³. ' +
    'The slab is a spherical cap out to 166.7 km (Hinze et al. 2005).',
  fields: [
    DENSITY_FIELD,
    { key: 'marine', label: MARINE_LABEL, type: 'switch', default: false },
    BELOW_SEA_LEVEL_FIELD,
  ],
  apply(data, parameters, { terrain }) {
    const { density, belowSeaLevel } = parameters;
    const z = requireElevations(data);
    // A terrain correction that came first has already fixed the slab's geometry.
    const { slabGap, slabWater, isFlown, warnings } = data.slabGap
      ? { slabGap: data.slabGap, slabWater: data.slabWater!, isFlown: false, warnings: [] }
      : slabUnder(data, parameters, terrain);
    const slab = z.map((elevation, i) =>
      bouguerAttraction(elevation, { level: elevation - slabGap[i], water: slabWater[i] }, density),
    );
    const atSea = slabWater.filter(Boolean).length;
    return {
      data: { ...corrected(data, slab, -1), slabGap, slabWater, ...(belowSeaLevel && { belowSeaLevel }) },
      note:
        `Subtracted ${describeRange(slab)} for a spherical cap of ${density} g/cm³` +
        (isFlown ? ', which ends at the ground under the aircraft.' : '.') +
        (atSea > 0
          ? ` At ${counted(atSea, 'station')} it takes the place of sea water of ${SEA_WATER_DENSITY} g/cm³.`
          : ''),
      warnings,
    };
  },
};
