import { InputError } from '../../native-workers/input-error';
import { LIMITS } from './limits';
import { forEachLine } from './lines';
import { parseNumber } from './numbers';
import { faultAt, quoted, type SourceText } from './source';

export interface Field {
  /** With its unit in brackets. */
  readonly name: string;
  /** Its place in a fixed-width record, not counting the record's type. */
  readonly start: number;
  readonly end: number;
  readonly isText: boolean;
  readonly nullText?: string;
  readonly nullValue: number;
}

export interface Definition {
  readonly fields: readonly Field[];
  /** The word with which a data record may begin, and the width declared for it. */
  readonly recordType: string;
  readonly typeWidth: number;
}

export const isGdf2Definition = (text: string) => /^\s*DEFN\b.{0,20}\bST\s*=/im.test(text.slice(0, 2000));

function usualSpelling(unit: string): string {
  const words = unit.replaceAll('_', ' ');
  if (/^micromet(re|er)s? per sec(ond)? (squared|per sec(ond)?)$/i.test(words)) return 'µm/s²';
  if (/^met(re|er)s?$/i.test(words)) return 'm';
  return /^deg(a|s|rees?)?$/i.test(words) ? 'degrees' : words;
}

/** The data fields that a .dfn file declares, with arrays spread into a field for each element. */
export function readDefinition({ name, text }: SourceText): Definition {
  const fields: Field[] = [];
  let recordType: string | undefined;
  let typeWidth = 0;
  let start = 0;

  const addField = (declaration: string, line: number) => {
    const [, title, repeat, letter, size, attributes] =
      /^([^:]+):\s*(\d*)([AIFEDGLX])(\d*)(?:\.\d+)?\s*([:,].*)?$/i.exec(declaration) ?? [];
    const isFiller = /x/i.test(letter ?? '');
    if (!title || (!isFiller && !Number(size)))
      throw faultAt(name, line, `${quoted(declaration)} is not a field with a format, such as GRAV:F10.2.`);
    const [count, width] = [Number(repeat || 1), Number(size || 1)];
    if (isFiller) return void (start += count * width);
    if (title.trim().toUpperCase() === 'RT') return void (typeWidth = width);
    if (fields.length + count > LIMITS.columns)
      throw faultAt(name, line, `there are more than ${LIMITS.columns} columns, which is the limit.`);
    const attribute = (key: string) =>
      new RegExp(`[:,]\\s*${key}\\s*=([^:,]*)`, 'i').exec(attributes ?? '')?.[1].trim();
    const [unit, nullText] = [attribute('UNITS?'), attribute('NULL')];
    for (let i = 0; i < count; i++) {
      fields.push({
        name: `${title.trim()}${count > 1 ? `_${i + 1}` : ''}${unit ? ` (${usualSpelling(unit)})` : ''}`,
        start,
        end: (start += width),
        isText: /[al]/i.test(letter),
        nullText,
        nullValue: parseNumber(nullText ?? ''),
      });
    }
  };

  forEachLine(text, (line, number) => {
    if (!/^\s*DEFN/i.test(line)) return;
    const [head, ...parts] = line.split(';').map((part) => part.trim());
    const type = /\bRT\s*=\s*(\w*)/i.exec(head)?.[1].toUpperCase() ?? '';
    const declarations = parts.filter((part) => part.includes(':'));
    if (['COMM', 'PROJ', 'TRNS'].includes(type)) return;
    if (parts.some((part) => /^END\s+DEFN/i.test(part)) && declarations.length === 0) return;
    if (declarations.length === 0) throw faultAt(name, number, 'this definition has no field. It may be cut short.');
    if (type !== (recordType ??= type))
      throw faultAt(name, number, 'a second kind of data record begins here, and Plumbline reads files with one.');
    for (const declaration of declarations) addField(declaration, number);
  });
  if (fields.length === 0) throw new InputError(`${name} defines no data fields.`);
  return { fields, recordType: recordType ?? '', typeWidth };
}
