import { medianOf } from '#engine/base/statistics';
import { yearOf } from '#engine/forward/geomagnetism/igrf';
import type { Column } from '../tables/column-builder';
import type { Table } from '../tables/table';
import { DAY, parseInstant } from '../text/times';
import { termsOf } from '../text/words';
import { isWithin, profileOf } from './profile';

/** The years of the IGRF. A date outside them is some other number. */
const YEARS = [1900, 2030] as const;
const DAYS_IN_YEAR = 365.25;
/** When the data were handled, and not when they were measured. */
const LATER = /process|modif|updat|enter|entry|creat|export|releas|publi|load|print|compil|igrf|epoch/i;

const ifPlausible = (year: number) => (isWithin(year, ...YEARS) ? year : undefined);

function yearOfText(text: string): number | undefined {
  const [, year, day] = /^((?:19|20)\d\d)[-/ ]?([0-3]\d\d)$/.exec(text) ?? [];
  if (year) return ifPlausible(Number(year) + (Number(day) - 0.5) / DAYS_IN_YEAR);
  if (/^(19|20)\d\d$/.test(text)) return ifPlausible(Number(text) + 0.5);
  const instant = parseInstant(text, '0:00');
  const [first, second = first] = [instant?.dayFirst ?? NaN, instant?.monthFirst ?? NaN].filter(Number.isFinite);
  if (first === undefined) return undefined;
  // The day and the month may be ambiguous, but the year is not.
  return ifPlausible(first === second ? yearOf(first) : Math.floor(yearOf(first)) + 0.5);
}

/** A spreadsheet counts days from 1899-12-30, which is this many before 1970. */
const SERIAL_OF_1970 = 25_569;

/** Up to six digits may be yymmdd, ddmmyy, mmddyy or a spreadsheet's serial number. They must agree on the year. */
function yearOfDigits(digits: string, name: string): number | undefined {
  const [a, b, c] = digits.padStart(6, '0').match(/../g)!;
  const yearFirst = parseInstant(`${c}/${b}/${a}`, '0:00')?.dayFirst ?? NaN;
  const serial = digits.length === 5 ? yearOf((Number(digits) - SERIAL_OF_1970) * DAY) : NaN;
  const yearLast = yearOfText(`${a}/${b}/${c}`) ?? NaN;
  if (/yymmdd|(dd|mm)yy/i.test(name)) return ifPlausible(/yymmdd/i.test(name) ? yearOf(yearFirst) : yearLast);
  const years = [yearOf(yearFirst), yearLast, serial].filter(ifPlausible);
  return years.every((year) => Math.abs(year - years[0]) < 1) ? years[0] : undefined;
}

function yearOfDates(column: Column): number | undefined {
  if (column.firstText) return yearOfText(column.firstText.text.trim());
  const digits = String(Math.floor(profileOf(column).median));
  if (/^\d{5,6}$/.test(digits) || (/yymmdd/i.test(column.name) && digits.length < 5))
    return yearOfDigits(digits, column.name);
  // As a number, 01082007 has lost its first digit.
  return yearOfText(digits) ?? yearOfText(digits.padStart(8, '0'));
}

/** From a column of years, with any of months or of days in the year. */
function yearOfParts(columns: readonly Column[]): number | undefined {
  const middle = (pattern: RegExp) => {
    const column = columns.find(({ name }) => pattern.test(termsOf(name)) && !LATER.test(name));
    return column ? profileOf(column).median : NaN;
  };
  const year = middle(/\b(year|yr|yyyy|ano|año|année|jahr)\b(?<!day of year)|^dec ?year$/);
  if (!Number.isInteger(year)) return ifPlausible(year);
  const [day, month] = [middle(/^(doy|jd|j ?day|jul\w* day|day of year)$/), middle(/^(month|mon|mo)$/)];
  const share = isWithin(day, 1, 366) ? (day - 0.5) / DAYS_IN_YEAR : isWithin(month, 1, 12) ? (month - 0.5) / 12 : 0.5;
  return ifPlausible(year + share);
}

function yearOfTitle(title = ''): number | undefined {
  const [line] = title
    .split('\n')
    .filter((one) => !LATER.test(one))
    .flatMap((one) => /\b(?:date|dated|flown|surveyed|acquired|measured|year)\b(.{1,40})/i.exec(one)?.[1] ?? []);
  const date = line?.match(/\d{1,4}[-/. ](?:\d\d?|[a-z]{3,9})[-/. ]\d{1,4}/i)?.[0];
  return (date ? yearOfText(date) : undefined) ?? yearOfText(line?.match(/\b(19|20)\d\d\b/)?.[0] ?? '');
}

/** When a table says that it was measured, as a decimal year: by its times, its dates, its years or its title. */
export function yearIn({ meter, columns, title }: Table): number | undefined {
  const times = meter?.time.filter(Number.isFinite);
  if (times?.length) return yearOf(medianOf(times));
  const dated = columns.filter(
    ({ name }) =>
      /\b(date|datetime|timestamp|time stamp|fecha|data|datum|ymd)\b/.test(termsOf(name)) && !LATER.test(name),
  );
  // "Data" and "datum" are dates only in other languages, where they are written as dates.
  const isDate = ({ name, firstText }: Column) =>
    !/^(data|datum)\b/i.test(name) || /\d[-/.]\d/.test(firstText?.text ?? '');
  return dated.filter(isDate).map(yearOfDates).find(Boolean) ?? yearOfParts(columns) ?? yearOfTitle(title);
}
