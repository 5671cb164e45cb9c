// A G-858's or G-859's memory as text: readings, marks and serial input, each with the console's time, newest first.
import { InputError } from '#engine/base/input-error';
import { medianOf } from '#engine/base/statistics';
import type { Candidate, Format } from '../format';
import { errorAt, quoted, type SourceText } from '../source';
import { TableBuilder, withWarnings, type Table } from '../tables/table';
import { forEachLine } from '../text/lines';
import { parseNumber } from '../text/numbers';
import { fillBetweenFixes } from './fixes';
import { instantOf } from './log';
import { withSensors } from './magmap';

interface Event {
  readonly line: number;
  readonly time: number;
  /** Of each sensor, in nT. */
  readonly fields?: readonly number[];
  /** A mark's x and y. */
  readonly mark?: readonly number[];
  readonly traverse?: string;
  readonly status?: string;
  /** Longitude, latitude and altitude. */
  readonly fix?: readonly number[];
}

const [READING, MARK] = ['0', '3'];
/** A mark's status at the start of a line, along it and at its end. Others, such as a pause, are at no known place. */
const [START, ALONG, END] = ['36', '4', '5'];
const STAMP = /\s(\d\d?:\d\d:\d\d(?:\.\d+)?)\s+(\d\d?\/\d\d?\/\d{2,4})(?=\s|$)/;
const FIRST_READING = /^ *0(?:[ \t]+\d+\.\d+){1,2}[ \t]+\d\d?:\d\d:\d\d\S*[ \t]+\d\d?\/\d\d?\/\d+[ \t]+\d+[ \t]*$/m;
const GGA = /\$G[A-Z]GGA,[\d.]*,(\d{4}\.\d+),([NS]),(\d{5}\.\d+),([EW]),[1-9],[^,]*,[^,]*,([-\d.]*)/;

function isGeometricsStn({ head }: Candidate): boolean {
  return (
    FIRST_READING.test(head) && /^ *(99[ \t]+\d+[ \t]+\d+[ \t]*$|3([ \t]+\S+){7}[ \t]+(36|4|5)[ \t]*$)/m.test(head)
  );
}

/** NMEA writes dddmm.mmmm. */
function degreesOf(text: string, hemisphere: string): number {
  const degrees = Math.floor(Number(text) / 100);
  return ('SW'.includes(hemisphere) ? -1 : 1) * (degrees + (Number(text) - 100 * degrees) / 60);
}

function eventOf(name: string, record: string, line: number): Event | undefined {
  const [type] = record.trim().split(/\s/, 1);
  const gga = GGA.exec(record);
  if (type !== READING && type !== MARK && !gga) return undefined;
  const stamp = STAMP.exec(record);
  const time = instantOf(stamp?.[2], stamp?.[1]);
  const damaged = () => errorAt(name, line, `${quoted(record)} is not a whole record. The file may be damaged.`);
  if (!stamp || Number.isNaN(time)) throw damaged();
  if (gga) return { line, time, fix: [degreesOf(gga[3], gga[4]), degreesOf(gga[1], gga[2]), parseNumber(gga[5])] };
  const [before, after] = [record.slice(0, stamp.index), record.slice(stamp.index + stamp[0].length)].map((part) =>
    part.trim().split(/\s+/),
  );
  const numbers = before.slice(1).map((word) => parseNumber(word));
  const isWhole = type === MARK ? numbers.length === 2 && after.length === 4 : [1, 2].includes(numbers.length);
  if (!isWhole || numbers.some(Number.isNaN)) throw damaged();
  return type === MARK
    ? { line, time, mark: numbers, traverse: after[1], status: after[3] }
    : { line, time, fields: numbers };
}

/** Oldest first. */
function eventsOf({ name, text }: SourceText): Event[] {
  const all: Event[] = [];
  forEachLine(text, (record, line) => {
    const event = eventOf(name, record, line);
    if (event) all.push(event);
  });
  if (all.length > 0 && all[0].time > all.at(-1)!.time) all.reverse();
  const first = all.find(({ mark }) => mark);
  return all.filter((event) => !event.status || event === first || [START, ALONG, END].includes(event.status));
}

/** Each event's x and y, taking a steady pace from one mark of a line to the next. */
function alongMarks(events: readonly Event[]): Float64Array[] {
  const times = events.filter(({ fields }) => fields).map(({ time }) => time);
  const cycle = medianOf(Float64Array.from(times.slice(1), (time, i) => time - times[i])) || Infinity;
  // The time spent walking: a wait of more than two cycles is a pause.
  const walked = new Float64Array(events.length);
  for (let i = 1; i < events.length; i++)
    walked[i] = walked[i - 1] + Math.min(Math.max(0, events[i].time - events[i - 1].time), 2 * cycle);
  const marks = [...events.keys()].filter((i) => events[i].mark);
  return [0, 1].map((axis) => {
    const values = Float64Array.from(events, ({ mark }) => mark?.[axis] ?? NaN);
    marks.slice(1).forEach((to, i) => {
      const from = marks[i];
      if (events[from].status !== END && events[to].status !== START)
        fillBetweenFixes(values.subarray(from, to + 1), walked.subarray(from, to + 1), Infinity);
    });
    return values;
  });
}

function alongFixes(events: readonly Event[]): Float64Array[] {
  const times = events.map(({ time }) => time);
  return [0, 1, 2].map((axis) => {
    const values = Float64Array.from(events, ({ fix }) => fix?.[axis] ?? NaN);
    fillBetweenFixes(values, times);
    return values;
  });
}

function readGeometricsStn(source: SourceText): Table {
  const { name } = source;
  const events = eventsOf(source);
  const readings = events.filter(({ fields }) => fields);
  if (readings.length === 0) throw new InputError(`${name} holds no readings.`);
  const hasGps = events.some(({ fix }) => fix);
  const position = hasGps ? alongFixes(events) : alongMarks(events);
  const sensors = readings[0].fields!.map((_, i) => `READING_${i + 1} (nT)`);
  const axes = hasGps ? ['Longitude', 'Latitude', 'Altitude'] : ['X', 'Y'];
  const builder = new TableBuilder([...axes, ...sensors, 'LINE'], '.', name, false);
  let label = '';
  events.forEach(({ line, fields, traverse }, i) => {
    label = traverse ?? label;
    if (!fields) return;
    if (fields.length !== sensors.length) throw errorAt(name, line, 'the number of sensors changes here.');
    const place = position.map((values) => String(Number(values[i].toFixed(hasGps ? 8 : 3))));
    builder.addRow(line, [...place, ...fields.map(String), label]);
  });

  const isPlaced = events.some(({ fields }, i) => fields && !Number.isNaN(position[0][i]));
  const table = withWarnings(
    builder.finish(name, 'geometrics-stn'),
    isPlaced && !hasGps && `${name}: the readings are spaced evenly between the marks, on the survey's own grid.`,
  );
  return withSensors({
    ...table,
    roles: { x: 0, y: 1, z: hasGps ? 2 : null, line: axes.length + sensors.length },
    crs: hasGps ? 'EPSG:4326' : undefined,
    meter: { time: Float64Array.from(readings, ({ time }) => time) },
    refusal: isPlaced
      ? undefined
      : `${name} has no marks or GPS fixes around its readings. If it is a base station's record, give it to the diurnal correction.`,
  });
}

export const GEOMETRICS_STN: Format<'table'> = { holds: 'table', recognize: isGeometricsStn, read: readGeometricsStn };
