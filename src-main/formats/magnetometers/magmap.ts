// The table that Geometrics' MagMap exports for a G-857, G-858 or G-859.
import { statedCrs } from '../crs/stated-crs';
import { titleOf, withWarnings, type Table } from '../tables/table';
import {
  emptyRows,
  findHeader,
  indexNamed,
  logFormat,
  noTimeZoneWarning,
  readingRole,
  readLog,
  timeReader,
} from './log';

const SENSOR = /^((TOP|BOTTOM|LEFT|RIGHT|FRONT|REAR)_RDG|READING(_\d)?)/i;
const GRADIENT = /^(VRT|HRZ)_GRAD$/i;

/** Any table may have a READING, so that name needs MagMap's others beside it. */
const headerOf = (text: string) =>
  findHeader(text, [/^(TOP|BOTTOM|LEFT|RIGHT|FRONT|REAR)_RDG$/i]) ??
  findHeader(text, [/^READING(_\d)?$/, /^TIME$/, /^DATE$/, /^LINE$/, /^MARK$/]);

/** Takes the first sensor, or of a vertical pair the upper, which is the farther from near-surface noise. */
export function withSensors(given: Table): Table {
  const { name, columns } = given;
  const isLower = (index: number) => Number(/^BOTTOM/i.test(columns[index].name));
  const sensors = [...columns.keys()]
    .filter((index) => new RegExp(`${SENSOR.source} `, 'i').test(columns[index].name))
    .sort((a, b) => isLower(a) - isLower(b));
  // A sensor that has lost the signal, or is not there, writes 0.
  const dropouts = sensors.map((index) => {
    const { values } = columns[index];
    return emptyRows(given, [values], (row) => values[row] === 0, 'where the sensor had no signal');
  });
  const [value = sensors[0], ...others] = sensors.filter((index) => columns[index].values.some(Number.isFinite));
  const alternatives = others.map((index) => titleOf(given, index)).join(' or ');
  const table = withWarnings(
    given,
    dropouts[sensors.indexOf(value)],
    alternatives !== '' &&
      `${name}: the reading is ${titleOf(given, value)}, unless ${alternatives} is chosen (--channel).`,
    given.meter && noTimeZoneWarning(name),
  );
  return { ...table, roles: { ...given.roles, sd: null, ...readingRole(table, /_(RDG|GRAD)|^READING/i, value) } };
}

export const MAGMAP = logFormat(headerOf, (source, header) => {
  const isSensor = (name: string) => SENSOR.exec(name)?.[0] === name.replace(/_RAW$/i, '');
  const table = readLog(source, header, {
    format: 'geometrics-magmap',
    titles: header.names.map((name) => name + (isSensor(name) ? ' (nT)' : GRADIENT.test(name) ? ' (nT/m)' : '')),
    timeOf: timeReader(header.names, /^DATE$/i, /^TIME$/i),
  });
  const line = indexNamed(table, /^LINE$/i);
  const crs = statedCrs(source.text.split('\n', header.number).join('\n'));
  return withSensors({ ...table, crs, roles: line === null ? {} : { line } });
});
