// Keeps a number and its unit on one line, in the HTML and Word forms alike.
import { sum } from 'd3-array';
import { TEXT_WIDTH, type Block, type TableColumn } from './blocks';

const BEFORE_UNIT =
  /(?<=\d|million|thousand) (?=(?:k?m[²³]?|mGal|nT|E|N|SI|g\/cm³|[kMG]?t|s|million|thousand)(?![\p{L}\d]))/gu;

/** Joins each number to its unit and to what it is multiplied by, and gives it a true minus sign. */
const typeset = (text: string) =>
  text
    .replace(BEFORE_UNIT, '\u00a0')
    .replace(/(?<=\d) × (?=\d)/g, '\u00a0×\u00a0')
    .replace(/(?<=^|[\s(])-(?=\d[\d.,]*(?:[\s°)]|$))/g, '−');

/** For generated text only: the user's own is left as typed. */
export function typesetBlock(block: Block): Block {
  switch (block.type) {
    case 'list':
      return { ...block, items: block.items.map(typeset) };
    case 'facts':
      return { ...block, rows: block.rows.map(([label, text]) => [typeset(label), typeset(text)] as const) };
    case 'table':
      return {
        ...block,
        columns: block.columns.map((column) => ({ ...column, title: typeset(column.title) })),
        caption: typeset(block.caption),
        rows: block.rows.map((row) => row.map(typeset)),
      };
    case 'figure':
      return { ...block, caption: typeset(block.caption) };
    default:
      return { ...block, text: typeset(block.text) };
  }
}

/** In CSS pixels, in a table's type. A word longer than the last, such as a checksum, may be broken. */
const [LETTER, MARK, PADDING, LONGEST_WORD] = [7.2, 3.4, 13, 90];

const widthOf = (text: string) =>
  [...text].reduce((sum, one) => sum + (/[.,\s/iltr]/.test(one) ? MARK : LETTER), PADDING);

/** Each column's share of the width: as it asks, but never too narrow for a number in it. */
export function columnWidthsOf(columns: readonly TableColumn[], rows: readonly (readonly string[])[]): number[] {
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
