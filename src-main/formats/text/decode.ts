import iconv from 'iconv-lite';
import { chardet } from 'jschardet';
import { InputError } from '#engine/base/input-error';
import { unpack } from '../archive';
import { LIMITS } from '../limits';
import type { SourceFile, SourceText } from '../source';

/** A table has too few letters to tell one code page from another, and in the wrong one µGal is no unit. */
const ENCODINGS = ['ascii', 'utf-8', 'utf-16', 'cp1252'];

/** A file as text, whatever its compression, encoding and line endings. */
export function decodeText(file: SourceFile): SourceText {
  const { bytes } = unpack(file);
  // Shown a first capital, jschardet would take a benchmark named BM1 or MZ1 for a bitmap or a program.
  const shown = bytes.subarray(Number(/[A-Z]/.test(String.fromCharCode(bytes[0]))));
  const { encoding } = chardet.detect(shown, { includeEncodings: ENCODINGS, maxBytes: LIMITS.fileBytes });
  let text = encoding && iconv.decode(bytes, encoding);
  if (text === null || text.slice(0, 4096).includes('\0')) {
    throw new InputError(
      `${file.name} is a binary file in a format that Plumbline does not read. Save it as CSV or xlsx, or as a grid in a common format.`,
    );
  }
  if (text.includes('\r')) text = text.replace(/\r\r?\n|\r/g, '\n');
  // DOS's end-of-file mark.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  if (!/\S/.test(text)) throw new InputError(`${file.name} is empty.`);
  return { name: file.name, text };
}
