import { InputError } from '../../input-error';
import type { StepType } from '../step';
import { FIT_NEIGHBOURS, fitLocally } from './local-fit';
import { Neighbours } from './neighbours';
import { removeReadings } from './removal';
import { requirePositions } from './requirements';
import { robustDeviation } from './statistics';
import { inMgal } from './wording';

const FEWEST_READINGS = 12;
const CLOSE_NEIGHBOURS = 8;
/** In mGal. Keeps rounding in noise-free data from counting as outliers. */
const LEAST_DEVIATION = 0.001;

export const outliers: StepType<{ threshold: number }> = {
  label: 'Remove outliers',
  group: 'Quality control',
  help:
    `Removes lone readings that stand out from a smooth surface through their ${FIT_NEIGHBOURS} nearest neighbours. ` +
    'A peak that several readings share stays. One seen by a single station looks like an outlier, so check the map.',
  fields: [{ key: 'threshold', label: 'Limit', type: 'number', unit: 'standard deviations', min: 2, default: 5 }],
  apply(data, { threshold }) {
    requirePositions(data);
    const { x, y, values } = data;
    if (values.length < FEWEST_READINGS) {
      throw new InputError(`Finding outliers takes at least ${FEWEST_READINGS} readings. Switch this step off.`);
    }
    const neighbours = new Neighbours(x, y);
    const residuals = values.map((value, i) => {
      const fit = fitLocally(data, neighbours.nearest(x[i], y[i], FIT_NEIGHBOURS, i), x[i], y[i]);
      return (value - fit.value) / Math.sqrt(1 + fit.variance);
    });
    const overall = Math.max(LEAST_DEVIATION, robustDeviation(residuals));
    // Round a real peak the neighbours fit badly too, which raises the limit there.
    const around = (i: number) =>
      robustDeviation(Float64Array.from(neighbours.nearest(x[i], y[i], CLOSE_NEIGHBOURS, i), (j) => residuals[j]));
    const goes = (i: number) => {
      const allowed = Math.abs(residuals[i]) / threshold;
      return allowed > overall && allowed > around(i);
    };
    return removeReadings(data, goes, `as outliers, each more than ${inMgal(threshold * overall)} from its local fit`);
  },
};
