// What the lines above a table's column names say of its units and values.
import type { Table } from '../tables/table';
import { gravityUnitIn, lengthUnitIn } from '../units';

const UNIT_WORD = String.raw`(?:m|km|cm|mm|ft|feet|foot|met(?:re|er)s?|(?:m|u|µ|milli|micro)gals?|gu|nT)`;
/** "Lines 200 m apart" gives a size, and not a column's unit. */
const QUANTITY = new RegExp(String.raw`\d[ -]?${UNIT_WORD}\b`, 'gi');
const CLAUSE_END = new RegExp(String.raw`[\n;]|\. |(?<=\b${UNIT_WORD}\)?),`, 'i');

/** Each is one statement. A line that only lists the columns is none. */
function clausesOf({ title = '', columns }: Table): string[] {
  const names = new Set(columns.map(({ name }) => name.toLowerCase()).filter(Boolean));
  const listsColumns = (line: string) => {
    const cells = line.toLowerCase().split(/[\s,;/#]+/);
    return cells.filter((cell) => names.has(cell)).length >= Math.max(3, cells.filter(Boolean).length / 2);
  };
  return title
    .split('\n')
    .filter((line) => line.length < 500 && !listsColumns(line))
    .join('\n')
    .split(CLAUSE_END)
    .map((clause) =>
      clause
        .replace(QUANTITY, ' ')
        .replace(/[:="]|\.$|,/g, ' ')
        .replace(/^[\s#/!%*-]+/, ''),
    );
}

const describes = (clause: string, name: string) =>
  name !== '' && clause.toLowerCase().startsWith(name.toLowerCase()) && /^\s/.test(clause.slice(name.length));

/** For each column, the rest of a line that starts with its name, as in "RADAR: terrain clearance, feet". */
export function descriptionsIn(table: Table): (string | undefined)[] {
  const clauses = clausesOf(table);
  return table.columns.map(({ name }) => clauses.find((clause) => describes(clause, name))?.slice(name.length));
}

/** A unit counts only where the title gives one for the purpose, and no other. */
export function unitsInTitle(table: Table) {
  const clauses = clausesOf(table);
  const only = <Unit>(unitIn: (text: string) => Unit | undefined, topic: RegExp, other: RegExp) => {
    const units = new Set(clauses.filter((one) => topic.test(one) && !other.test(one)).map(unitIn));
    units.delete(undefined);
    return units.size === 1 ? [...units][0] : undefined;
  };
  const title = table.title ?? '';
  return {
    position: only(lengthUnitIn, /\b(coordinates?|eastings?|northings?|positions?|x)\b/i, /accura|error/i),
    height: only(
      lengthUnitIn,
      /\b(elev\w*|heights?|altitudes?|z)\b/i,
      /accura|error|instrument|sensor|flying|radar|clearance|\bd[et]m\b/i,
    ),
    gravity: only(gravityUnitIn, /./, /accura|error|precision|\bsd\b|deviation|tide|drift|correction|gals? ?\//i),
    namesGravity: /gravi|bouguer|free.air|[mµu]gal/i.test(title),
    namesMagnetics: /\bnT\b/.test(title) || /nanotesla|magnet|\btmi\b/i.test(title),
  };
}

/** The number that it says stands for no value. */
export function voidInTitle({ title = '' }: Table): number | undefined {
  const stated =
    /\b(?:null|dummy|no.?data|missing)(?:[ _](?:values?|data))?s?(?:[ :=]+|(?: is| are) )(-?\d{2,}(?:\.\d+)?)/i;
  const number = Number(stated.exec(title)?.[1]);
  // "Missing: 12 stations" is a count.
  return number < 0 || number >= 999 ? number : undefined;
}

export const saysWestPositive = ({ title = '' }: Table) =>
  /\bpositive (to the )?west|\bwest(wards?)?( is| are)? positive|\bwest longitude|\blongitudes?\W{1,3}(in )?(degrees )?west\b/i.test(
    title,
  );
