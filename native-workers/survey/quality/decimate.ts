// The steps that reduce the number of readings.
import { groupsBy } from '#engine/base/partition';
import { meanOf, medianOf } from '#engine/base/statistics';
import { counted, integerText } from '#engine/base/wording';
import { rangeOf, spanOf } from '#engine/geometry/points';
import { requireLabels, requirePositions } from '../requirements';
import type { StepDefinition } from '../step';
import { keepReadings, type SurveyData } from '../survey-data';
import { removeReadings } from './exclude';
import { mergeReadings } from './repeats';

/** Gives the number of each reading's block. */
function blocksOf({ x, y }: SurveyData, size: number): (reading: number) => number {
  const [[west, east], [south]] = [rangeOf(x), rangeOf(y)];
  const block = (offset: number) => Math.floor(offset / size + 1e-9);
  const columns = block(east - west) + 1;
  return (i) => block(y[i] - south) * columns + block(x[i] - west);
}

export const thinBlocks: StepDefinition<{ size: number; average: 'mean' | 'median' }> = {
  label: 'Decimate by blocks',
  aboveGround: true,
  help: 'Downsamples (thins) by a block mean or block median: the readings in each square block become one, at their average position and height.',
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
      data: mergeReadings(data, groups, average === 'mean' ? meanOf : medianOf),
      note: `Replaced ${counted(data.x.length, 'reading')} with the ${average} in ${counted(groups.length, 'block')} of ${size} m.`,
    };
  },
};

export const thinLines: StepDefinition<{ spacing: number }> = {
  label: 'Decimate along lines',
  help: 'Downsamples (thins) each line: keeps its first reading, then each one that is at least this far from the last one kept.',
  fields: [{ key: 'spacing', label: 'Minimum spacing', type: 'number', unit: 'm', min: 0 }],
  apply(data, { spacing }) {
    requirePositions(data);
    const { x, y } = data;
    const z = data.placement === 'borehole' ? data.z : new Float64Array(x.length);
    const lastKept = new Map<number, number>();
    const tooClose = requireLabels(data, 'line').indices.map((line, i) => {
      const last = lastKept.get(line);
      if (last !== undefined && Math.hypot(x[i] - x[last], y[i] - y[last], z[i] - z[last]) < spacing - 1e-6) return 1;
      lastKept.set(line, i);
      return 0;
    });
    return removeReadings(data, (i) => tooClose[i] === 1, `to leave at least ${spacing} m between them along lines`);
  },
};

/** Bisections of the range of block sizes, which leave it under 0.1% wide. */
const BISECTIONS = 14;

/** Lines that are this short on average are not worth following. */
const MIN_LINE_READINGS = 4;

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
  for (let i = 0; i < BISECTIONS; i++) {
    const size = Number(Math.sqrt(small * large).toPrecision(4));
    if (fits(size)) large = size;
    else small = size;
  }
  return large;
}

export const thin: StepDefinition<{ count: number }> = {
  label: 'Decimate to a number of readings',
  help: 'Downsamples (thins) to this many readings, evenly spaced along the lines. A survey with no lines is block-averaged to at most this many.',
  fields: [{ key: 'count', label: 'Maximum number of readings', type: 'integer', min: 1 }],
  apply(data, { count }, context) {
    const { line, values } = data;
    const had = counted(values.length, 'reading');
    if (values.length <= count) return { data, note: `Kept all ${had}.` };
    requirePositions(data);
    const lines = groupsBy(values.length, (i) => line?.indices[i] ?? 0);
    if (data.placement !== 'borehole' && (!line || values.length < MIN_LINE_READINGS * lines.length))
      return thinBlocks.apply(data, { size: blockSize(data, count), average: 'mean' }, context);
    return {
      data: evenlyAlong(lines, data, count),
      note: `Kept ${integerText(count)} of ${had}, evenly picked along ${counted(lines.length, 'line')}.`,
    };
  },
};
