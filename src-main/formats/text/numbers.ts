export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
const GROUPED = { '.': /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/, ',': /^[+-]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/ };
const BLANK_WORDS = /^(|\*+|-+|–|—|\.|\?|[+-]?nan|#?n\/?a|null|none|nil|nd|n\.[ad]\.?|no ?data|missing)$/i;
/** A spreadsheet's error values in any language, such as #N/A, #NV, #DIV/0! and #¡VALOR!. */
const ERROR_VALUE = /^#([¡¿]?\p{Lu}[\p{Lu}/.]{1,12}0?[!?]|\p{Lu}\/\p{Lu}|NV)$/u;
const DUMMIES = new Set([-999.25, -9999, -9999.9, -9999.99, -99999, -99999.9, -99999.99, -999999, -9999999, -99999999]);

/** The number that text spells, or NaN. It takes Fortran's exponents, typeset minus signs and grouped thousands. */
export function parseNumber(text: string, mark: DecimalMark = '.'): number {
  if (mark === '.') {
    // Number() alone would also take blanks, hexadecimal and "Infinity".
    const last = text.charCodeAt(text.length - 1);
    const quick = last >= 48 && last <= 57 && text.charCodeAt(1) < 58 ? Number(text) : NaN;
    if (Number.isFinite(quick) && text.charCodeAt(0) > 32) return quick;
  }
  let plain = text.trim().replace(/^[−–]/, '-');
  if (GROUPED[mark].test(plain)) plain = plain.replace(mark === '.' ? /[,'’\s]/g : /[.'’\s]/g, '');
  if (mark === ',') plain = plain.includes('.') ? '' : plain.replace(',', '.');
  const value = PLAIN.test(plain) ? Number(plain.replace(/d/i, 'e')) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** For formats that programs write, which take the locale's decimal mark but never group thousands. */
export const parseEitherMark = (word: string) =>
  parseNumber(word.includes(',') ? word.replace(/,$/, '').replace(',', '.') : word);

/** Whether text is a number with either decimal mark. */
export const isNumber = (text: string) =>
  !Number.isNaN(parseNumber(text, '.')) || !Number.isNaN(parseNumber(text, ','));

/** Whether text is one of the ways of writing "no value". */
export function isBlankWord(text: string): boolean {
  return BLANK_WORDS.test(text.trim()) || ERROR_VALUE.test(text.trim());
}

/** Whether a number is one that programs write for "no value". */
export function isDummy(value: number): boolean {
  return Math.abs(value) >= 1e30 || (value < -999 && DUMMIES.has(value));
}
