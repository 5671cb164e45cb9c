import { ticks } from 'd3-array';

/** By significant digits, since a format is slow to make. The first is for whole numbers. */
const FORMATS: Intl.NumberFormat[] = [];

/** To so many significant digits, with thousands grouped. The whole part is never rounded away. */
export function numberText(value: number, digits = 4): string {
  if (value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e10))
    return value.toExponential(Math.min(digits - 1, 2));
  const kept = Math.abs(value) >= 10 ** digits ? 0 : digits;
  return (FORMATS[kept] ??= new Intl.NumberFormat(
    'en',
    kept ? { maximumSignificantDigits: kept } : { maximumFractionDigits: 0 },
  )).format(value + 0);
}

export function durationText(seconds: number): string {
  if (seconds < 1) return 'under 1 s';
  if (seconds < 90) return `about ${Math.round(seconds)} s`;
  return seconds < 5400 ? `about ${Math.round(seconds / 60)} min` : `about ${numberText(seconds / 3600, 2)} h`;
}

/** Round values across a range, about `count` of them. */
export const roundTicks = (low: number, high: number, count: number) => (high > low ? ticks(low, high, count) : [low]);

export const lengthText = (metres: number) =>
  metres >= 1000 ? `${numberText(metres / 1000)} km` : `${numberText(metres)} m`;

export const listText = (items: readonly string[]) => new Intl.ListFormat('en-GB').format(items);

/** Joins those that apply. */
export const sentences = (...all: (string | false | undefined)[]) => all.filter(Boolean).join(' ');
