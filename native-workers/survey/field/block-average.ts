import { rangeOf } from '#engine/geometry/points';
import type { SurveyData } from '../survey-data';
import { extentOf } from './coverage';

export type WeightedReadings = Required<Pick<SurveyData, 'x' | 'y' | 'z' | 'values' | 'deviations'>>;

const BLOCK_GROWTH = 1.2;

function blocksOf({ x, y }: WeightedReadings, size: number) {
  const [[west, east], [south]] = [rangeOf(x), rangeOf(y)];
  const columns = Math.floor((east - west) / size) + 1;
  const places = new Map<number, number>();
  const blocks = new Int32Array(x.length).map((_, i) => {
    const key = Math.floor((y[i] - south) / size) * columns + Math.floor((x[i] - west) / size);
    if (!places.has(key)) places.set(key, places.size);
    return places.get(key)!;
  });
  return { size, blocks, count: places.size };
}

/** Means in square blocks at least `least` metres wide, weighted by inverse variance, that leave at most `limit`. */
export function blockAverage(
  data: WeightedReadings,
  limit: number,
  least = extentOf(data) / Math.sqrt(limit) / 2,
): { readings: WeightedReadings; size: number } {
  let grouping = blocksOf(data, least);
  while (grouping.count > limit) grouping = blocksOf(data, grouping.size * BLOCK_GROWTH);
  const { size, blocks, count } = grouping;
  const weightedSums = (valueAt: (index: number) => number) => {
    const sums = new Float64Array(count);
    blocks.forEach((block, i) => (sums[block] += valueAt(i) / data.deviations[i] ** 2));
    return sums;
  };
  const weights = weightedSums(() => 1);
  const [x, y, z, values] = [data.x, data.y, data.z, data.values].map((column) =>
    weightedSums((i) => column[i] - column[0]).map((sum, block) => column[0] + sum / weights[block]),
  );
  return { readings: { x, y, z, values, deviations: weights.map((weight) => weight ** -0.5) }, size };
}
