import { InputError } from '../../native-workers/input-error';
import {
  COLUMN_ROLES,
  type ColumnRole,
  type PositionUnit,
  type ResolvedChoices,
  type TableChoices,
} from '../api/imports';
import { doubtOf, isGeographic, isOtherField, wordsOf } from './roles';
import { quoted } from './source';
import type { Column, Table } from './table';
import { gravityUnitIn, lengthUnitIn } from './units';

export const titleOf = ({ columns }: Table, place: number) => columns[place].name || `column ${place + 1}`;

export const listTitles = (table: Table) =>
  table.columns
    .slice(0, 30)
    .map((_, place) => titleOf(table, place))
    .join(', ');

function placeOf(table: Table, wanted: string | number): number {
  const same = (a: string, b: string) => a.trim().toLowerCase() === b.trim().toLowerCase();
  const text = String(wanted);
  let place = typeof wanted === 'number' ? -1 : table.columns.findIndex(({ name }) => same(name, text));
  if (place < 0 && /^\d+$/.test(text) && Number(text) <= table.columns.length) place = Number(text) - 1;
  if (place < 0) place = table.columns.findIndex(({ name }) => name !== '' && wordsOf(name) === wordsOf(text));
  if (place < 0)
    throw new InputError(`${table.name} has no column ${quoted(text)}. Its columns are ${listTitles(table)}.`);
  return place;
}

export const hasNoHeader = ({ columns, roles }: Table) =>
  columns.every(({ name }, place) => name === '' || place === roles?.line);

const holdsNumbers = ({ values }: Column) => values.some((value) => !Number.isNaN(value));
const countsRows = ({ values }: Column) => values.length > 2 && values.every((value, i) => value === values[0] + i);
const isLabel = ({ name }: Column) =>
  /\b(id|station|stn|line|fid|fiducial|index|no|number|name|date|time|point|unnamed)\b/.test(wordsOf(name));

/** Each role's column, counted from 0. */
function detectColumns(table: Table, chosen: Partial<Record<ColumnRole, number | null>>, warnings: string[]) {
  const { columns } = table;
  const found = { ...table.roles, ...chosen };
  const free = () => [...columns.keys()].filter((place) => !Object.values(found).includes(place));

  if (hasNoHeader(table)) {
    const numeric = free().filter((place) => holdsNumbers(columns[place]));
    const open = COLUMN_ROLES.slice(0, 5).filter((role) => found[role] === undefined);
    // A first column of station numbers is known by its counting up.
    if (numeric.length > 4 && open.includes('x') && countsRows(columns[numeric[0]])) numeric.shift();
    if (numeric.length <= open.length) open.forEach((role, i) => (found[role] = numeric[i] ?? null));
    // Geosoft's files start with the position, whatever follows.
    else if (table.format.includes('xyz')) [found.x, found.y] = [found.x ?? numeric[0], found.y ?? numeric[1]];
    const guessed = open.filter((role) => typeof found[role] === 'number');
    if (guessed.length > 0)
      warnings.push(
        `${table.name} has no header. Took ${guessed.map((role) => `column ${found[role]! + 1} as ${role}`).join(', ')}.`,
      );
    return found;
  }

  for (const role of ['sd', 'line', 'station', 'x', 'y', 'z', 'value'] as const) {
    if (found[role] !== undefined) continue;
    const doubt = (place: number) => doubtOf(role, columns[place].name);
    const [best, ...others] = free()
      .filter((place) => doubt(place) < Infinity)

      // Files list readings from the raw to the finished.
      .sort((a, b) => doubt(a) - doubt(b) || (role === 'value' ? b - a : a - b));
    if (best === undefined) continue;
    found[role] = best;
    const rivals = others.filter((place) => role === 'value' || doubt(place) === doubt(best)).slice(0, 5);
    if (rivals.length > 0) {
      warnings.push(
        `${table.name}: took ${titleOf(table, best)} as ${role === 'value' ? 'the reading' : role}, and not ${rivals.map((place) => titleOf(table, place)).join(' or ')}.`,
      );
    }
  }
  const unnamed = free().filter(
    (place) =>
      holdsNumbers(columns[place]) &&
      columns[place].name !== '' &&
      !isLabel(columns[place]) &&
      !isGeographic(columns[place].name),
  );
  const inMgal = unnamed.filter((place) => gravityUnitIn(columns[place].name));
  const [only, second] = inMgal.length > 0 ? inMgal : unnamed;
  if (
    found.value === undefined &&
    found.x !== undefined &&
    found.y !== undefined &&
    only !== undefined &&
    second === undefined
  ) {
    found.value = only;
    if (inMgal.length === 0 && !isOtherField(columns[only].name))
      warnings.push(`${table.name}: took ${titleOf(table, only)} as the reading.`);
  }
  return found;
}

/** A column of absolute gravity betrays the unit of a table that states none. */
function unitOfAbsoluteGravity({ name, columns }: Table, warnings: string[]): 'um/s2' | undefined {
  const absolute = columns.find((column) => /grav/i.test(column.name) && Math.abs(column.values[0] - 9.8e6) < 4e4);
  if (absolute) warnings.push(`${name}: took the readings to be in µm/s², as ${absolute.name} is.`);
  return absolute && 'um/s2';
}

/** Fills in the choices that the user left open. A guess that could be wrong adds a warning. */
export function resolveChoices(
  table: Table,
  choices: TableChoices,
  warnings: string[],
  unitOfCrs?: PositionUnit,
): ResolvedChoices {
  const chosen = Object.entries(choices.columns ?? {}).filter(([, wanted]) => wanted !== undefined);
  const places = detectColumns(
    table,
    Object.fromEntries(chosen.map(([role, wanted]) => [role, wanted === null ? null : placeOf(table, wanted)])),
    warnings,
  );
  const nameOf = (role: ColumnRole) => table.columns[places[role] ?? -1]?.name ?? '';
  const lengthUnit =
    choices.lengthUnit ??
    (isGeographic(nameOf('x')) ? 'deg' : (lengthUnitIn(nameOf('x')) ?? lengthUnitIn(nameOf('y')) ?? unitOfCrs ?? 'm'));
  const numbers = COLUMN_ROLES.map((role) => [role, typeof places[role] === 'number' ? places[role] + 1 : null]);
  return {
    columns: Object.fromEntries(numbers) as ResolvedChoices['columns'],
    lengthUnit,
    heightUnit:
      choices.heightUnit ??
      lengthUnitIn(nameOf('z')) ??
      (lengthUnit === 'km' || lengthUnit === 'deg' ? 'm' : lengthUnit),
    gravityUnit:
      choices.gravityUnit ?? gravityUnitIn(nameOf('value')) ?? unitOfAbsoluteGravity(table, warnings) ?? 'mGal',
    positiveUp: choices.positiveUp ?? false,
    crs: choices.crs === undefined ? (table.crs ?? null) : choices.crs,
    toCrs: choices.toCrs ?? null,
    mineGrid: choices.mineGrid ?? null,
    heightDatum: choices.heightDatum ?? null,
    heightOffset: choices.heightOffset ?? 0,
  };
}
