import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { MAX_CELLS } from '#engine/geometry/mesh';
import type { Format } from '../format';
import { errorAt, quoted, type SourceText } from '../source';
import { doubled } from '../tables/column-builder';
import { firstUbcLines, forEachLine, ubcWords } from '../text/lines';
import { isDummy, parseEitherMark, parseNumber } from '../text/numbers';

const AIR = '-99999';
const isAirWord = (word: string) => /^[+-]?nan$/i.test(word);

function isUbcModel(text: string): boolean {
  const lines = firstUbcLines(text, 20);
  return (
    lines.every(({ words }) => words.length === 1 && !/[;,|].*[;,|]/.test(words[0])) &&
    lines.some(({ words: [word] }) => isAirWord(word) || !Number.isNaN(parseNumber(word)))
  );
}

/** Values in the mesh's order, with NaN for air, which files write as nan, −100 or −99999. */
export function readUbcModel({ name, text }: SourceText): Float64Array {
  let values: Float64Array = new Float64Array(4096);
  let count = 0;
  const add = (value: number) => {
    if (count === values.length) {
      if (count > MAX_CELLS)
        throw new InputError(`${name} has more than ${counted(MAX_CELLS, 'value')}, which is the limit.`);
      values = doubled(values);
    }
    values[count++] = value === -100 || isDummy(value) ? NaN : value;
  };
  forEachLine(text, (line, number) => {
    const alone = line.includes(',') || line.includes(' ') ? NaN : parseNumber(line);
    if (!Number.isNaN(alone)) return add(alone);
    for (const word of ubcWords(line)) {
      // A lone value has no neighbours for a comma to separate, and no density is in the thousands.
      const value = parseEitherMark(word);
      if (Number.isNaN(value) && !isAirWord(word)) throw errorAt(name, number, `${quoted(word)} is not a number.`);
      add(value);
    }
  });
  return values.slice(0, count);
}

/** The magnetic programs write air as −1, which is no susceptibility. */
export const withMagneticAir = (values: Float64Array) => values.map((value) => (value === -1 ? NaN : value));

const POWERS_OF_TEN = Float64Array.from({ length: 100 }, (_, i) => Number(`1e${i - 46}`));

/** Writes d.dddddde±dd: seven digits, which is what 32 bits hold. Formatting by hand is ten times the quicker. */
function writeValue(out: Uint8Array, at: number, value: number): number {
  if (value < 0) out[at++] = 45;
  let exponent = Math.floor(Math.log10(Math.abs(value)));
  let digits = Math.round(Math.abs(value) * POWERS_OF_TEN[52 - exponent]);
  if (digits >= 1e7) [digits, exponent] = [1e6, exponent + 1];
  for (let place = 7; place > 1; place--, digits = (digits / 10) | 0) out[at + place] = 48 + (digits % 10);
  out[at] = 48 + digits;
  out[at + 1] = 46;
  out[at + 8] = 101;
  out[at + 9] = exponent < 0 ? 45 : 43;
  out[at + 10] = 48 + ((Math.abs(exponent) / 10) | 0);
  out[at + 11] = 48 + (Math.abs(exponent) % 10);
  return at + 12;
}

export function writeUbcModel(values: Float32Array): Uint8Array {
  const out = new Uint8Array(14 * values.length);
  let at = 0;
  for (let cell = 0; cell < values.length; cell++) {
    if (values[cell] === 0) out[at++] = 48;
    else if (Number.isNaN(values[cell])) for (let i = 0; i < AIR.length; i++) out[at++] = AIR.charCodeAt(i);
    else if (Number.isInteger(values[cell]) && values[cell] > 0 && values[cell] < 100)
      for (const digit of String(values[cell])) out[at++] = digit.charCodeAt(0);
    else at = writeValue(out, at, values[cell]);
    out[at++] = 10;
  }
  return out.subarray(0, at);
}

export const UBC_MODEL: Format<'model'> = {
  holds: 'model',
  recognize: ({ text }) => isUbcModel(text),
  read: (file) => file,
};
