import { isUtf8 } from 'node:buffer';
import { InputError } from '../../native-workers/input-error';
import { unpack } from './archive';
import type { SourceFile, SourceText } from './source';

/** Where Windows-1252 departs from Latin-1, among the characters that tables use. */
const WINDOWS_1252: Readonly<Record<string, string>> = {
  '\x91': '‘',
  '\x92': '’',
  '\x93': '“',
  '\x94': '”',
  '\x96': '–',
  '\x97': '—',
};

function decoded(bytes: Buffer): string {
  const head = bytes.subarray(0, 400);
  const mostlyZero = (parity: number) =>
    head.filter((byte, i) => byte === 0 && i % 2 === parity).length > head.length / 3;
  if ((head[0] === 0xff && head[1] === 0xfe) || (mostlyZero(1) && !mostlyZero(0))) return bytes.toString('utf16le');
  if ((head[0] === 0xfe && head[1] === 0xff) || (mostlyZero(0) && !mostlyZero(1)))
    return new TextDecoder('utf-16be').decode(bytes);
  return isUtf8(bytes)
    ? bytes.toString('utf8')
    : bytes.toString('latin1').replace(/[\x91-\x97]/g, (char) => WINDOWS_1252[char] ?? char);
}

/** A file as text, whatever its compression, encoding and line endings. */
export function decodeText(file: SourceFile): SourceText {
  const { bytes } = unpack(file);
  let text = decoded(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)).replace(/^\uFEFF+/, '');
  if (text.includes('\r')) text = text.replace(/\r\r?\n|\r/g, '\n');
  // DOS's end-of-file mark.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  if (!/\S/.test(text)) throw new InputError(`${file.name} is empty.`);
  if (text.slice(0, 4096).includes('\0')) {
    throw new InputError(
      `${file.name} is a binary file in a format that Plumbline does not read. Save it as CSV or xlsx, or as a grid in a common format.`,
    );
  }
  return { name: file.name, text };
}
