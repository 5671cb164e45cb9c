import {
  COLUMN_ROLES,
  type PositionUnit,
  type Question,
  type ResolvedChoices,
  type TableChoices,
} from '#main/contract/imports';
import { placeOf, type Table } from '../tables/table';
import { detectColumns } from './columns';
import { columnsOf, resolveMeasures } from './measures';
import { gravityUnitOf, heightUnitOf, positionUnitOf } from './units';

export { hasNoHeader } from './columns';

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
