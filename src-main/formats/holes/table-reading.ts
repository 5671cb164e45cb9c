// What a drill table is, and its columns, units and conventions: as chosen, or else detected.
import { InputError } from '#engine/base/input-error';
import { medianOf } from '#engine/base/statistics';
import { rangeOf } from '#engine/geometry/points';
import {
  HOLE_COLUMNS,
  ROCK_KEYS,
  type HoleChoices,
  type HoleColumn,
  type HoleTableRole,
  type ReadTable,
} from '#main/contract/holes';
import { rankedBy } from '../columns/profile';
import { isGeographic } from '../columns/roles';
import { quoted } from '../source';
import { isDummy, parseNumber } from '../text/numbers';
import { wordsOf } from '../text/words';
import { lengthUnitIn } from '../units';
import { holeColumnRank } from './column-names';
import { susceptibilityUnitIn } from './susceptibility-units';
import type { TextTable } from './text-table';

export interface DrillTable extends ReadTable {
  readonly table: TextTable;
}

const SAMPLE_ROWS = 4;
/** The usual order of a table with no header. */
const HEADERLESS_COLUMNS = { collars: 5, deviations: 4 };

/** A minimum or maximum is looked for only beside its value. */
const RANGE_OF: Partial<Record<HoleColumn, HoleColumn>> = Object.fromEntries(
  Object.values(ROCK_KEYS).flatMap(([value, ...ends]) => ends.map((end) => [end, value])),
);

const hasNoHeader = ({ titles }: TextTable) => titles.every((title) => title === '');
const titleOf = ({ titles }: TextTable, index: number) => titles[index] || `column ${index + 1}`;

/** The numbers in a column that is counted from 1. */
export const numbersIn = ({ rows, mark }: TextTable, column = 0) =>
  Float64Array.from(rows, ({ cells }) => parseNumber(cells[column - 1] ?? '', mark)).filter(
    (value) => !Number.isNaN(value) && !isDummy(value),
  );

/** The kind of table that its titles say it is, if they do. */
export function roleOf(table: TextTable): HoleTableRole | undefined {
  const has = (column: HoleColumn) => table.titles.some((title) => holeColumnRank(column, title) < Infinity);
  const hasValues = has('density') || has('susceptibility');
  if (table.format === 'las' || (has('from') && has('to')) || (has('depth') && has('density'))) return 'intervals';
  // A desurveyed table has positions too, but many for each hole.
  const isDownhole = () => {
    const index = table.titles.findIndex((title) => holeColumnRank('hole', title) < Infinity);
    return new Set(table.rows.map(({ cells }) => cells[index])).size < 0.6 * table.rows.length;
  };
  if (has('depth') && has('azimuth') && has('dip') && (!has('x') || isDownhole())) return 'deviations';
  if (has('x') && has('y')) return 'collars';
  if (has('rock') && hasValues && !has('depth')) return 'lithology';
  return (has('hole') || hasValues) && has('depth') ? 'intervals' : undefined;
}

function guessRole(table: TextTable): HoleTableRole {
  const words = wordsOf(table.name);
  if (/collar/.test(words)) return 'collars';
  if (/survey|deviation/.test(words)) return 'deviations';
  return /dens|sus|interval|sample|\bsg\b/.test(words) ? 'intervals' : 'unused';
}

export function columnIndexOf({ titles }: TextTable, wanted: string | number): number {
  if (typeof wanted === 'number') return wanted <= titles.length ? wanted - 1 : -1;
  const exact = titles.findIndex((title) => title.toLowerCase() === wanted.trim().toLowerCase());
  return exact >= 0 ? exact : titles.findIndex((title) => title !== '' && wordsOf(title) === wordsOf(wanted));
}

function columnsOf(table: TextTable, role: HoleTableRole, given: readonly HoleChoices[], warnings: string[]) {
  const [own, common] = given.map(({ columns = {} }) => columns);
  const found: Partial<Record<HoleColumn, number | null>> = {};
  const wanted: readonly HoleColumn[] = HOLE_COLUMNS[role];
  for (const column of wanted) {
    const chosen = own[column] === undefined ? common[column] : own[column];
    const index = chosen === undefined || chosen === null ? chosen : columnIndexOf(table, chosen);
    if (index !== -1) found[column] = typeof index === 'number' ? index + 1 : index;
    else if (own[column] !== undefined) throw new InputError(`${table.name} has no column ${quoted(String(chosen))}.`);
  }

  if (hasNoHeader(table) && Object.values(found).every((index) => index === undefined)) {
    const width = table.titles.length;
    const value = /sus/.test(wordsOf(table.name)) ? 'susceptibility' : 'density';
    const order =
      role === 'intervals'
        ? ((width === 3 ? ['hole', 'depth', value] : ['hole', 'from', 'to', value]) as HoleColumn[])
        : wanted.slice(0, Math.min(width, HEADERLESS_COLUMNS[role as 'collars'] ?? 4));
    order.slice(0, width).forEach((column, i) => (found[column] = i + 1));
    if (order.length > 0) warnings.push(`${table.name} has no header. Took its columns as ${order.join(', ')}.`);
  }
  for (const column of wanted) {
    if (found[column] !== undefined || (column === 'depth' && found.from && found.to)) continue;
    if (RANGE_OF[column] && !found[RANGE_OF[column]]) continue;
    const rank = (index: number) => holeColumnRank(column, table.titles[index]);
    const [best, alternative] = [...table.titles.keys()]
      .filter((index) => rank(index) < Infinity && !Object.values(found).includes(index + 1))
      .sort((a, b) => rank(a) - rank(b));
    if (best !== undefined) found[column] = best + 1;
    if (alternative === undefined) continue;
    if (rank(alternative) === rank(best) || column === 'density' || column === 'susceptibility')
      warnings.push(
        `${table.name}: took ${titleOf(table, best)} as ${column}, and not ${titleOf(table, alternative)}.`,
      );
  }
  return Object.fromEntries(Object.entries(found).filter(([, index]) => index)) as ReadTable['columns'];
}

/** Nothing where the angles could be read two ways. Most holes go down, and most go steeply. */
function dipOf(title: string, angles: Float64Array): ReadTable['dip'] {
  const [low, high] = rangeOf(angles);
  const share = (sign: number) => angles.filter((angle) => sign * angle > 0).length / angles.length;
  const isInclination = /\b(inc|devi|zenith)/.test(wordsOf(title));
  if (low >= 0 && (high > 90 || (isInclination && low < 15))) return 'from-vertical';
  if (share(-1) > 0 && share(1) <= 0.1) return 'negative-down';
  return !isInclination && share(-1) <= 0.1 && medianOf(angles) >= 40 ? 'positive-down' : undefined;
}

function drillTableOf(table: TextTable, choices: HoleChoices, warnings: string[]): DrillTable {
  const own = choices.tables?.find(({ name }) => name === table.name);
  const given = {
    ...choices,
    ...Object.fromEntries(Object.entries(own ?? {}).filter(([, value]) => value !== undefined)),
  };
  let role = own?.role ?? roleOf(table) ?? guessRole(table);
  const columns = columnsOf(table, role, [own ?? {}, choices], warnings);
  if (!own?.role && role === 'intervals' && !columns.density && !columns.susceptibility && !columns.rock)
    role = 'unused';
  if (!own?.role && role === 'unused')
    warnings.push(
      `${table.name} is not used: no collars, deviations, densities, susceptibilities or rock types were found in it.`,
    );

  const title = (column: HoleColumn) => table.titles[(columns[column] ?? 0) - 1] ?? '';
  const stated = (...names: HoleColumn[]) => names.map((column) => lengthUnitIn(title(column))).find(Boolean);
  const isHeavy = columns.density && medianOf(numbersIn(table, columns.density)) > 100;
  const isInKilograms = /kg/i.test(title('density'));
  if (isHeavy && !isInKilograms && !given.densityUnit)
    warnings.push(`${table.name}: took its densities to be in kg/m³, from their size.`);
  const north = /mag/i.test(title('azimuth')) ? 'magnetic' : /true|\btn\b/i.test(title('azimuth')) ? 'true' : undefined;
  return {
    table,
    name: table.name,
    role,
    columns: role === 'unused' ? {} : columns,
    titles: table.titles.map((_, index) => titleOf(table, index)),
    sample: table.rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells),
    rowCount: table.rows.length,
    hole: columns.hole ? undefined : given.hole,
    lengthUnit: columns.x ? (given.lengthUnit ?? (isGeographic(title('x')) ? 'deg' : stated('x', 'y'))) : undefined,
    heightUnit: columns.z ? (given.heightUnit ?? stated('z')) : undefined,
    depthUnit: own?.depthUnit ?? stated('depth', 'from', 'to', 'length') ?? choices.depthUnit,
    dip: columns.dip ? (given.dip ?? dipOf(title('dip'), numbersIn(table, columns.dip))) : undefined,
    north: columns.azimuth ? (given.north ?? north) : undefined,
    densityUnit: columns.density ? (given.densityUnit ?? (isHeavy || isInKilograms ? 'kg/m3' : 'g/cm3')) : undefined,
    susceptibilityUnit: columns.susceptibility
      ? (own?.susceptibilityUnit ?? susceptibilityUnitIn(title('susceptibility')) ?? choices.susceptibilityUnit)
      : undefined,
  };
}

const wordsIn = ({ rows }: TextTable, index: number) => rows.map(({ cells }) => cells[index]?.trim().toLowerCase());

/** Of a log's columns of codes, the rock type is the one whose values the table of rock types lists. */
function withListedRocks(
  reading: DrillTable,
  all: readonly DrillTable[],
  choices: HoleChoices,
  warnings: string[],
): DrillTable {
  const { table, role, columns } = reading;
  const own = choices.tables?.find(({ name }) => name === table.name);
  const isChosen = [own, choices].some((given) => given?.columns?.rock !== undefined);
  if (role !== 'intervals' || isChosen) return reading;
  const lists = all.filter((other) => other.role === 'lithology' && other.columns.rock);
  const rocks = new Set(lists.flatMap((list) => wordsIn(list.table, list.columns.rock! - 1)).filter(Boolean));
  const listed = (index: number) => wordsIn(table, index).filter((word) => rocks.has(word)).length;
  const alternatives = [...table.titles.keys()].filter(
    (index) => holeColumnRank('rock', table.titles[index]) < Infinity && index + 1 !== columns.rock,
  );
  const [best] = rankedBy(alternatives, (index) => [-listed(index)]);
  if (best === undefined || !columns.rock || listed(best) <= 2 * listed(columns.rock - 1)) return reading;
  warnings.push(
    `${table.name}: took ${titleOf(table, best)} as rock, and not ${titleOf(table, columns.rock - 1)}, as its values are the rock types that are listed.`,
  );
  return { ...reading, columns: { ...columns, rock: best + 1 } };
}

/** A unit that a table does not state is that of the collars, whose own is by default that of the coordinate system. */
export function drillTablesOf(
  tables: readonly TextTable[],
  choices: HoleChoices,
  warnings: string[],
  unitOfCrs?: ReadTable['lengthUnit'],
): DrillTable[] {
  const duplicate = tables.find(({ name }, i) => tables.findIndex((other) => other.name === name) < i);
  if (duplicate) throw new InputError(`Two of the drill tables are named ${duplicate.name}. Rename one.`);
  const stray = Object.values(choices.columns ?? {}).find(
    (wanted) => wanted && tables.every((table) => columnIndexOf(table, wanted) < 0),
  );
  if (stray) throw new InputError(`None of the drill tables has a column ${quoted(String(stray))}.`);

  const named = tables.map((table) => drillTableOf(table, choices, warnings));
  const readings = named.map((reading) => withListedRocks(reading, named, choices, warnings));
  const collars = readings.find(({ role }) => role === 'collars');
  const lengthUnit = collars?.lengthUnit ?? choices.lengthUnit ?? unitOfCrs ?? 'm';
  const downward = lengthUnit === 'deg' || lengthUnit === 'km' ? 'm' : lengthUnit;
  const heightUnit = collars?.heightUnit ?? downward;
  // A log has a unit of its own, which says nothing of the tables beside it.
  const statedDepth = readings.find(
    ({ depthUnit, role, table }) => depthUnit && role !== 'unused' && table.format !== 'las',
  )?.depthUnit;
  return readings.map((reading) => {
    const { role, columns } = reading;
    return {
      ...reading,
      ...(role === 'collars' && {
        lengthUnit: reading.lengthUnit ?? lengthUnit,
        heightUnit: reading.heightUnit ?? heightUnit,
      }),
      depthUnit:
        role === 'lithology' || role === 'unused' ? undefined : (reading.depthUnit ?? statedDepth ?? heightUnit),
      north: columns.azimuth ? (reading.north ?? (lengthUnit === 'deg' ? 'true' : 'grid')) : undefined,
    };
  });
}
