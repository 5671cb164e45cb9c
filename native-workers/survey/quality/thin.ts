import { groupsBy } from '#engine/base/partition';
import { counted } from '#engine/base/wording';
import { spanOf } from '#engine/geometry/points';
import type { StepType } from '../step';
import { keepReadings, type SurveyData } from '../survey-data';
import { requirePositions } from './requirements';
import { blocksOf, thinBlocks } from './thin-blocks';

/** Halvings of the range of block sizes, which leave it under 0.1% wide. */
const HALVINGS = 14;

/** Lines that are this short on average are not worth following. */
const FEWEST_IN_LINE = 4;

function evenlyAlong(lines: readonly (readonly number[])[], data: SurveyData, count: number): SurveyData {
  const order = lines.flat();
  const kept = new Uint8Array(order.length);
  for (let i = 0; i < count; i++) kept[order[Math.floor(((i + 0.5) * order.length) / count)]] = 1;
  return keepReadings(data, (i) => kept[i] === 1);
}

/** About the least size that leaves no more than `count` blocks. */
function blockSize(data: SurveyData, count: number): number {
  const extent = Math.max(spanOf(data.x), spanOf(data.y), 1);
  const fits = (size: number) => {
    const blockOf = blocksOf(data, size);
    return new Set(data.x.map((_, i) => blockOf(i))).size <= count;
  };
  let [small, large] = [extent / count / 100, 2 * extent];
  for (let i = 0; i < HALVINGS; i++) {
    const size = Number(Math.sqrt(small * large).toPrecision(4));
    if (fits(size)) large = size;
    else small = size;
  }
  return large;
}

export const thin: StepType<{ count: number }> = {
  label: 'Thin to a number',
  group: 'Quality control',
  help: 'Keeps this many readings, evenly picked along the lines. A survey with no lines is averaged in the smallest blocks that leave no more.',
  fields: [{ key: 'count', label: 'Most readings', type: 'integer', min: 1 }],
  apply(data, { count }, context) {
    const { line, values } = data;
    const had = counted(values.length, 'reading');
    if (values.length <= count) return { data, note: `Kept all ${had}.` };
    requirePositions(data);
    const lines = groupsBy(values.length, (i) => line?.indices[i] ?? 0);
    if (data.placement !== 'borehole' && (!line || values.length < FEWEST_IN_LINE * lines.length))
      return thinBlocks.apply(data, { size: blockSize(data, count), average: 'mean' }, context);
    return {
      data: evenlyAlong(lines, data, count),
      note: `Kept ${count.toLocaleString('en-US')} of ${had}, evenly picked along ${counted(lines.length, 'line')}.`,
    };
  },
};
