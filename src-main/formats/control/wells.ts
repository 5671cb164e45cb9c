// A table of wells or soundings: where each met the basement, or how deep it went without meeting it.
import { InputError } from '#engine/base/input-error';
import { counted, listed } from '#engine/base/wording';
import type { ControlChoices, WellColumn } from '#main/contract/basement';
import { holeColumnRank } from '../holes/column-names';
import type { TextTable } from '../holes/text-table';
import { errorAt, quoted } from '../source';
import { isBlankWord } from '../text/numbers';
import { wordsOf } from '../text/words';
import { lengthUnitIn, TO_METRES } from '../units';
import { asDepths, bestColumn, chosenColumn, numberIn, planColumns, dataRows } from './columns';

const MAX_WELLS = 100_000;
/** In metres. No well is deeper, and no basement higher or lower. */
const DEEPEST = 20_000;

const BASEMENT = /\b(basement|bsmt|bed ?rock|rock ?head|bed|base|(sea ?)?floor|dtb|zbed|fill|cover|overburden)\b/;
const COLLAR = /\b(collar|ground|surface|gl|kb|well ?head|topo\w*|dem|ref\w*)\b/;
const TOTAL = /\b(total|td|eoh|final|end|hole|well|drilled|max\w*|length)\b/;
const DEPTH = /\b(depth|thickness|dtb|td|eoh|length|tiefe|teufe|profondeur|profundidad)\b/;
const LEVEL = /\b(z|elev\w*|rl|level|height|altitude|alt|masl|ahd|top|zbed)\b/;
const NO_VALUE = /\b(sd|std\w*|error|uncertainty|accuracy|casing|screen|water table|swl)\b|^water (level|depth to)/;
const REACHED = /\b(reach(ed|es)?|hit|intersect(ed|s)?|penetrat\w+|encountered)\b/;
const YES = /^(y|yes|t|true|1(\.0*)?|x|reached|hit|ja|oui|s[ií]|wahr|vrai)$/i;
const NO = /^(n|no|f|false|0(\.0*)?|not reached|stopped( short)?|short|nein|non|falsch|faux)$/i;

const isDepth = (title: string) => DEPTH.test(wordsOf(title)) && !NO_VALUE.test(wordsOf(title));
const isLevel = (title: string) =>
  !isDepth(title) && !NO_VALUE.test(wordsOf(title)) && (LEVEL.test(wordsOf(title)) || holeColumnRank('z', title) < 9);

/** Counted from 0. `collar` and `total` are a well's own elevation and length. */
export type WellColumns = Partial<Record<WellColumn | 'collar' | 'total', number>>;

function holdsAnswers({ rows }: TextTable, index: number): boolean {
  const words = rows.map(({ cells }) => cells[index] ?? '').filter((text) => !isBlankWord(text));
  return words.length > 0 && words.every((text) => YES.test(text) || NO.test(text));
}

export function wellColumnsOf(table: TextTable, { columns: chosen = {} }: ControlChoices): WellColumns {
  const found: WellColumns = planColumns(table, chosen);
  const take = (role: keyof WellColumns, rank: (title: string, words: string, index: number) => number | false) => {
    const wanted = chosen[role as WellColumn];
    const taken = [...Object.values(found), ...Object.values(chosen).map((one) => chosenColumn(table, one))];
    found[role] =
      wanted === undefined
        ? bestColumn(table, taken, (title, index) => rank(title, wordsOf(title), index))
        : chosenColumn(table, wanted);
  };
  const ofBasement = (words: string) => (BASEMENT.test(words) ? 0 : 1);
  const isTotal = (words: string) => TOTAL.test(words) && !BASEMENT.test(words);
  const isCollar = (words: string) => COLLAR.test(words) && !BASEMENT.test(words);
  take('reached', (title, words, index) => {
    if (REACHED.test(words) && !isDepth(title)) return 0;
    return /^((in|to) )?(basement|bed ?rock)$|^status$/.test(words) && holdsAnswers(table, index) && 1;
  });
  take('depth', (title, words) => isDepth(title) && !isTotal(words) && ofBasement(words));
  take('elevation', (title, words) => isLevel(title) && !isCollar(words) && ofBasement(words));
  take('total', isDepthOf(isTotal));
  take('collar', (title, words) => isLevel(title) && isCollar(words) && 0);
  take('name', (title, words) => (/^(station|site|label|sounding)$/.test(words) ? 9 : holeColumnRank('hole', title)));
  return found;
}

const isDepthOf = (isMeant: (words: string) => boolean) => (title: string, words: string) =>
  isDepth(title) && isMeant(words) && 0;

/** Whether a table's titles, with its file's name, say that it is of wells to basement and not of drill collars. */
export function isWellTable(table: TextTable): boolean {
  const has = (column: 'x' | 'y' | 'dip' | 'from') =>
    table.titles.some((one) => holeColumnRank(column, one) < Infinity);
  if (!has('x') || !has('y') || has('from')) return false;
  if (table.titles.some((title) => /\b(gz|grav\w*|bouguer|anom\w*|tmi|mag\w*)\b/.test(wordsOf(title)))) return false;
  const { reached, depth, elevation } = wellColumnsOf(table, {});
  const titles = [depth, elevation].flatMap((index) => (index === undefined ? [] : wordsOf(table.titles[index])));
  const isNamed = /\b(wells?|soundings?)\b/.test(wordsOf(table.name)) && !has('dip');
  return reached !== undefined || titles.some((words) => isNamed || /basement|bed ?rock/.test(words));
}

/** Each row's answer. Blanks stand for the answer that the column never spells out. */
function answersIn(table: TextTable, rows: TextTable['rows'], index: number): boolean[] {
  const answers = rows.map(({ cells, number }) => {
    const text = cells[index] ?? '';
    if (YES.test(text) || NO.test(text) || isBlankWord(text)) return isBlankWord(text) ? undefined : YES.test(text);
    throw errorAt(table.name, number, `${quoted(text)} in ${table.titles[index]} is not yes or no.`);
  });
  const blank = answers.indexOf(undefined);
  if (blank >= 0 && answers.includes(true) && answers.includes(false))
    throw errorAt(table.name, rows[blank].number, `${table.titles[index]} is blank. Write yes or no.`);
  const unspoken = !answers.includes(true);
  return answers.map((answer) => answer ?? unspoken);
}

function requireValueColumn({ name, titles }: TextTable, { elevation, depth, total, reached }: WellColumns): void {
  if ((elevation ?? depth) !== undefined || (total !== undefined && reached !== undefined)) return;
  throw new InputError(
    `${name}: no column gives the basement’s elevation or depth, among ${listed(titles, 30)}. Name it elevation or depth, or choose it (--wells-columns).`,
  );
}

/** Where a row has both, "elevation" may be the collar's. The depth is right either way, unless the titles say more. */
function prefersElevation({ titles }: TextTable, { elevation, depth }: WellColumns, { columns }: ControlChoices) {
  if (elevation === undefined || depth === undefined) return elevation !== undefined;
  if (Boolean(columns?.elevation) !== Boolean(columns?.depth)) return Boolean(columns?.elevation);
  return BASEMENT.test(wordsOf(titles[elevation]));
}

/** Positions are as the file has them. Each well has an elevation or a depth, in metres, and NaN for the other. */
export function readWells(
  table: TextTable,
  choices: ControlChoices,
  usualUnit: keyof typeof TO_METRES,
  warnings: string[],
) {
  const columns = wellColumnsOf(table, choices);
  requireValueColumn(table, columns);
  const rows = dataRows(table);
  if (rows.length > MAX_WELLS)
    throw new InputError(`${table.name} has more than ${counted(MAX_WELLS, 'well')}, which is the limit. Thin them.`);
  const title = (index?: number) => table.titles[index ?? -1] ?? '';
  const vertical = [columns.depth, columns.elevation, columns.total, columns.collar];
  const stated = vertical.map((index) => lengthUnitIn(title(index))).find(Boolean);
  const [depths, elevations, totals, collars] = vertical.map((index) => {
    const metres = TO_METRES[choices.heightUnit ?? lengthUnitIn(title(index)) ?? stated ?? usualUnit];
    return rows.map((row) => metres * numberIn(table, row, index, /^[>≥]=?/));
  });
  const [depth, total] = [
    asDepths(table, rows, depths, title(columns.depth), warnings),
    asDepths(table, rows, totals, title(columns.total), warnings),
  ];
  const answers = columns.reached === undefined ? undefined : answersIn(table, rows, columns.reached);
  const byElevation = prefersElevation(table, columns, choices);
  if (rows.some((_, i) => !Number.isNaN(depth[i] + elevations[i]))) {
    const [taken, left] = byElevation ? [columns.elevation, columns.depth] : [columns.depth, columns.elevation];
    warnings.push(`${table.name}: took the basement from ${title(taken)}, and not ${title(left)} (--wells-columns).`);
  }

  const skipped: number[] = [];
  const wells = rows.flatMap((row, i) => {
    const [x, y] = [columns.x, columns.y].map((index) => numberIn(table, row, index));
    const isLevelled = !Number.isNaN(elevations[i]) && (byElevation || Number.isNaN(depth[i]));
    const hasBasement = isLevelled || !Number.isNaN(depth[i]);
    const isBound = /^[>≥]/.test(row.cells[columns.depth ?? -1] ?? '');
    const reached = !isBound && (answers?.[i] ?? hasBasement);
    const isUnknown = !hasBasement && reached && (columns.depth ?? columns.elevation) !== undefined;
    const down = isLevelled || isUnknown ? NaN : hasBasement ? depth[i] : total[i];
    const elevation = isLevelled ? elevations[i] : collars[i] - down;
    const value = Number.isNaN(elevation) ? down : elevation;
    if (Number.isNaN(x + y + value)) return (skipped.push(row.number), []);
    if (Math.abs(value) > DEEPEST)
      throw errorAt(
        table.name,
        row.number,
        `${Math.round(value)} m is not a possible depth or elevation. Check its unit.`,
      );
    const name = (row.cells[columns.name ?? -1] ?? '').slice(0, 200);
    return { name, x, y, elevation, depth: Number.isNaN(elevation) ? down : NaN, reached };
  });
  if (wells.length === 0) throw new InputError(`${table.name}: no row has a position and an elevation or depth.`);
  if (skipped.length > 0)
    warnings.push(
      `${table.name}: left out ${counted(skipped.length, 'row')} with no position, or no elevation or depth: line ${listed(skipped.map(String))}.`,
    );
  return wells;
}
