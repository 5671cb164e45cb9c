// Geometrics' MagArrow, as Survey Manager exports it.
import { withWarnings } from '../tables/table';
import { fillBetweenFixes, holdEnds } from './fixes';
import { emptyRows, findHeader, indexNamed, logFormat, readingRole, readLog, timeReader, valuesNamed } from './log';

const FIELD = /^Mag(Average|[12]Data)?(?= \(nT\)$|$)/i;
const OWN = /^Mag(Average|[12])?(Data|Valid|Deadzone)?( \(nT\))?$|^MagneticVariation$/i;
const [LATITUDE, LONGITUDE, ALTITUDE] = [/^Latitude$/i, /^Longitude$/i, /^Altitude$/i];

const headerOf = (text: string) => findHeader(text, [/^(Counter|Mag\w*Valid)$/i, LATITUDE, LONGITUDE, FIELD]);

export const MAGARROW = logFormat(headerOf, (source, header) => {
  // NMEA sentences hold commas, and some releases do not quote them.
  const sentences = header.names.findIndex((name) => /Sentence$/i.test(name));
  const isAddedTo = !/^(Event|Rmc|Gga)/i.test(header.names.at(-1)!);
  const names = sentences < 0 || isAddedTo ? header.names : header.names.slice(0, sentences);
  const table = readLog(source, header, {
    format: 'geometrics-magarrow',
    titles: names.map((name) => name.replace(new RegExp(`${FIELD.source}$`, 'i'), '$& (nT)')),
    timeOf: timeReader(names, /^Date$/i, /^Time$/i),
  });

  const value = indexNamed(table, /^MagAverage /i, /^Mag /i, FIELD)!;
  const dropouts = table.columns.map(({ name, values }, index) => {
    const sensor = FIELD.exec(name)?.[0].replace(/Data$/i, '');
    const valid = sensor && valuesNamed(table, new RegExp(`^${sensor}Valid$`, 'i'));
    const warning = valid && emptyRows(table, [values], (row) => valid[row] === 0, 'that the sensor marks as invalid');
    return index === value && (warning || undefined);
  });
  const [latitude, longitude, altitude] = [LATITUDE, LONGITUDE, ALTITUDE].map((name) => valuesNamed(table, name));
  const isLost = (row: number) => latitude![row] === 0 && longitude![row] === 0;
  const lost = emptyRows(table, [latitude, longitude, altitude], isLost, 'with no GPS fix');
  // Only the rows with a fix of their own have an altitude.
  if (altitude && table.meter) {
    fillBetweenFixes(altitude, table.meter.time);
    holdEnds(altitude, table.meter.time);
  }
  const [x, y, z] = [LONGITUDE, LATITUDE, ALTITUDE].map((name) => indexNamed(table, name));
  return {
    ...withWarnings(table, ...dropouts, lost),
    roles: { x, y, ...(z !== null && { z }), sd: null, ...readingRole(table, OWN, value) },
    crs: 'EPSG:4326',
  };
});
