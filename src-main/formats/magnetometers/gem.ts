// GEM Systems' GSM-19 dumps, as GEMLink saves them, and the GSMP-35's logs.
import { rangeOf } from '#engine/geometry/points';
import { errorAt } from '../source';
import { titleOf, withWarnings, type Table } from '../tables/table';
import { DAY, fullYear } from '../text/times';
import {
  emptyRows,
  findHeader,
  headerIn,
  indexNamed,
  instantOf,
  logFormat,
  noTimeZoneWarning,
  readingRole,
  readLog,
  timeReader,
  valuesNamed,
  withoutCommentMark,
  type Header,
} from './log';

const HOUR = 3_600_000;
const MONTHS = 'I II III IV V VI VII VIII IX X XI XII'.split(' ');
const BANNER = /^\/? *Gem Systems GSM/im;
const [RAW, CORRECTED] = [/^(nT|rawmag)( \(nT\))?$/i, /^(cor-nT|cormag)( \(nT\))?$/i];
const BASE_ROW = /^ *[\d:.]{6,} +\d{5,6}\.\d+ +\d\d *$/m;

function headerOf(text: string): Header | undefined {
  const named = findHeader(text, [RAW, /^(sq|cor-nT|cormag|utmE|mm\/dd\/yyyy)$/i]);
  const head = text.slice(0, 4000);
  // Older firmware names no columns, and a base station's are always these.
  const isBase = BANNER.test(head) && BASE_ROW.test(head);
  return named ?? (isBase ? { number: 0, names: ['time', 'nT', 'sq'], separator: ' ' } : undefined);
}

/** What the notes above each block of rows say. The date in the banner is the firmware's, and not the survey's. */
class Notes {
  date?: string;
  hoursAheadOfUtc?: number;
  zone?: { readonly number: number; readonly band?: string };
  private previous = -Infinity;

  constructor(
    private readonly name: string,
    private readonly header: Header,
  ) {}

  take(line: string, number: number): boolean {
    const note = withoutCommentMark(line).replace(/[\s,;]+$/, '');
    const [, day, month, year] = /^ID\b.*\D(\d\d?) *([IVX]{1,4}) *(\d\d|\d{4})$/.exec(note) ?? [];
    if (day) [this.date, this.previous] = [`${fullYear(Number(year))}-${MONTHS.indexOf(month) + 1}-${day}`, -Infinity];
    const offset = /^UTC *([+-]\d\d?(\.\d+)?)$/.exec(note)?.[1];
    if (offset) this.hoursAheadOfUtc = Number(offset);
    const [, zone, band] = /^(?:UTM zone *|(?=\d\d[C-X]$))(\d\d?) *([C-X])?$/i.exec(note) ?? [];
    if (Number(zone) >= 1 && Number(zone) <= 60) this.zone = { number: Number(zone), band };
    const { names } = headerIn(line, number);
    if (this.header.number > 0 && names.some((one) => RAW.test(one)) && String(names) !== String(this.header.names))
      throw errorAt(this.name, number, 'the columns change here. Split the file.');
    return /^(Gem Systems|ID|datum)\b/i.test(note);
  }

  /** A block has one date, and its clock runs on through midnight. */
  timeOf(clock: string): number {
    let time = instantOf(this.date, clock) - (this.hoursAheadOfUtc ?? 0) * HOUR;
    time += DAY * Math.max(0, Math.round((this.previous - time) / DAY));
    if (!Number.isNaN(time)) this.previous = time;
    return time;
  }
}

/** With GPS set to degrees, the column headed X holds the latitude. */
function withDegreesNamed(table: Table): Table {
  const [first, second] = [/^X$/i, /^Y$/i].map((name) => valuesNamed(table, name));
  const isWithin = (values: Float64Array, limit: number) => rangeOf(values).every((end) => Math.abs(end) <= limit);
  // A local grid is not kept to a tenth of a millimetre.
  const isFine = (value: number) => Math.abs(value * 1e4 - Math.round(value * 1e4)) > 1e-4;
  if (!first || !second || !isWithin(first, 90) || !isWithin(second, 180) || !first.some(isFine)) return table;
  const columns = table.columns.map((column) => ({
    ...column,
    name: column.values === first ? 'latitude' : column.values === second ? 'longitude' : column.name,
  }));
  return { ...table, columns };
}

/** Bands N to X lie north of the equator, but an S may as well mean south. */
function withZone(table: Table, zone: Notes['zone']): Table {
  if (!zone) return table;
  const [north, south] = [32_600, 32_700].map((first) => `EPSG:${first + zone.number}`);
  const band = zone.band?.toUpperCase() ?? 'S';
  if (band !== 'S') return { ...table, crs: band >= 'N' ? north : south };
  return withWarnings(
    table,
    `${table.name} names UTM zone ${zone.number} and no hemisphere. Its system is ${north} in the north or ${south} in the south (--crs).`,
  );
}

function withPositions(table: Table, notes: Notes): Table {
  const x = indexNamed(table, /^lon(gitude)?$/i, /^(X|Easting|utmE)$/i);
  const y = indexNamed(table, /^lat(itude)?$/i, /^(Y|Northing|utmN)$/i);
  const z = indexNamed(table, /^(elev(ation)?|alt)$/i);
  const roles = { x, y, ...(z !== null && { z }) };
  const [east, north] = [x, y].map((index) => (index === null ? undefined : table.columns[index].values));
  if (!east || !north || (east.length > 1 && [east, north].every((axis) => axis.every((at) => at === axis[0])))) {
    const refusal = `${table.name} gives its readings no positions. If it is a base station's record, give it to the diurnal correction.`;
    return { ...table, roles, refusal };
  }
  const satellites = valuesNamed(table, /^sat$/i);
  if (!satellites) return { ...table, roles };
  const isLost = (row: number) => satellites[row] === 0 || (east[row] === 0 && north[row] === 0);
  const placed = { ...withWarnings(table, emptyRows(table, [east, north], isLost, 'with no GPS fix')), roles };
  return /^lon/i.test(titleOf(table, x!)) ? { ...placed, crs: 'EPSG:4326' } : withZone(placed, notes.zone);
}

/** The corrected field is all zeros until the instrument is given a base station's record. */
function withReading(table: Table): Table {
  const [raw, corrected] = [RAW, CORRECTED].map((name) => valuesNamed(table, name));
  const quality = valuesNamed(table, /^sq$/i) ?? valuesNamed(table, /^L$/);
  corrected?.forEach((value, row) => (corrected[row] = value || NaN));
  const isBad = (row: number) => raw![row] === 0 || quality?.[row] === 0;
  const dropouts = emptyRows(table, [raw, corrected], isBad, 'where the sensor had no signal');
  const count = (values?: Float64Array) => values?.filter(Number.isFinite).length ?? 0;
  const isCorrected = count(corrected) > count(raw) / 2;
  const value = indexNamed(table, isCorrected ? CORRECTED : RAW)!;
  const note = `${table.name}: ${titleOf(table, value)} already has the instrument's diurnal correction.`;
  return {
    ...withWarnings(table, dropouts, isCorrected && note),
    roles: { ...table.roles, sd: null, ...readingRole(table, /^((cor-)?nT|rawmag|cormag)\b/i, value) },
  };
}

export const GEM = logFormat(headerOf, (source, header) => {
  const notes = new Notes(source.name, header);
  // Only some rows have a VLF reading, and it has five values for each transmitter.
  const vlf = header.names.findIndex((name) => /^(slope|n\*|kHz)/i.test(name));
  const names = vlf < 0 ? header.names : header.names.slice(0, vlf);
  const clock = names.findIndex((name) => /^time$/i.test(name));
  const dated = timeReader(names, /^(date|mm\/dd\/yyyy)$/i, /^time$/i);
  const table = readLog(source, header, {
    format: 'gem',
    titles: names.map((name) => name.replace(/^(raw|cor)mag$/i, '$& (nT)')),
    timeOf: dated ?? (clock < 0 ? undefined : (cells) => notes.timeOf(cells[clock])),
    takesNote: (line, number) => notes.take(line, number),
  });
  const timed = withWarnings(
    table,
    table.meter && (dated || notes.hoursAheadOfUtc === undefined) && noTimeZoneWarning(table.name),
  );
  return withReading(withPositions(withDegreesNamed(timed), notes));
});
