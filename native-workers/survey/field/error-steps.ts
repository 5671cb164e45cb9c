import { InputError } from '#engine/base/input-error';
import { figure, integerText } from '#engine/base/wording';
import { rangeOf, spanOf } from '#engine/geometry/points';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { requireElevations, requirePositions } from '../requirements';
import { READING_UNIT, type StepDefinition } from '../step';
import { unitOf } from '../survey-data';
import { estimateNoise } from './noise-level';

const AUTOMATIC_FLOOR = 0.01;
/** Patches whose noise differs by more than this ratio are not served well by one level. */
const UNEVEN_NOISE = 2;

export const errors: StepDefinition<{ percent: number; floor: number | null }> = {
  label: 'Set standard deviations',
  help: 'Assigns data uncertainties: a percentage of each reading plus a noise floor. Put it after the regional field is removed.',
  fields: [
    { key: 'percent', label: 'Percentage of each reading', type: 'number', unit: '%', min: 0, max: 100, default: 2 },
    {
      key: 'floor',
      label: 'Noise floor',
      type: 'number',
      unit: READING_UNIT,
      min: 0,
      automatic: '1% of the range of the readings',
    },
  ],
  apply(data, { percent, floor }) {
    const added = floor ?? AUTOMATIC_FLOOR * spanOf(data.values);
    const deviations = data.values.map((value) => (percent / 100) * Math.abs(value) + added);
    const [low, high] = rangeOf(deviations);
    if (!(low > 0))
      throw new InputError(`Some standard deviations would be zero. Give a noise floor above 0 ${unitOf(data)}.`);
    return {
      data: { ...data, deviations },
      note:
        `Set standard deviations to ${figure(percent)}% of each reading plus ${figure(added)} ${unitOf(data)}, ` +
        `which gives ${figure(low)} to ${figure(high)} ${unitOf(data)}.`,
    };
  },
};

export const estimateErrors: StepDefinition<Record<string, never>> = {
  label: 'Estimate standard deviations',
  help: 'Estimates the noise level by generalized cross-validation (GCV) of equivalent sources, and gives it to every reading as its standard deviation.',
  aboveGround: true,
  fields: [],
  apply(data, _, { pool }) {
    requirePositions(data);
    requireElevations(data);
    const { deviation, range, patches, patchSize, spacing, unresolved } = estimateNoise(pool, data);
    if (!(deviation > 1e-12 * peakOf(data.values))) {
      throw new InputError('The readings show no noise to estimate. Set the standard deviations yourself.');
    }
    const warnings = [];
    if (unresolved) {
      warnings.push('The noise is too small to tell from the field at this station spacing, so the estimate is rough.');
    }
    if (range[1] > UNEVEN_NOISE * range[0]) {
      warnings.push(
        `The noise runs from ${figure(range[0], 2)} to ${figure(range[1], 2)} ${unitOf(data)} between patches, ` +
          'so one level suits parts of the survey poorly.',
      );
    }
    const sample = `${patches > 1 ? `${patches} patches of` : 'all'} ${integerText(patchSize)} readings`;
    return {
      data: { ...data, deviations: data.values.map(() => deviation) },
      note:
        `Set every standard deviation to ${figure(deviation)} ${unitOf(data)}, by cross-validation on ${sample}. ` +
        `Noise that neighbours share, such as drift, is underestimated, and geology finer than the station spacing ` +
        `of about ${figure(spacing, 2)} m counts as noise.`,
      warnings,
    };
  },
};
