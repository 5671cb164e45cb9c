// Resolves how a table is read: the user's choices, else what is detected.
import {
  COLUMN_ROLES,
  type PositionUnit,
  type Question,
  type ResolvedChoices,
  type TableChoices,
} from '#main/contract/imports';
import { baseName } from '../archive';
import { quoted } from '../source';
import { keyOf, columnIndexOf, type Table } from '../tables/table';
import { gravityUnitIn, lengthUnitIn } from '../units';
import { detectColumns, hasNoHeader } from './columns';
import { componentNamed } from './component-names';
import { columnsOf, componentOfFile, resolveComponents } from './components';
import { profileOf } from './profile';
import { namesGravity } from './reading-names';
import { namesDepth, namesTerrain } from './roles';
import { unitsInTitle } from './title';
import { gravityUnitOf, heightUnitOf, positionUnitOf } from './units';

/**
 * Detects the choices that the user left open. An inference from the values adds a warning, and an ambiguity
 * adds a question, which must be answered before the table is read.
 */
export function resolveChoices(
  table: Table,
  choices: TableChoices,
  warnings: string[],
  unitOfCrs?: PositionUnit,
  questions: Question[] = [],
): ResolvedChoices {
  const diagnostics = { warnings, questions };
  const chosen = Object.entries(choices.columns ?? {}).filter(([, wanted]) => wanted !== undefined);
  const [value] = choices.component ? columnsOf(table, choices.component) : [];
  const given = chosen.map(([role, wanted]) => [role, wanted === null ? null : columnIndexOf(table, wanted)]);
  const fixed = { ...(value !== undefined && { value }), ...Object.fromEntries(given) };
  const indices = detectColumns(table, fixed, diagnostics);
  const position = positionUnitOf(table, choices, indices, diagnostics, unitOfCrs);
  const { gravityIndex, mayBeMagnetic, ...components } = resolveComponents(table, choices, indices, diagnostics);
  const numbers = COLUMN_ROLES.map((role) => [role, typeof indices[role] === 'number' ? indices[role] + 1 : null]);
  const context = { indices, across: position.unit, mayBeMagnetic };
  return {
    columns: Object.fromEntries(numbers) as ResolvedChoices['columns'],
    ...components,
    lengthUnit: position.unit,
    heightUnit: heightUnitOf(table, choices, indices, position, diagnostics),
    gravityUnit: gravityUnitOf(table, choices, gravityIndex, context, diagnostics),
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
    ellipsoidalHeights: choices.ellipsoidalHeights ?? false,
  };
}

type Wanted = string | number;

/** Stored choices refer to columns by name, since a replacement file may have them in another order. */
export function withColumnsNamed(table: Table, choices: TableChoices): TableChoices {
  const named = <T extends null | undefined>(wanted: Wanted | T) =>
    typeof wanted === 'number' ? keyOf(table, wanted - 1) : wanted;
  return {
    ...choices,
    columns: Object.fromEntries(Object.entries(choices.columns ?? {}).map(([role, wanted]) => [role, named(wanted)])),
    others: choices.others?.map(({ component, column, sd }) => ({ component, column: named(column), sd: named(sd) })),
  };
}

function isIn(table: Table, wanted: Wanted): boolean {
  if (typeof wanted === 'number') return wanted <= table.columns.length && keyOf(table, wanted - 1) === wanted;
  try {
    return columnIndexOf(table, wanted) >= 0;
  } catch {
    return false;
  }
}

/** The `kept` choices, less the columns that this table lacks. Those are detected, unless `choices` gives them. */
export function applicableChoices(
  table: Table,
  { kept, choices = {} }: { readonly kept?: TableChoices; readonly choices?: TableChoices },
  warnings: string[],
): TableChoices {
  if (!kept) return {};
  const stays = (wanted?: Wanted | null) => {
    if (!wanted || isIn(table, wanted)) return true;
    warnings.push(`${table.name} has no column ${quoted(String(wanted))}, which was chosen before. Check its columns.`);
    return false;
  };
  const roles = COLUMN_ROLES.filter((role) => choices.columns?.[role] === undefined && stays(kept.columns?.[role]));
  return {
    ...kept,
    columns: Object.fromEntries(
      Object.entries(kept.columns ?? {}).filter(([role]) => roles.some((one) => one === role)),
    ),
    others: 'others' in choices ? undefined : kept.others?.filter(({ column, sd }) => stays(column) && stays(sd)),
  };
}

/** In metres. */
const GROUND = { deepestSea: -11_000, highest: 8850 };

/** In metres. A judgement: lower ground is left to its name, so that no anomaly is taken for terrain. */
const LEAST_LAND_LEVEL = 50;

/** It is terrain if it has one column besides its positions, and the values of that are like the ground. */
export function holdsTerrain(table: Table, choices: TableChoices = {}): boolean {
  const { value, z, sd } = resolveChoices(table, choices, []).columns;
  const width = table.columns.filter((column) => !column.isQualifier && profileOf(column).count > 0).length;
  if (width > 4 || sd !== null) return false;
  if (value === null) return z !== null;
  if (choices.columns?.value || choices.component) return false;
  const { name } = table.columns[value - 1];
  if (z !== null || namesDepth(name)) return namesDepth(name);

  const title = unitsInTitle(table);
  if (componentNamed(name) || namesGravity(name) || gravityUnitIn(name) || /anom|resid|obs|reading/i.test(name))
    return false;
  const { low, high, median } = profileOf(table.columns[value - 1]);
  if (low < GROUND.deepestSea || high > (lengthUnitIn(name) ? Infinity : GROUND.highest)) return false;
  if (componentOfFile(table) || title.namesGravity || title.namesMagnetics) return false;
  if (table.isAlongLine && name === '') return namesTerrain(baseName(table.name));
  // Three bare columns are x, y and z. Low ground and the sea floor have the range of an anomaly, so only a name identifies them.
  if (name === '' || namesTerrain(baseName(table.name))) return true;
  return median >= LEAST_LAND_LEVEL && low >= 0;
}

/** The table and choices for reading positions alone. With no header, the columns after the first three may be anything. */
export function positionsOnly(table: Table, choices: TableChoices = {}): [Table, TableChoices] {
  const isBare = table.columns.length <= 5 && hasNoHeader(table) && !choices.columns?.x;
  return [
    isBare ? { ...table, columns: table.columns.slice(0, 3) } : table,
    { ...choices, columns: { ...choices.columns, value: null, sd: null } },
  ];
}
