// What keeps a figure on one line, in the HTML and Word forms alike.
import { TEXT_WIDTH, type Block, type TableColumn } from './blocks';

const BEFORE_UNIT =
  /(?<=\d|million|thousand) (?=(?:k?m[²³]?|mGal|nT|E|N|SI|g\/cm³|[kMG]?t|s|million|thousand)(?![\p{L}\d]))/gu;

/** Joins each number to its unit and to what it is multiplied by, and gives it a true minus sign. */
const unbroken = (text: string) =>
  text
    .replace(BEFORE_UNIT, '\u00a0')
    .replace(/(?<=\d) × (?=\d)/g, '\u00a0×\u00a0')
    .replace(/(?<=^|[\s(])-(?=\d[\d.,]*(?:[\s°)]|$))/g, '−');

/** For Plumbline's own words. */
export function withUnbrokenFigures(block: Block): Block {
  switch (block.type) {
    case 'list':
      return { ...block, items: block.items.map(unbroken) };
    case 'facts':
      return { ...block, rows: block.rows.map(([label, text]) => [unbroken(label), unbroken(text)] as const) };
    case 'table':
      return {
        ...block,
        columns: block.columns.map((column) => ({ ...column, title: unbroken(column.title) })),
        caption: unbroken(block.caption),
        rows: block.rows.map((row) => row.map(unbroken)),
      };
    case 'figure':
      return { ...block, caption: unbroken(block.caption) };
    default:
      return { ...block, text: unbroken(block.text) };
  }
}

/** In CSS pixels, in a table's type. A word longer than the last, such as a checksum, may be broken. */
const [LETTER, MARK, PADDING, LONGEST_WORD] = [7.2, 3.4, 13, 90];

const widthOf = (text: string) =>
  [...text].reduce((sum, one) => sum + (/[.,\s/iltr]/.test(one) ? MARK : LETTER), PADDING);

/** Each column's share of the width: as it asks, but never too narrow for a figure in it. */
export function sharesOf(columns: readonly TableColumn[], rows: readonly (readonly string[])[]): number[] {
  const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);
  const needs = columns.map(({ title, isNumber }, at) => {
    const words = [title, ...rows.map((row) => row[at])].flatMap((text) => text.split(/[ \n]/));
    const isFigure = (word: string) => isNumber && /^[−+]?\d/.test(word);
    return Math.max(...words.map((word) => Math.min(widthOf(word), isFigure(word) ? Infinity : LONGEST_WORD)));
  });
  const asked = sum(columns.map(({ share }) => share));
  const wants = columns.map(({ share }, at) => Math.max(0, (TEXT_WIDTH * share) / asked - needs[at]));
  const spare = Math.max(0, TEXT_WIDTH - sum(needs)) / (sum(wants) || 1);
  const widths = needs.map((need, at) => need + spare * wants[at]);
  return widths.map((width) => width / sum(widths));
}
