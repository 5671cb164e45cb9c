// A table of rock units: a name, and a density or a susceptibility or both, each with an optional standard deviation.
import { InputError } from '#engine/base/input-error';
import { listed } from '#engine/base/wording';
import { PROPERTY_NAMES, type PropertyName } from '#main/contract/quantities';
import { MAX_UNITS, SD_KEYS, unitFault, unitKey, type RockUnit, type UnitsRead } from '#main/contract/rock-units';
import { errorAt, quoted, type SourceFile } from '../source';
import { isBlankWord, isDummy, isNumber, parseNumber } from '../text/numbers';
import { wordsOf } from '../text/words';
import { holeColumnRank } from './column-names';
import { openTables } from './recognize';
import { isRowOfTotals, requireWholeRow } from './rows';
import { susceptibilityUnitIn, TO_SI } from './susceptibility-units';
import type { Row, TextTable } from './text-table';

type Column = keyof RockUnit;
type Columns = Partial<Record<Column, number>>;

const NAMES = [/^((rock|lith\w*) )?(unit )?name$/, /^(rock|lith\w*|geolog\w*) ?units?$|^units?$/];
const SD = /\b(s ?d|std? ?dev\w*|std|standard deviation|sigma|spread|σ)(?= |$)/;
/** What the table that a run writes adds. */
const RESULT_TITLE = /^(number|(firm )?(volume|tonnage)\b.*)$/;
/** In SI. Only magnetite ore is above it. */
const ORE_SUSCEPTIBILITY = 1;

function rankAs(column: Column, title: string): number {
  const words = wordsOf(title);
  if (column === 'name') {
    const rank = NAMES.findIndex((pattern) => pattern.test(words));
    return rank >= 0 ? rank : NAMES.length + holeColumnRank('rock', title);
  }
  const isSd = column.endsWith('Sd');
  if (SD.test(words) !== isSd) return Infinity;
  return holeColumnRank(column.replace(/Sd$/, '') as PropertyName, isSd ? words.replace(SD, '').trim() : title);
}

/** The header of a narrow table may have too few known names to be found as a drill table's is. */
function withHeader(table: TextTable): TextTable {
  const [first, ...rows] = table.rows;
  return table.titles.some(Boolean) || first.cells.some(isNumber) ? table : { ...table, titles: first.cells, rows };
}

function columnsOf({ name, titles }: TextTable, warnings: string[]): Columns {
  const columns: Columns = {};
  for (const column of ['name', ...PROPERTY_NAMES, ...Object.values(SD_KEYS)] as const) {
    const rank = (index: number) => rankAs(column, titles[index]);
    const [best, next] = [...titles.keys()].filter((index) => rank(index) < Infinity).sort((a, b) => rank(a) - rank(b));
    if (next !== undefined && rank(next) === rank(best))
      throw new InputError(`${name} has both ${quoted(titles[best])} and ${quoted(titles[next])}. Keep one.`);
    if (best !== undefined) columns[column] = best;
  }
  for (const property of PROPERTY_NAMES) {
    const after = (columns[property] ?? NaN) + 1;
    const words = wordsOf(titles[after] ?? '');
    if (words && words.replace(SD, '') === '') columns[SD_KEYS[property]] ??= after;
  }
  if (columns.name === undefined || (columns.density ?? columns.susceptibility) === undefined)
    throw new InputError(
      `${name} needs the columns name, and density or susceptibility, and has ${listed(titles.filter(Boolean), 30) || 'no header'}.`,
    );
  const used = Object.values(columns);
  const others = titles.filter((title, at) => title && !used.includes(at) && !RESULT_TITLE.test(wordsOf(title)));
  if (others.length > 0) warnings.push(`${name}: left out ${listed(others.map(quoted), 10)}.`);
  return columns;
}

/** From the unit that a title states to g/cm³ or SI. Nothing if it states none. */
function factorIn({ name }: TextTable, property: PropertyName, title = ''): number | undefined {
  if (property === 'density') {
    if (/contrast/i.test(title))
      throw new InputError(`${name}: ${quoted(title)} is a contrast. Give each rock's own density, such as 2.67.`);
    return /kg/i.test(title) ? 1e-3 : /g.?\/?c[mc]|t\/m/i.test(title) ? 1 : undefined;
  }
  const unit = susceptibilityUnitIn(title);
  if (!unit && /10|e-?\d|kg|cgs|emu|ppm|milli|micro|thousand|million|\blog/i.test(title))
    throw new InputError(`${name}: the unit of ${quoted(title)} is not known. Give SI, or state one such as 1e-3 SI.`);
  return unit && TO_SI[unit];
}

function unitsIn(table: TextTable): UnitsRead {
  const { name, titles } = table;
  const rows = table.rows.filter(({ cells }) => !isRowOfTotals(cells));
  const warnings = rows.length < table.rows.length ? [`${name}: left out a row of totals.`] : [];
  const columns = columnsOf(table, warnings);
  if (rows.length === 0) throw new InputError(`${name} has no rows under its header.`);
  if (rows.length > MAX_UNITS)
    throw new InputError(`${name} has ${rows.length} rows, and the limit is ${MAX_UNITS} units. Merge like rocks.`);

  const titleOf = (column: Column) => titles[columns[column] ?? -1];
  const factors: Partial<Record<Column, number>> = {};
  for (const property of PROPERTY_NAMES) {
    factors[property] = factorIn(table, property, titleOf(property)) ?? 1;
    factors[SD_KEYS[property]] = factorIn(table, property, titleOf(SD_KEYS[property])) ?? factors[property];
  }
  const valueIn = ({ number, cells }: Row, column: Column) => {
    const text = cells[columns[column] ?? -1] ?? '';
    const value = parseNumber(text, table.mark);
    if (isBlankWord(text) || isDummy(value)) return null;
    if (Number.isNaN(value)) throw errorAt(name, number, `${quoted(text)} in ${titleOf(column)} is not a number.`);
    if (value < 0 && column.endsWith('Sd')) throw errorAt(name, number, `${titleOf(column)} cannot be negative.`);
    return factors[column] === 1 ? value : Number((value * factors[column]!).toPrecision(10));
  };

  const lines = new Map<string, number>();
  const units = rows.map((row): RockUnit => {
    requireWholeRow(table, row);
    const unit = {
      // A spreadsheet's guard against formulas is no part of a name.
      name: (row.cells[columns.name!] ?? '').replace(/^'(?=[-=+@])/, '').replace(/\s+/g, ' '),
      density: valueIn(row, 'density'),
      densitySd: valueIn(row, 'densitySd'),
      susceptibility: valueIn(row, 'susceptibility'),
      susceptibilitySd: valueIn(row, 'susceptibilitySd'),
    };
    const earlier = lines.get(unitKey(unit.name));
    const fault = unitFault(unit) ?? (earlier && `${unit.name} is on line ${earlier} already.`);
    if (fault) throw errorAt(name, row.number, fault);
    lines.set(unitKey(unit.name), row.number);
    return unit;
  });
  const ores = units.filter(({ susceptibility }) => susceptibility! > ORE_SUSCEPTIBILITY).map((unit) => unit.name);
  if (ores.length > 0 && !susceptibilityUnitIn(titleOf('susceptibility')))
    warnings.push(
      `${name}: the susceptibility of ${listed(ores)} is over ${ORE_SUSCEPTIBILITY} SI, as only magnetite ore's is. If the column is in thousandths, title it "susceptibility (1e-3 SI)".`,
    );
  return { units, warnings };
}

/** Of a workbook, it reads the first sheet that has names and values, and no depths. */
export async function readRockUnits(file: SourceFile): Promise<UnitsRead> {
  const tables = (await openTables(file)).map(withHeader);
  const isOfUnits = ({ titles }: TextTable) => {
    const has = (column: Column) => titles.some((title) => rankAs(column, title) < Infinity);
    return has('name') && PROPERTY_NAMES.some(has) && titles.every((one) => holeColumnRank('from', one) === Infinity);
  };
  const table = tables.find(isOfUnits) ?? tables[0];
  const { units, warnings } = unitsIn(table);
  return { units, warnings: tables.length > 1 ? [`Took the rock units from ${table.name}.`, ...warnings] : warnings };
}
