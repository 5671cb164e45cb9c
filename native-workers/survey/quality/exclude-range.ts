import { InputError } from '#engine/base/input-error';
import type { StepType } from '../step';
import { unitOf } from '../survey-data';
import { removeReadings } from './removal';
import { requireElevations } from './requirements';

export const excludeRange: StepType<{ quantity: 'value' | 'elevation'; low: number | null; high: number | null }> = {
  label: 'Exclude beyond limits',
  group: 'Quality control',
  help: 'Removes readings below the low limit or above the high one. Those between the limits, or on them, stay.',
  fields: [
    {
      key: 'quantity',
      label: 'Judge by',
      type: 'choice',
      choices: [
        { value: 'value', label: 'Value' },
        { value: 'elevation', label: 'Elevation (m)' },
      ],
      default: 'value',
    },
    { key: 'low', label: 'Remove below', type: 'number', automatic: 'No limit' },
    { key: 'high', label: 'Remove above', type: 'number', automatic: 'No limit' },
  ],
  apply(data, { quantity, low, high }) {
    const [least, most] = [low ?? -Infinity, high ?? Infinity];
    if (least > most) throw new InputError('The low limit is above the high one. Swap them.');
    const [column, unit] = quantity === 'value' ? [data.values, unitOf(data)] : [requireElevations(data), 'm'];
    const sides = [low === null ? [] : `below ${low} ${unit}`, high === null ? [] : `above ${high} ${unit}`].flat();
    const which = sides.length > 0 ? `with ${quantity}s ${sides.join(' or ')}` : 'as no limit is set';
    return removeReadings(data, (i) => column[i] < least || column[i] > most, which);
  },
};
