import { InputError } from '#engine/base/input-error';
import { figure, integerText } from '#engine/base/wording';
import { magneticKernel, unitVector } from '#engine/forward/fields/magnetic';
import { fitPositiveSources, POSITIVE_ACCURACY, sourceFieldAt } from '../field/equivalent-sources';
import type { StepType } from '../step';
import { holdsMainField } from './main-field';

const MOST_READINGS = 200_000;
/** In degrees. Nearer the horizontal, a body that is long from north to south has almost no anomaly to reduce. */
const LOW_INCLINATION = 20;

export const pole: StepType<{ inclination: number | null; declination: number | null }> = {
  label: 'Reduce to the pole',
  group: 'Magnetics',
  only: 'tmi',
  aboveGround: true,
  help:
    'Gives the anomaly that the same rock would have under a vertical field, which lies over its source. ' +
    'It is for maps: an inversion does not need it, and does better on the readings as they were.',
  fields: [
    {
      key: 'inclination',
      label: "Magnetization's inclination",
      type: 'number',
      unit: '°',
      min: -90,
      max: 90,
      automatic: "The field's",
    },
    {
      key: 'declination',
      label: "Magnetization's declination",
      type: 'number',
      unit: '°',
      min: -360,
      max: 360,
      automatic: "The field's",
    },
  ],
  apply(data, given, { pool }) {
    const { field: own, convergence = 0, values } = data;
    if (data.atPole) throw new InputError('The readings are already reduced to the pole. Remove this step.');
    if (holdsMainField(data)) throw new InputError('The readings still hold the main field. Put the step igrf first.');
    if (!own) {
      throw new InputError(
        "The survey's inducing field is not known. Give it on import (--field F,I,D), or the coordinate system and the date.",
      );
    }
    if (values.length > MOST_READINGS)
      throw new InputError(`This takes at most ${integerText(MOST_READINGS)} readings. Crop or thin the survey first.`);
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
      note: `Reduced to the pole from inclination ${figure(own.inclination)}° and declination ${figure(own.declination)}°. ${sources.note}${sources.isPositive ? '' : ' Some had to be negative, as over remanent rock.'}`,
      warnings: [
        ...sources.warnings,
        ...(isLow ? ['So near the magnetic equator, bodies that are long from north to south come out too weak.'] : []),
      ],
    };
  },
};
