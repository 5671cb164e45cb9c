import { groupsBy } from '#engine/base/partition';
import { meanOf, middleOf } from '#engine/base/statistics';
import { counted } from '#engine/base/wording';
import { rangeOf } from '#engine/geometry/points';
import type { StepType } from '../step';
import type { SurveyData } from '../survey-data';
import { mergeReadings } from './merge';
import { requirePositions } from './requirements';

/** Gives the number of each reading's block. */
export function blocksOf({ x, y }: SurveyData, size: number): (reading: number) => number {
  const [[west, east], [south]] = [rangeOf(x), rangeOf(y)];
  const block = (offset: number) => Math.floor(offset / size + 1e-9);
  const columns = block(east - west) + 1;
  return (i) => block(y[i] - south) * columns + block(x[i] - west);
}

export const thinBlocks: StepType<{ size: number; average: 'mean' | 'median' }> = {
  label: 'Thin by blocks',
  group: 'Quality control',
  aboveGround: true,
  help: 'Replaces the readings in each square block with one, at their average position and height.',
  fields: [
    { key: 'size', label: 'Block size', type: 'number', unit: 'm', min: 0.01 },
    {
      key: 'average',
      label: 'Average',
      type: 'choice',
      choices: [
        { value: 'mean', label: 'Mean' },
        { value: 'median', label: 'Median, which resists spikes' },
      ],
      default: 'mean',
    },
  ],
  apply(data, { size, average }) {
    requirePositions(data);
    const groups = groupsBy(data.x.length, blocksOf(data, size));
    return {
      data: mergeReadings(data, groups, average === 'mean' ? meanOf : middleOf),
      note: `Replaced ${counted(data.x.length, 'reading')} with the ${average} in ${counted(groups.length, 'block')} of ${size} m.`,
    };
  },
};
