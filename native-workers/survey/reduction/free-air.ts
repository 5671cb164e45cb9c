import { requireElevations } from '../requirements';
import type { StepDefinition } from '../step';
import { corrected, describeRange } from '../survey-data';

/** In degrees. At any other latitude the gradient is within 0.00022 mGal/m of that here. */
const MIDDLE_LATITUDE = 45;
/** In metres: the lowest land, and the height above which the atmosphere's polynomial turns back up. */
const [LOWEST_AIR, HIGHEST_AIR] = [-450, 13_900];

/**
 * In mGal: the decrease of GRS80 normal gravity from the ellipsoid to a height in metres (Hinze et al. 2005,
 * doi:10.1190/1.1988183).
 */
function heightCorrection(height: number, latitude: number): number {
  const sine2 = Math.sin((latitude * Math.PI) / 180) ** 2;
  return (0.3087691 - 0.0004398 * sine2) * height - 7.2125e-8 * height ** 2;
}

/** In mGal. Normal gravity counts the whole atmosphere's mass, and the air above a station does not attract it. */
function atmosphericCorrection(elevation: number): number {
  const height = Math.min(HIGHEST_AIR, Math.max(LOWEST_AIR, elevation));
  return 0.874 - 9.9e-5 * height + 3.56e-9 * height ** 2;
}

export const freeAir: StepDefinition<object> = {
  label: 'Free-air correction',
  only: 'gz',
  help:
    'Gives the free-air anomaly. Adds the height (elevation) correction, about 0.3086 mGal/m, to second order, ' +
    'and the atmospheric correction of up to 0.87 mGal (Hinze et al. 2005).',
  fields: [],
  apply(data) {
    const { latitude } = data;
    const z = requireElevations(data);
    const hasLatitude = latitude?.every(Number.isFinite);
    const height = z.map((level, i) => heightCorrection(level, hasLatitude ? latitude![i] : MIDDLE_LATITUDE));
    const atmosphere = z.map(atmosphericCorrection);
    return {
      data: corrected(corrected(data, height, 1), atmosphere, 1),
      note:
        `Added ${describeRange(height)} as the free-air correction, and ${describeRange(atmosphere)} for the atmosphere.` +
        (hasLatitude ? '' : ` With no coordinate system, the gradient is that at latitude ${MIDDLE_LATITUDE}°.`),
    };
  },
};
