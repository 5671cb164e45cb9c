import {
  COLUMN_ROLES,
  type ColumnRole,
  type PositionUnit,
  type ResolvedChoices,
  type TableChoices,
} from '../api/imports';
import { componentNamed, gradientNamed } from './component-names';
import { columnsOf, resolveMeasures, type Places } from './measures';
import { doubtOf, isGeographic, wordsOf } from './roles';
import { placeOf, titleOf, type Column, type Table } from './table';
import { gravityUnitIn, lengthUnitIn } from './units';

export const hasNoHeader = ({ columns, roles }: Table) =>
  columns.every(({ name }, place) => name === '' || place === roles?.line);

const holdsNumbers = ({ values }: Column) => values.some((value) => !Number.isNaN(value));
const countsRows = ({ values }: Column) => values.length > 2 && values.every((value, i) => value === values[0] + i);
const isLabel = ({ name }: Column) =>
  /\b(id|station|stn|line|fid|fiducial|index|no|number|name|date|time|point|unnamed)\b/.test(wordsOf(name));

/** Each role's column, counted from 0. */
function detectColumns(table: Table, chosen: Places, warnings: string[]) {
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

  // An altimeter and the ground make the elevation between them, and neither is it.
  const named = (role: ColumnRole) => free().filter((place) => doubtOf(role, columns[place].name) < Infinity);
  const parts =
    named('altimeter').length > 0 && named('ground').length > 0 ? [...named('altimeter'), ...named('ground')] : [];
  for (const role of ['sd', 'line', 'station', 'x', 'y', 'z', 'value', 'altimeter', 'ground', 'base'] as const) {
    if (found[role] !== undefined) continue;
    if (role === 'base' && componentNamed(columns[found.value ?? -1]?.name ?? '')?.component !== 'tmi') continue;
    const doubt = (place: number) => doubtOf(role, columns[place].name);
    // A height above the ground is an elevation only in a file that has no other.
    const lateness = (place: number) => Number(role === 'z' && doubtOf('altimeter', columns[place].name) < Infinity);
    const [best, ...others] = free()
      .filter((place) => doubt(place) < Infinity && !(role === 'z' && parts.includes(place)))
      // Files list readings from the raw to the finished.
      .sort((a, b) => lateness(a) - lateness(b) || doubt(a) - doubt(b) || (role === 'value' ? b - a : a - b));
    if (best === undefined) continue;
    found[role] = best;
    // Other components of a tensor are read too, each with its own errors.
    const [own, rivalsOwn] = [[best], others].map((some) =>
      some.map((place) => gradientNamed(columns[place].name)?.component),
    );
    const rivals = others
      .filter(
        (place, i) =>
          (role === 'value' || (doubt(place) === doubt(best) && lateness(place) === lateness(best))) &&
          !(own[0] && rivalsOwn[i] && own[0] !== rivalsOwn[i]),
      )
      .slice(0, 5);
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
    if (inMgal.length === 0) warnings.push(`${table.name}: took ${titleOf(table, only)} as the reading.`);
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
    {
      ...(choices.component &&
        columnsOf(table, choices.component)
          .slice(0, 1)
          .map((value) => ({ value }))[0]),
      ...Object.fromEntries(chosen.map(([role, wanted]) => [role, wanted === null ? null : placeOf(table, wanted)])),
    },
    warnings,
  );
  const { gravityName, ...measures } = resolveMeasures(table, choices, places, warnings);
  const nameOf = (role: ColumnRole) => table.columns[places[role] ?? -1]?.name ?? '';
  const lengthUnit =
    choices.lengthUnit ??
    (isGeographic(nameOf('x')) ? 'deg' : (lengthUnitIn(nameOf('x')) ?? lengthUnitIn(nameOf('y')) ?? unitOfCrs ?? 'm'));
  const numbers = COLUMN_ROLES.map((role) => [role, typeof places[role] === 'number' ? places[role] + 1 : null]);
  return {
    columns: Object.fromEntries(numbers) as ResolvedChoices['columns'],
    ...measures,
    lengthUnit,
    heightUnit:
      choices.heightUnit ??
      lengthUnitIn(nameOf('z')) ??
      (lengthUnit === 'km' || lengthUnit === 'deg' ? 'm' : lengthUnit),
    gravityUnit: choices.gravityUnit ?? gravityUnitIn(gravityName) ?? unitOfAbsoluteGravity(table, warnings) ?? 'mGal',
    field: choices.field ?? null,
    date: choices.date ?? null,
    placement: choices.placement ?? (choices.clearance ? 'airborne' : null),
    clearance: choices.clearance ?? null,
    positiveUp: choices.positiveUp ?? false,
    crs: choices.crs === undefined ? (table.crs ?? null) : choices.crs,
    toCrs: choices.toCrs ?? null,
    mineGrid: choices.mineGrid ?? null,
    heightDatum: choices.heightDatum ?? null,
    heightOffset: choices.heightOffset ?? 0,
  };
}
