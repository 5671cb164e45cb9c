import { InputError } from '#engine/base/input-error';
import { medianOf, robustDeviation } from '#engine/base/statistics';
import { Neighbours } from '#engine/geometry/neighbours';
import { requirePositions } from '../requirements';
import type { StepDefinition } from '../step';
import { inUnitOf } from '../survey-data';
import { removeReadings } from './exclude';
import { FIT_NEIGHBOURS, fitLocally } from './local-fit';

const MIN_READINGS = 12;
const CLOSE_NEIGHBOURS = 8;
/** In the readings' unit. Keeps rounding in noise-free data from counting as outliers. */
const MIN_DEVIATION = 0.001;
/** The fraction of the field's local variation that a quadratic may miss, however clean the readings. */
const UNFITTED_FRACTION = 0.2;

export const outliers: StepDefinition<{ threshold: number }> = {
  label: 'Remove outliers',
  aboveGround: true,
  help:
    `Despiking: removes single readings that depart from a robust quadratic surface through their ${FIT_NEIGHBOURS} nearest neighbours. ` +
    'A peak defined by several readings stays. One seen by a single station looks like an outlier, so check the map.',
  fields: [{ key: 'threshold', label: 'Threshold', type: 'number', unit: 'standard deviations', min: 2, default: 5 }],
  apply(data, { threshold }) {
    requirePositions(data);
    const { x, y, values } = data;
    if (values.length < MIN_READINGS) {
      throw new InputError(`Finding outliers takes at least ${MIN_READINGS} readings. Switch this step off.`);
    }
    const neighbours = new Neighbours(x, y);
    const residuals = values.map((value, i) => {
      const fit = fitLocally(data, neighbours.nearest(x[i], y[i], FIT_NEIGHBOURS, i), x[i], y[i]);
      return (value - fit.value) / Math.sqrt(1 + fit.variance);
    });
    const overall = Math.max(MIN_DEVIATION, robustDeviation(residuals));
    // Round a real peak the neighbours fit badly too, which raises the limit there.
    const around = (i: number) => {
      const close = neighbours.nearest(x[i], y[i], CLOSE_NEIGHBOURS, i);
      const nearby = Float64Array.from(close, (j) => values[j]);
      const middle = medianOf(nearby);
      const variation = robustDeviation(nearby.map((value) => value - middle));
      return Math.max(robustDeviation(Float64Array.from(close, (j) => residuals[j])), UNFITTED_FRACTION * variation);
    };
    const isOutlier = (i: number) => {
      const allowed = Math.abs(residuals[i]) / threshold;
      return allowed > overall && allowed > around(i);
    };
    return removeReadings(
      data,
      isOutlier,
      `as outliers, each more than ${inUnitOf(data, threshold * overall)} from its local fit`,
    );
  },
};
