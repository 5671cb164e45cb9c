// Longitudes and latitudes as signed decimal degrees, however a table spreads them over its columns.
import { axisOfName, meaningOfO, type Column } from '../tables/column-builder';
import type { Table } from '../tables/table';
import type { Axis } from '../text/angles';
import { termsOf } from '../text/words';
import { converted, isWithin, positionProfileOf, sharedRows } from './profile';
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
function joinParts(columns: Column[], index: number, axis: Axis): number {
  let last = index;
  for (const pattern of PARTS) {
    const next = columns.at(last + 1);
    if (!next || !positionProfileOf(columns[last]).isWhole || !isPart(next, pattern, axis)) break;
    last++;
  }
  if (last === index) return last;
  const parts = columns.slice(index, last + 1).map(({ values }) => values);
  const values = parts[0].map((_, row) => {
    // The sign is on the first part that is not zero, or on "-0".
    const sign = parts.some((part) => part[row] < 0 || Object.is(part[row], -0)) ? -1 : 1;
    return sign * parts.reduce((sum, part, i) => sum + Math.abs(part[row]) / 60 ** i, 0);
  });
  columns[index] = { ...columns[index], values };
  for (let part = index + 1; part <= last; part++) columns[part] = { ...columns[part], isQualifier: true };
  return last;
}

/** The axis whose hemispheres are all that a column holds. */
function axisOfLetters(column?: Column): Axis | undefined {
  const letters = column?.labels?.names.filter(Boolean).map(termsOf) ?? [];
  if (letters.length === 0 || column!.isQualifier) return undefined;
  if (letters.every((letter) => /^(n|s|north|south)$/i.test(letter))) return 'latitude';
  return letters.every((letter) => /^(e|w|o|east|west)$/i.test(letter)) ? 'longitude' : undefined;
}

function applyLetters(columns: Column[], index: number, lettersIndex: number, letterO?: string): void {
  const { names, indices } = columns[lettersIndex].labels!;
  const letters = names.map((name) => termsOf(name).replace(/^o$/, letterO ?? 'o'));
  const signs = letters.map((letter) => (letter === '' ? 0 : /^[sw]/i.test(letter) ? -1 : 1));
  // Without its letter, an angle is unknown unless all the others agree.
  const usual = new Set(signs.filter(Boolean)).size === 1 ? signs.find(Boolean)! : NaN;
  const values = columns[index].values.map((value, row) => (signs[indices[row]] || usual) * Math.abs(value));
  columns[index] = { ...columns[index], values };
  columns[lettersIndex] = { ...columns[lettersIndex], isQualifier: true };
}

/** Degrees, minutes and seconds run into one number, in which one degree is `degree`. */
const PACKINGS = [
  // NMEA writes 48°07.038′ as 4807.038.
  { form: 'ddmm.mm', label: /\bd+mm\.m/i, degree: 100, hasSeconds: false },
  { form: 'ddmmss', label: /\bd+mmss/i, degree: 1e4, hasSeconds: true },
  { form: 'dd.mmss', label: /\bd+\.mmss/i, degree: 1, hasSeconds: true },
  { form: 'dd.mm', label: /\bd+\.mm+\b(?!\.y)/i, degree: 1, hasSeconds: false },
] as const;
type Packing = (typeof PACKINGS)[number];

function partsOf(value: number, { degree, hasSeconds }: Packing): [number, number, number] {
  const digits = Number(((Math.abs(value) / degree) * 1e4).toFixed(6));
  const [degrees, rest] = [Math.floor(digits / 1e4), digits % 1e4];
  return hasSeconds ? [degrees, Math.floor(rest / 100), rest % 100] : [degrees, rest / 100, 0];
}

/** As the names or the title say, or else as the digits show: minutes and seconds never reach 60. */
function packingOf(angles: readonly Column[], title = ''): Packing | undefined {
  const labels = `${angles.map(({ name }) => name.replaceAll('_', ' '))} ${title.match(/^.*\blat.*$/im) ?? ''}`;
  const values = sharedRows(angles, positionProfileOf).flat();
  const size = Math.max(...angles.map((column) => Math.abs(positionProfileOf(column).median)));
  return PACKINGS.find((packing) => {
    const parts = values.map((value) => partsOf(value, packing));
    if (!parts.every(([degrees, minutes, seconds]) => degrees <= 360 && minutes < 60 && seconds < 60)) return false;
    if (packing.label.test(labels)) return true;
    if (packing.degree > 1)
      return size > 3.6 * packing.degree && (packing.hasSeconds || !values.every(Number.isInteger));
    // Thirty different seconds would all fall below 60 by chance in one file of millions.
    const seconds = new Set(parts.map((part) => Math.floor(part[2])));
    return packing.hasSeconds && seconds.size >= 30 && angles.every((one) => positionProfileOf(one).spread > 0.02);
  });
}

function unpacked(column: Column, packing: Packing): Column {
  const inDegrees = (value: number) => partsOf(value, packing).reduce((sum, part, i) => sum + part / 60 ** i, 0);
  return converted(column, (value) => Math.sign(value) * inDegrees(value), positionProfileOf);
}

const reversed = (column: Column) => converted(column, (value) => 0 - value, positionProfileOf);

/** Joins degrees, minutes and seconds, and applies the hemispheres that columns, names or the title give. */
export function withDecimalDegrees(table: Table): Table {
  const columns = [...table.columns];
  const warnings = [...table.warnings];
  const letterO = meaningOfO(columns.map(({ name }) => name));
  let { refusal } = table;
  const found: { index: number; axis: Axis; isLettered: boolean }[] = [];
  for (let index = 0; index < columns.length; index++) {
    const { name, isQualifier, values } = columns[index];
    if (isQualifier || !values.some(Number.isFinite)) continue;
    const isBare = name === '' && !positionProfileOf(columns[index]).isWhole;
    const axis = axisOfName(name) ?? (isBare ? axisOfLetters(columns.at(index + 1)) : undefined);
    if (!axis) continue;
    columns[index] = { ...columns[index], name: name || axis };
    const last = joinParts(columns, index, axis);
    const letters = [last + 1, index - 1].find((at) => axisOfLetters(columns[at]) === axis);
    if (letters !== undefined) applyLetters(columns, index, letters, letterO);
    const hasO = /[\s_([°]O\W?$/.test(name) || columns[letters ?? -1]?.labels?.names.includes('O');
    if (axis === 'longitude' && hasO && !letterO)
      refusal = `${table.name}: the O of ${name} could mean west or east. Write W or E in its place.`;
    found.push({ index, axis, isLettered: letters !== undefined });
  }
  const angles = found.map(({ index }) => columns[index]);
  const packing = angles.length === 2 && packingOf(angles, table.title);
  if (packing) {
    for (const { index } of found) columns[index] = unpacked(columns[index], packing);
    const parts = packing.hasSeconds ? 'degrees, minutes and seconds' : 'degrees and minutes';
    warnings.push(`${table.name}: took the longitude and latitude as ${parts}, in the form ${packing.form}.`);
  }

  for (const { index, axis, isLettered } of found) {
    const column = columns[index];
    const words = termsOf(column.name.replace(/[()[\]]/g, ' ')).replace(/ o$/, letterO === 'W' ? ' w' : '');
    const isStated =
      axis === 'latitude' ? /\b(s|south)$/.test(words) : /\b(w|west)\b/.test(words) || saysWestPositive(table);
    // "Degrees W" also heads columns that are negative already, and "E/W" those of either sign.
    const isEither = /\b(n s|north south|e w|east west|d m s|deg m s)\b/.test(words);
    if (isStated && !isEither && !isLettered && positionProfileOf(column).low >= 0) {
      columns[index] = reversed(column);
      warnings.push(`${table.name}: took ${column.name} as degrees ${axis === 'latitude' ? 'south' : 'west'}.`);
    }
  }
  return { ...table, columns, warnings, refusal };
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
