// Statistics of a column's values, from which its role and unit are inferred.
import { medianOf } from '#engine/base/statistics';
import { rangeOf } from '#engine/geometry/points';
import { sampleIndices } from '#engine/survey/field/coverage';
import type { Column } from '../tables/column-builder';
import { isDummy } from '../text/numbers';

export interface Profile {
  /** Of the cells that have a value. The rest is NaN if there are none. */
  readonly count: number;
  readonly low: number;
  readonly high: number;
  readonly median: number;
  readonly spread: number;
  readonly isWhole: boolean;
  isVoid(value: number): boolean;
}

const SAMPLE_ROWS = 2000;
/** In nT. The Earth's field is stronger everywhere, and no survey's median anomaly is. */
export const LEAST_MAIN_FIELD = 15_000;

/** Numbers that stand for "no value" in some files, and are values in others. */
function mayBeVoid(value: number): boolean {
  const size = Math.abs(value);
  if (size < 99) return value === 0;
  const nines = 10 ** Math.round(Math.log10(size)) - size;
  // 999, 999.9 and 999.99 fall short of a power of ten by 1, 0.1 and 0.01.
  if (nines > 0 && nines <= 1) return /^9+(\.9{1,6})?$/.test(String(size)) && (value < 0 || size >= 999);
  return size === 32_768 || size === 32_767 || size === 88_888 || size === 50_000 || size === 500_000;
}

/** Such a number is a void where it lies far from the column's other values. */
function voidsAmong(values: Float64Array, isPosition: boolean): Set<number> {
  const suspects = new Set<number>();
  let [count, zeros, low, high] = [0, 0, Infinity, -Infinity];
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    if (value === 0) zeros++;
    if (isDummy(value) || mayBeVoid(value)) suspects.add(value);
    else [count, low, high] = [count + 1, Math.min(low, value), Math.max(high, value)];
  }
  const isVoid = (value: number) => {
    const gap = Math.max(low - value, value - high);
    // A local grid may pass through −9999.
    if (isDummy(value)) return !isPosition || Math.abs(value) > 1e20 || count === 0 || gap > 0.1 * Math.abs(low);
    // Databases write 0 for an elevation or an anomaly that they lack. A ship's many zeros are heights.
    const isLoneZero = value === 0 && !isPosition && count >= 10 && zeros < count / 3 && high > low;
    if (isLoneZero && gap > Math.max(20, Math.min(3 * (high - low), 100 + (high - low) / 4))) return true;
    if (count < 3 || high === low || gap <= 3 * (high - low)) return count === 0 && /^-9{3}/.test(String(value));
    // A total field or an absolute gravity of 0 was not read. Round positions are common, and 0, 0 takes both columns to detect.
    if (value === 0) return !isPosition && low > LEAST_MAIN_FIELD && high < 1e7;
    return !isPosition || (value % 1000 !== 0 && gap > 100 * (high - low));
  };
  return new Set([...suspects].filter(isVoid));
}

function profileOfValues(values: Float64Array, isPosition: boolean): Profile {
  const voids = voidsAmong(values, isPosition);
  const isVoid = (value: number) => Number.isNaN(value) || (voids.size > 0 && voids.has(value));
  const kept = values.some(isVoid) ? values.filter((value) => !isVoid(value)) : values;
  if (kept.length === 0) return { count: 0, low: NaN, high: NaN, median: NaN, spread: NaN, isWhole: false, isVoid };
  const [low, high] = rangeOf(kept);
  const median = medianOf(Float64Array.from(sampleIndices(kept.length, SAMPLE_ROWS), (row) => kept[row]));
  return { count: kept.length, low, high, median, spread: high - low, isWhole: kept.every(Number.isInteger), isVoid };
}

const cached = (isPosition: boolean) => {
  const profiles = new WeakMap<Float64Array, Profile>();
  return ({ values }: Column): Profile =>
    profiles.get(values) ?? profiles.set(values, profileOfValues(values, isPosition)).get(values)!;
};

export const profileOf = cached(false);
export const positionProfileOf = cached(true);

/** Voids become NaN, since they could not be recognized once converted. */
export function converted(column: Column, convert: (value: number, row: number) => number, profile = profileOf) {
  const { isVoid } = profile(column);
  return { ...column, values: column.values.map((value, row) => (isVoid(value) ? NaN : convert(value, row))) };
}

/** Some of the rows in which every one of these columns has a value, in order. */
export function sharedRows(columns: readonly Column[], profile = profileOf): number[][] {
  const voids = columns.map((column) => profile(column).isVoid);
  return Array.from(sampleIndices(columns[0].values.length, SAMPLE_ROWS), (row) =>
    columns.map(({ values }) => values[row]),
  ).filter((cells) => cells.every((cell, i) => !voids[i](cell)));
}

/** The least-squares slope of the second number of each pair on the first, and their correlation. */
export function regression(pairs: readonly (readonly number[])[]): { slope: number; correlation: number } {
  const sum = (of: (pair: readonly number[]) => number) => pairs.reduce((total, pair) => total + of(pair), 0);
  const means = [0, 1].map((axis) => sum((pair) => pair[axis]) / pairs.length);
  const moment = (a: number, b: number) => sum((pair) => (pair[a] - means[a]) * (pair[b] - means[b]));
  return { slope: moment(0, 1) / moment(0, 0), correlation: moment(0, 1) / Math.sqrt(moment(0, 0) * moment(1, 1)) };
}

/** Whether a test holds for four in five of some items, of which there are at least three. */
export const holdsForMost = <T>(items: readonly T[], test: (item: T) => boolean) =>
  items.length >= 3 && items.filter(test).length >= 0.8 * items.length;

export const isWithin = (value: number, low: number, high: number) => value >= low && value <= high;

/** Orders items by a list of keys each, the least first. */
export function rankedBy<T>(items: readonly T[], keysOf: (item: T) => readonly (number | boolean)[]): T[] {
  const keyed = items.map((item) => ({ item, keys: keysOf(item).map(Number) }));
  keyed.sort((a, b) => a.keys.map((key, i) => key - b.keys[i]).find(Boolean) ?? 0);
  return keyed.map(({ item }) => item);
}

/** Whether a column is empty, or has under half the values of an alternative. */
export function isSparse(column: Column, alternatives: readonly Column[]): boolean {
  const { count } = profileOf(column);
  return count === 0 || alternatives.some((alternative) => profileOf(alternative).count > 2 * count);
}

export const rangeText = ({ low, high }: { low: number; high: number }) =>
  [low, high].map((end) => Number(end.toPrecision(6))).join(' to ');
