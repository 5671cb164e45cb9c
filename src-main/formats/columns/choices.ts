import { COLUMN_ROLES, type PositionUnit, type Question, type ResolvedChoices, type TableChoices } from '#main/contract/imports';
import { baseName } from '../archive';
import { quoted } from '../source';
import { keyOf, placeOf, type Table } from '../tables/table';
import { gravityUnitIn, lengthUnitIn } from '../units';
import { detectColumns, hasNoHeader } from './columns';
import { componentNamed } from './component-names';
import { columnsOf, componentOfFile, resolveMeasures } from './measures';
import { profileOf } from './profile';
import { namesGravity } from './reading-names';
import { namesDepth, namesTerrain } from './roles';
import { unitsInTitle } from './title';
import { gravityUnitOf, heightUnitOf, positionUnitOf } from './units';


/**
 * Fills in the choices that the user left open. What the values settle adds a warning, and what they leave in doubt
 * adds a question, which must be answered before the table is read.
 */
export function resolveChoices(
  table: Table,
  choices: TableChoices,
  warnings: string[],
  unitOfCrs?: PositionUnit,
  questions: Question[] = [],
): ResolvedChoices {
  const findings = { warnings, questions };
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
    findings,
  );
  const position = positionUnitOf(table, choices, places, findings, unitOfCrs);
  const { gravityPlace, mayBeMagnetic, ...measures } = resolveMeasures(table, choices, places, findings);
  const numbers = COLUMN_ROLES.map((role) => [role, typeof places[role] === 'number' ? places[role] + 1 : null]);
  const context = { places, across: position.unit, mayBeMagnetic };
  return {
    columns: Object.fromEntries(numbers) as ResolvedChoices['columns'],
    ...measures,
    lengthUnit: position.unit,
    heightUnit: heightUnitOf(table, choices, places, position, findings),
    gravityUnit: gravityUnitOf(table, choices, gravityPlace, context, findings),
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
    return placeOf(table, wanted) >= 0;
  } catch {
    return false;
  }
}

/** The `kept` choices without the columns that this table lacks. Those are detected, unless `choices` gives them. */
export function suitingChoices(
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

/** An anomaly lies about zero or below it, and few that stand higher than this have no low beside them. */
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
  // Three bare columns are x, y and z. Low ground and the sea floor are like an anomaly, and need a name to tell.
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
