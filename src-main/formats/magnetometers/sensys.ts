// SENSYS's MagDrone R3 and R4, which carry three-axis fluxgates: the raw CSV, and the ASC file of the DataTool.
import { withColumns, withWarnings, type Table } from '../tables/table';
import { fillBetweenFixes } from './fixes';
import { emptyRows, findHeader, indexNamed, logFormat, readingRole, readLog, timeReader, valuesNamed } from './log';

const TIMESTAMP = /^Timestamp ?\[ms\]$/i;
const TOTAL = /^Total[ _]?field([ _]?anomaly)? ?([[(]|$)/i;
const OWN = /^(B\d[xyz]?|Mag.?[XYZ]|Total[ _]?field([ _]?anomaly)?) ?([[(]|$)/i;
const [LATITUDE, LONGITUDE, ALTITUDE] = [/^Latitude\b/i, /^Longitude\b/i, /^Altitude\b/i];

const headerOf = (text: string) =>
  findHeader(text, [TIMESTAMP, LATITUDE, LONGITUDE, new RegExp(`${TOTAL.source}|^B1x\\b`, 'i')]);

/** Adds each sensor's |B|, and their mean, which is the field at the antenna in the middle of the bar. */
function withTotals(table: Table): Table {
  const totals = [1, 2, 3, 4, 5].flatMap((sensor) => {
    const [x, y, z] = [...'xyz'].map((axis) => valuesNamed(table, new RegExp(`^B${sensor}${axis}\\b`, 'i')));
    const values = x && y && z && x.map((_, row) => Math.hypot(x[row], y[row], z[row]) || NaN);
    return values?.some(Number.isFinite) ? [{ name: `B${sensor} (nT)`, values }] : [];
  });
  const mean = Float64Array.from(
    table.lines,
    (_, row) => totals.reduce((sum, { values }) => sum + values[row], 0) / totals.length,
  );
  const added = [...totals, { name: 'Total field (nT)', values: mean }];
  const warning = `${table.name}: the total field is that of the raw fluxgates, so it varies with heading.`;
  return withColumns(withWarnings(table, warning), added, (field) => field.toFixed(2));
}

export const SENSYS = logFormat(headerOf, (source, header) => {
  const log = readLog(source, header, {
    format: 'sensys-magdrone',
    titles: header.names,
    timeOf: timeReader(header.names, /^GPSDate\b/i, /^GPSTime ?\[hh/i),
  });
  const table = indexNamed(log, TOTAL) === null ? withTotals(log) : log;

  // Between fixes the position is written as zeros.
  const position = [LONGITUDE, LATITUDE, ALTITUDE].map((name) => valuesNamed(table, name));
  emptyRows(table, position, (row) => position[0]![row] === 0 && position[1]![row] === 0, '');
  for (const values of position) if (values) fillBetweenFixes(values, valuesNamed(table, TIMESTAMP)!);

  const [x, y, z, line] = [LONGITUDE, LATITUDE, ALTITUDE, /^Track ?ID$/i].map((name) => indexNamed(table, name));
  const reading = readingRole(table, OWN, indexNamed(table, TOTAL));
  return { ...table, roles: { x, y, z, sd: null, ...(line !== null && { line }), ...reading }, crs: 'EPSG:4326' };
});
