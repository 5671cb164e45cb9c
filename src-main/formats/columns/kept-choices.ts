// The user's choices outlive a file, so they name its columns: the next may have them in another order.
import { COLUMN_ROLES, type TableChoices } from '#main/contract/imports';
import { quoted } from '../source';
import { keyOf, placeOf, type Table } from '../tables/table';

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
