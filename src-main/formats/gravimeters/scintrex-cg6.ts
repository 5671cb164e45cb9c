import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import type { Format } from '../format';
import { errorAt, quoted, type SourceText } from '../source';
import type { Table } from '../tables/table';
import { forEachLine } from '../text/lines';
import { parseNumber } from '../text/numbers';
import { DumpBuilder } from './scintrex';

const COLUMN_HEADER = /^\/\s*Station\s+Date\s+Time\s+CorrGrav\b/m;
const FLAGS_TITLE = /^Corrections\[(.*)\]$/;
const POSITION = { Lat: 'latitude', Lon: 'longitude', Elev: 'elevation' };

const cellsOf = (content: string) => content.split(content.includes('\t') ? '\t' : /\s+/).map((cell) => cell.trim());

function readRows({ name, text }: SourceText) {
  let titles: string[] | undefined;
  const rows: { line: number; cells: string[] }[] = [];
  forEachLine(text, (record, line) => {
    if (COLUMN_HEADER.test(record)) {
      const named = cellsOf(record.slice(1).trim());
      if (String(named) !== String((titles ??= named)))
        throw errorAt(name, line, 'the columns change here. Split the file.');
    }
    if (record.startsWith('/') || record.trim() === '') return;
    if (!titles) throw errorAt(name, line, 'this row comes before the names of the columns.');
    const cells = cellsOf(record.trimEnd());
    if (cells.length !== titles.length)
      throw errorAt(name, line, `this row has ${counted(cells.length, 'value')}, and the header has ${titles.length}.`);
    rows.push({ line, cells });
  });
  if (!titles || rows.length === 0) throw new InputError(`${name} holds no readings.`);
  return { titles, rows };
}

/** A CG-6 survey file, whose clock is UTC. */
function readCg6(source: SourceText): Table {
  const { name } = source;
  const { titles, rows } = readRows(source);
  const flagsIndex = titles.findIndex((title) => FLAGS_TITLE.test(title));
  if (flagsIndex < 0) throw new InputError(`${name} has no Corrections column to say what the meter has applied.`);
  const flagNames = FLAGS_TITLE.exec(titles[flagsIndex])![1].replace('temp', 'temperature').split('-');

  // The user's position is the surveyed one, unless it was typed in once and left.
  const numbersIn = (title: string) => rows.map(({ cells }) => parseNumber(cells[titles.indexOf(title)] ?? ''));
  const isUserFixed = ['LatUser', 'LonUser'].every((title) => new Set(numbersIn(title)).size === 1);
  const origin = isUserFixed && numbersIn('LatGPS').every(Number.isFinite) ? 'GPS' : 'User';
  const renamed = new Map(Object.entries(POSITION).map(([prefix, title]) => [prefix + origin, title]));
  for (const title of ['CorrGrav', 'StdDev', 'StdErr']) renamed.set(title, `${title} (mGal)`);
  const notes = [`${name}: positions are from Lat${origin}, Lon${origin} and Elev${origin}.`];
  if (origin === 'GPS') notes.push(`${name}: heights from the meter's own GPS are too rough for a Bouguer anomaly.`);
  else if (isUserFixed && new Set(rows.map(({ cells }) => cells[0])).size > 1)
    notes.push(`${name} gives every station the same position.`);

  const dump = new DumpBuilder(
    name,
    titles.map((title) => renamed.get(title) ?? title),
  );
  const [latitudes, longitudes] = ['LatUser', 'LonUser'].map(numbersIn);
  for (const [row, { line, cells }] of rows.entries()) {
    const flags = cells[flagsIndex];
    if (flags.length !== flagNames.length || /[^01]/.test(flags))
      throw errorAt(name, line, `${quoted(flags)} is not a 0 or 1 for each of ${flagNames.length} corrections.`);
    dump.add(line, {
      cells,
      date: cells[1],
      time: cells[2],
      hoursBehindUtc: 0,
      corrections: flagNames.filter((correction, i) => flags[i] === '1' && correction !== 'na'),
      tide: parseNumber(cells[titles.indexOf('TideCorr')] ?? ''),
      latitude: latitudes[row],
      longitude: longitudes[row],
    });
  }
  const position = { x: 'longitude', y: 'latitude', z: 'elevation' };
  const roles = { ...position, value: 'CorrGrav (mGal)', sd: 'StdDev (mGal)', line: 'Line', station: 'Station' };
  return dump.finish('scintrex-cg6', roles, notes);
}

export const SCINTREX_CG6: Format<'table'> = {
  holds: 'table',
  recognize: ({ head }) => /^\/\s*CG-6 Survey/m.test(head) || COLUMN_HEADER.test(head),
  read: readCg6,
};
