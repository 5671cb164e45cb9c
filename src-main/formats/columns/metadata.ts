// Applies to a table's columns the units, scales, offsets and null values that its title or other columns give.
import type { Column } from '../tables/column-builder';
import { withColumns, type Table } from '../tables/table';
import { parseNumber } from '../text/numbers';
import { termsOf } from '../text/words';
import {
  gravityUnitIn,
  lengthUnitIn,
  magneticUnitIn,
  rareUnitIn,
  scaleIn,
  TO_METRES,
  TO_MGAL,
  TO_NANOTESLA,
} from '../units';
import { withDecimalDegrees } from './angles';
import { converted, profileOf } from './profile';
import { namesObserved } from './reading-names';
import { nameRank, isGeographic, namesDepth } from './roles';
import { descriptionsIn, voidInTitle } from './title';

type Role = Parameters<typeof nameRank>[0];
const isNamedAs = (name: string, ...roles: Role[]) => roles.some((role) => nameRank(role, name) < Infinity);

const quantity = <Unit extends string>(
  unitIn: (text: string) => Unit | undefined,
  sizes: Readonly<Record<Unit, number>>,
  suits: (name: string) => boolean,
) => ({
  /** The unit that text names, with its size in Plumbline's own. */
  unitIn(text: string): { unit: string; size: number } | undefined {
    const unit = unitIn(text);
    return unit && { unit, size: sizes[unit] };
  },
  suits: (name: string) => suits(name) && !unitIn(name),
});
type Quantity = ReturnType<typeof quantity>;

const isReading = (name: string) => isNamedAs(name, 'value', 'sd') && !gravityUnitIn(name) && !magneticUnitIn(name);
const LENGTH = quantity(
  (text) => (/^f$/i.test(text) ? 'ft' : lengthUnitIn(text)),
  TO_METRES,
  (name) => isNamedAs(name, 'x', 'y', 'z', 'ground', 'altimeter') && !isGeographic(name),
);
const QUANTITIES = [
  quantity(gravityUnitIn, TO_MGAL, isReading),
  quantity(magneticUnitIn, TO_NANOTESLA, isReading),
  LENGTH,
];

const withUnit = (column: Column, unit: string): Column => ({ ...column, name: `${column.name} (${unit})` });

/** The columns that a column of units applies to: by the rest of its name, else the one before it. */
function subjectsOf(columns: readonly Column[], index: number, kind: Quantity): number[] {
  const open = [...columns.keys()].filter((at) => kind.suits(columns[at].name) && profileOf(columns[at]).count > 0);
  const stemsOf = (at: number) =>
    termsOf(columns[at].name)
      .replace('gnd', 'ground')
      .split(' ')
      .map((word) => word.slice(0, 4));
  const shared = (at: number) => stemsOf(at).filter((stem) => stemsOf(index).includes(stem)).length;
  const most = Math.max(0, ...open.map(shared));
  if (most > 0) return open.filter((at) => shared(at) === most);
  if (kind !== LENGTH) return /\b(sd|err|acc)/.test(termsOf(columns[index].name)) ? [] : open;
  const plan = open.filter((at) => isNamedAs(columns[at].name, 'x', 'y'));
  if (/\b(coord|xy|hor|pos|loc)/.test(termsOf(columns[index].name)) || plan.includes(index - 1)) return plan;
  if (open.includes(index - 1)) return [index - 1];
  const isVertical = /^(units?|uom)$|\b(vert|elev|height|ht|hgt|alt|z)/.test(termsOf(columns[index].name));
  return isVertical ? open.filter((at) => !plan.includes(at)) : [];
}

/** A column of units may give each row its own. All are brought to the first, and a row in none is left empty. */
function applyUnitColumn(columns: Column[], index: number): void {
  const { name, labels } = columns[index];
  if (!labels || !/\b(units?|uom)\b/.test(termsOf(name))) return;
  columns[index] = { ...columns[index], isQualifier: true };
  const kind = QUANTITIES.find(({ unitIn }) => labels.names.some((label) => unitIn(label)));
  if (!kind) return;
  const units = labels.names.map(kind.unitIn);
  const first = units.find(Boolean)!;
  const isMixed = units.some((one) => one && one.unit !== first.unit);
  const factors = units.map((one, i) => (one ? one.size / first.size : isMixed || labels.names[i] ? NaN : 1));
  const inFirstUnit = (value: number, row: number) => value * factors[labels.indices[row]];
  for (const at of subjectsOf(columns, index, kind))
    columns[at] = withUnit(converted(columns[at], inFirstUnit), first.unit);
}

function described(column: Column, description = ''): Column {
  const kind = QUANTITIES.find(({ suits, unitIn }) => suits(column.name) && unitIn(description));
  return kind ? withUnit(column, kind.unitIn(description)!.unit) : column;
}

/** Soundings are given positive down as often as up, so their elevations are offered as a further column. */
function withSoundings(table: Table): Table {
  const { columns } = table;
  const [only, second] = columns.filter((column) => !isNamedAs(column.name, 'x', 'y') && profileOf(column).count > 0);
  if (!only || second || !namesDepth(only.name) || !(profileOf(only).median > 0)) return table;
  const { values } = converted(only, (depth) => -depth);
  return withColumns(table, [{ name: `minus_${only.name}`, values, isQualifier: true }]);
}

/** Observed gravity is often listed less a round number, such as 979,000 mGal, that its name or the title gives. */
function offsetOf(column: Column, title = ''): number | undefined {
  if (!namesObserved(column.name)) return undefined;
  const stated = /(?:[-−+]|\b(?:minus|less|plus|add\w*|subtract\w*|offset\W*))[ _]?(9[78]\d\d?[, ]?\d00(?:000)?)\b/i;
  const offset = parseNumber((stated.exec(column.name.replaceAll('_', ' ')) ?? stated.exec(title))?.[1] ?? '');
  return Math.abs(profileOf(column).median) < offset / 50 ? offset : undefined;
}

export function withMetadataApplied(table: Table): Table {
  const [descriptions, dummy] = [descriptionsIn(table), voidInTitle(table)];
  const warnings = [...table.warnings];
  const columns = table.columns.map((given): Column => {
    const column =
      dummy !== undefined && given.values.includes(dummy)
        ? { ...given, values: given.values.map((value) => (value === dummy ? NaN : value)) }
        : given;
    const offset = offsetOf(column, table.title);
    if (offset) {
      warnings.push(`${table.name}: added ${offset} to ${column.name}, as the file says.`);
      return converted(column, (value) => value + offset);
    }
    const rare = rareUnitIn(column.name);
    if (rare) return converted(withUnit(column, rare.unit), (value) => value * rare.size);
    const scale = scaleIn(column.name);
    if (scale === 1 || !isNamedAs(column.name, 'x', 'y', 'z', 'value', 'sd', 'ground', 'altimeter')) return column;
    warnings.push(`${table.name}: multiplied ${column.name} by ${scale}, as its name says.`);
    return converted(column, (value) => value * scale);
  });
  for (const index of columns.keys()) applyUnitColumn(columns, index);
  const stated = columns.map((column, index) => described(column, descriptions[index]));
  return withSoundings(withDecimalDegrees({ ...table, columns: stated, warnings }));
}
