// Reduction to the pole by equivalent sources (Silva 1986): sources are fitted under the actual field, and their
// anomaly is computed under a vertical one. Unlike the wavenumber filter, this is stable at the magnetic equator and
// accepts draped stations.
import { InputError } from '#engine/base/input-error';
import { figure, integerText } from '#engine/base/wording';
import { magneticKernel, unitVector } from '#engine/forward/fields/magnetic';
import { fitPositiveSources, POSITIVE_ACCURACY, sourceFieldAt } from '../field/equivalent-sources';
import type { StepDefinition } from '../step';
import { holdsMainField } from './main-field';

const MAX_READINGS = 200_000;
/** In degrees. Nearer the horizontal, a body that is long from north to south has almost no anomaly to reduce. */
const LOW_INCLINATION = 20;

const ANGLE = { type: 'number', unit: '°', automatic: 'That of the inducing field' } as const;

export const pole: StepDefinition<{ inclination: number | null; declination: number | null }> = {
  label: 'Reduce to the pole',
  only: 'tmi',
  aboveGround: true,
  help:
    'Reduction to the pole (RTP) gives the anomaly under a vertical field and magnetization, which is centred over its source. ' +
    'It is for maps: an inversion does not need it, and does better on the readings as they were.',
  fields: [
    { key: 'inclination', label: 'Magnetization inclination', min: -90, max: 90, ...ANGLE },
    { key: 'declination', label: 'Magnetization declination', min: -360, max: 360, ...ANGLE },
  ],
  apply(data, given, { pool }) {
    const { field: own, convergence = 0, values } = data;
    if (data.atPole) throw new InputError('The readings are already reduced to the pole. Remove this step.');
    if (holdsMainField(data))
      throw new InputError('The readings still hold the main field. Put “Remove the main field (IGRF)” first.');
    if (!own) {
      throw new InputError(
        "The survey's inducing field is not known. Give the coordinate system and the date, or give the field on import (--field F,I,D).",
      );
    }
    if (values.length > MAX_READINGS)
      throw new InputError(
        `This takes at most ${integerText(MAX_READINGS)} readings. Crop or decimate the survey first.`,
      );
    const field = { ...own, declination: own.declination - convergence };
    const along = {
      inclination: given.inclination ?? own.inclination,
      declination: (given.declination ?? own.declination) - convergence,
    };

    const placed = Number.isNaN(data.z[0]) ? { ...data, z: data.z.map(() => 0) } : data;
    const vertical = magneticKernel({ ...field, inclination: 90 });
    const sources = fitPositiveSources(pool, placed, magneticKernel(field, unitVector(along)));
    const reduced = sourceFieldAt(pool, sources, placed, { errorLimit: POSITIVE_ACCURACY, kernel: vertical });
    const isLow = Math.min(Math.abs(field.inclination), Math.abs(along.inclination)) < LOW_INCLINATION;
    return {
      data: { ...data, values: reduced.map((value) => value + sources.level), atPole: true },
      note: `Reduced to the pole from inclination ${figure(own.inclination)}° and declination ${figure(own.declination)}°. ${sources.note}${sources.isPositive ? '' : ' Some sources had to be negative, which suggests remanence.'}`,
      warnings: [
        ...sources.warnings,
        ...(isLow ? ['So near the magnetic equator, bodies that are long from north to south come out too weak.'] : []),
      ],
    };
  },
};
