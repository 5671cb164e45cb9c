// Longitudes and latitudes as signed decimal degrees, however a table spreads them over its columns.
import { axisOfName, type Column } from '../tables/column-builder';
import type { Table } from '../tables/table';
import type { Axis } from '../text/angles';
import { termsOf } from '../text/words';
import { isWithin, positionProfileOf } from './profile';
import { saysWestPositive } from './title';

const PARTS = [
  /(^|[^a-z])(m|mm|min|mins|minutes?)([^a-z]|$)|['′]$/,
  /(^|[^a-z])(s|ss|sec|secs|seconds?)([^a-z]|$)|["″]$/,
];

function isPart({ name, values }: Column, pattern: RegExp, axis: Axis): boolean {
  const isNamed =
    pattern.test(termsOf(name.replace(/[()[\]]/g, ' '))) ||
    pattern.test(name.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase());
  const isOwn = (axisOfName(name) ?? axis) === axis && !/\b(elev|height|alt|time|z|depth)/.test(termsOf(name));
  return isNamed && isOwn && values.some(Number.isFinite) && !values.some((value) => Math.abs(value) > 60);
}

/** Whole degrees, with the columns of minutes and seconds that follow them. */
function joinParts(columns: Column[], place: number, axis: Axis): number {
  let last = place;
  for (const pattern of PARTS) {
    const next = columns.at(last + 1);
    if (!next || !positionProfileOf(columns[last]).isWhole || !isPart(next, pattern, axis)) break;
    last++;
  }
  if (last === place) return last;
  const parts = columns.slice(place, last + 1).map(({ values }) => values);
  const values = parts[0].map((_, row) => {
    // The sign is on the first part that is not zero, or on "-0".
    const sign = parts.some((part) => part[row] < 0 || Object.is(part[row], -0)) ? -1 : 1;
    return sign * parts.reduce((sum, part, i) => sum + Math.abs(part[row]) / 60 ** i, 0);
  });
  columns[place] = { ...columns[place], values };
  for (let part = place + 1; part <= last; part++) columns[part] = { ...columns[part], isQualifier: true };
  return last;
}

/** The axis whose hemispheres are all that a column holds. */
function axisOfLetters(column?: Column): Axis | undefined {
  const letters = column?.labels?.names.filter(Boolean) ?? [];
  if (letters.length === 0 || column!.isQualifier) return undefined;
  if (letters.every((letter) => /^(n|s|north|south)$/i.test(letter))) return 'latitude';
  return letters.every((letter) => /^(e|w|east|west)$/i.test(letter)) ? 'longitude' : undefined;
}

function applyLetters(columns: Column[], place: number, lettersPlace: number): void {
  const { names, indices } = columns[lettersPlace].labels!;
  const signs = names.map((letter) => (letter === '' ? 0 : /^[sw]/i.test(letter) ? -1 : 1));
  // Without its letter, an angle is unknown unless all the others agree.
  const usual = new Set(signs.filter(Boolean)).size === 1 ? signs.find(Boolean)! : NaN;
  const values = columns[place].values.map((value, row) => (signs[indices[row]] || usual) * Math.abs(value));
  columns[place] = { ...columns[place], values };
  columns[lettersPlace] = { ...columns[lettersPlace], isQualifier: true };
}

/** NMEA writes 48°07.038′ as 4807.038. */
function unpackMinutes(columns: Column[], places: readonly number[], axes: readonly Axis[]): boolean {
  const sizes = places.map((place) => Math.abs(positionProfileOf(columns[place]).median));
  const limits = axes.map((axis) => (axis === 'latitude' ? 90 : 360));
  const isPacked =
    places.length === 2 &&
    sizes.some((size, i) => size > limits[i]) &&
    sizes.every((size, i) => size <= 100 * limits[i]) &&
    // Longitude and latitude may have been named the wrong way round.
    Math.max(...sizes) > 360 &&
    places.every((place) => {
      const { isVoid, isWhole } = positionProfileOf(columns[place]);
      return !isWhole && columns[place].values.every((value) => isVoid(value) || Math.abs(value) % 100 < 60);
    });
  if (!isPacked) return false;
  for (const place of places) {
    const { isVoid } = positionProfileOf(columns[place]);
    const values = columns[place].values.map((value) =>
      isVoid(value) ? NaN : Math.trunc(value / 100) + (value % 100) / 60,
    );
    columns[place] = { ...columns[place], values };
  }
  return true;
}

function reversed(column: Column): Column {
  const { isVoid } = positionProfileOf(column);
  return { ...column, values: column.values.map((value) => (isVoid(value) ? NaN : 0 - value)) };
}

/** Joins degrees, minutes and seconds, and applies the hemispheres that columns, names or the title give. */
export function withDecimalDegrees(table: Table): Table {
  const columns = [...table.columns];
  const warnings = [...table.warnings];
  const found: { place: number; axis: Axis; isLettered: boolean }[] = [];
  for (let place = 0; place < columns.length; place++) {
    const { name, isQualifier, values } = columns[place];
    if (isQualifier || !values.some(Number.isFinite)) continue;
    const isBare = name === '' && !positionProfileOf(columns[place]).isWhole;
    const axis = axisOfName(name) ?? (isBare ? axisOfLetters(columns.at(place + 1)) : undefined);
    if (!axis) continue;
    columns[place] = { ...columns[place], name: name || axis };
    const last = joinParts(columns, place, axis);
    const letters = [last + 1, place - 1].find((at) => axisOfLetters(columns[at]) === axis);
    if (letters !== undefined) applyLetters(columns, place, letters);
    found.push({ place, axis, isLettered: letters !== undefined });
  }
  const [places, axes] = [found.map(({ place }) => place), found.map(({ axis }) => axis)];
  if (unpackMinutes(columns, places, axes))
    warnings.push(`${table.name}: took the longitude and latitude as degrees and minutes, in the form ddmm.mm.`);

  for (const { place, axis, isLettered } of found) {
    const column = columns[place];
    const words = termsOf(column.name.replace(/[()[\]]/g, ' '));
    const isStated =
      axis === 'latitude' ? /\b(s|south)$/.test(words) : /\b(w|west)\b/.test(words) || saysWestPositive(table);
    // "Degrees W" also heads columns that are negative already, and "E/W" those of either sign.
    const isEither = /\b(n s|e w|d m s|deg m s)\b/.test(words);
    if (isStated && !isEither && !isLettered && positionProfileOf(column).low >= 0) {
      columns[place] = reversed(column);
      warnings.push(`${table.name}: took ${column.name} as degrees ${axis === 'latitude' ? 'south' : 'west'}.`);
    }
  }
  return { ...table, columns, warnings };
}

/** Files on a national datum often leave out the sign that all of its country has. */
export function withHemisphereOf(table: Table, crs: string): Table {
  const isAmerican = /\bNAD ?(27|83)\b(?!\(MA11)/.test(crs);
  const isAustralasian = /\b(GDA|AGD|NZGD)\d/.test(crs);
  const lacksSign = (column: Column) => {
    const { low, high } = positionProfileOf(column);
    const axis = axisOfName(column.name);
    if (column.isQualifier || !(low >= 0)) return false;
    return axis === 'longitude' ? isAmerican && isWithin(high, 45, 170) : axis && isAustralasian && high <= 60;
  };
  const unsigned = table.columns.filter(lacksSign);
  const remark = ({ name }: Column) =>
    `${table.name}: took ${name} as degrees ${isAmerican ? 'west' : 'south'}, where ${crs} is used.`;
  return {
    ...table,
    columns: table.columns.map((column) => (unsigned.includes(column) ? reversed(column) : column)),
    warnings: [...table.warnings, ...unsigned.map(remark)],
  };
}
