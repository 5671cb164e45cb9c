import { InputError } from '#engine/base/input-error';

/** The decimal year of a time in milliseconds since 1970. */
export function yearOf(time: number): number {
  const year = new Date(time).getUTCFullYear();
  return year + (time - Date.UTC(year, 0)) / (Date.UTC(year + 1, 0) - Date.UTC(year, 0));
}

/** The middle of a year, a month or a day, or a decimal year as it stands. */
export function yearFrom(text: string): number {
  if (/^\d{4}\.\d+$/.test(text.trim())) return Number(text);
  const [year, month, day] = /^([12]\d{3})(?:[-/](\d\d?)(?:[-/](\d\d?))?)?$/.exec(text.trim())?.slice(1) ?? [];
  const middle = new Date(Date.UTC(Number(year), Number(month ?? 7) - 1, Number(day ?? 15), 12));
  if (middle.getUTCMonth() !== Number(month ?? 7) - 1)
    throw new InputError(`"${text.slice(0, 40)}" is not a date. Write it as 1990, 1990-06 or 1990-06-15.`);
  return month ? yearOf(middle.getTime()) : Number(year) + 0.5;
}
