import { yearOf } from '../../native-workers/geomagnetism/years';
import { medianOf } from '../../native-workers/geometry/points';
import type { Table } from './table';
import { parseInstant } from './times';
import { wordsOf } from './words';

/** When a table says that it was measured, as a decimal year: the median of its times, else its first date. */
export function yearIn({ meter, columns, sample }: Table): number | undefined {
  const times = meter?.time.filter(Number.isFinite);
  if (times?.length) return yearOf(medianOf(times));
  const place = columns.findIndex(({ name }) => /\bdate\b/.test(wordsOf(name)));
  const instant = parseInstant(sample[0]?.[place] ?? '', '0:00');
  const [first, second = first] = [instant?.dayFirst ?? NaN, instant?.monthFirst ?? NaN].filter(Number.isFinite);
  if (first === undefined) return undefined;
  // Where the day and the month are in doubt, the year is not.
  return first === second ? yearOf(first) : Math.floor(yearOf(first)) + 0.5;
}
