// A line file, which places its rows by their distance along a line and has no map position.
import type { TableChoices } from '#main/contract/imports';
import { isFreeForm, titleOf, withWarnings, type Table } from '../tables/table';
import { termsOf } from '../text/words';
import { hasNoHeader } from './columns';
import { nameRank } from './roles';

const DISTANCE = /^((profile|line|along) )?(distance|dist|chainage|position)( along( the)?( line| profile)?)?$|^along$/;

/** The table with its distances as x, if it is a line file. Choosing a column for x and none for y makes it one. */
export function withDistances(table: Table, { columns: chosen = {} }: TableChoices = {}): Table {
  if (!isFreeForm(table) || chosen.y) return table;
  const { columns } = table;
  const asLine = (x?: number): Table => ({
    ...table,
    isAlongLine: true,
    roles: { ...table.roles, ...(x !== undefined && { x }), y: null },
  });
  if (chosen.x && chosen.y === null) return asLine();
  const isPosition = ({ name }: { name: string }) => Math.min(nameRank('x', name), nameRank('y', name)) < Infinity;
  if (columns.some(isPosition)) return table;
  const named = columns.findIndex(({ name }) => DISTANCE.test(termsOf(name)));
  const isPair = hasNoHeader(table) && columns.length === 2;
  if (named < 0 && !isPair) return table;
  const line = asLine(Math.max(0, named));
  return isPair ? withWarnings(line, `${table.name}: took ${titleOf(table, 0)} as the distance along a line.`) : line;
}
