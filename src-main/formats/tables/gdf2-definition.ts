import { InputError } from '#engine/base/input-error';
import { roleOfName } from '../columns/roles';
import { LIMITS } from '../limits';
import { errorAt, quoted, type SourceText } from '../source';
import { forEachLine } from '../text/lines';
import { parseNumber } from '../text/numbers';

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

/** One kind of data record. */
interface RecordKind {
  readonly fields: Field[];
  /** The word with which such a record may begin, and the width declared for it. */
  readonly recordType: string;
  typeWidth: number;
  /** Where the next field starts. */
  end: number;
  /** The line of the .dfn file on which it begins. */
  readonly line: number;
}

export type Definition = ReturnType<typeof readDefinition>;

const DECLARATION = /^([^:]+):\s*(\d*)(ES|[AIFEDGLX])(\d*)(?:\.\d*)?\s*([:,].*)?$/i;

export const isGdf2Definition = (text: string) => /^\s*DEFN[\s\d]{0,20}ST\s*=/im.test(text.slice(0, 2000));

function usualSpelling(unit: string): string {
  const words = unit.replaceAll('_', ' ');
  if (/^micromet(re|er)s? per sec(ond)? (squared|per sec(ond)?)$/i.test(words)) return 'µm/s²';
  if (/^met(re|er)s?$/i.test(words)) return 'm';
  return /^deg(a|s|rees?)?$/i.test(words) ? 'degrees' : words;
}

/** An array is spread into a field for each element. */
function addField(kind: RecordKind, declaration: string, name: string, line: number): void {
  const [, title, repeat, letter, size, attributes] = DECLARATION.exec(declaration) ?? [];
  const isFiller = /x/i.test(letter ?? '');
  if (!title || (!isFiller && !Number(size)))
    throw errorAt(name, line, `${quoted(declaration)} is not a field with a format, such as GRAV:F10.2.`);
  const [count, width] = [Number(repeat || 1), Number(size || 1)];
  if (isFiller) return void (kind.end += count * width);
  if (title.trim().toUpperCase() === 'RT') return void (kind.typeWidth = width);
  if (kind.fields.length + count > LIMITS.columns)
    throw errorAt(name, line, `there are more than ${LIMITS.columns} columns, which is the limit.`);
  const attribute = (key: string) => new RegExp(`[:,]\\s*${key}\\s*=([^:,]*)`, 'i').exec(attributes ?? '')?.[1].trim();
  const [unit, nullText] = [attribute('UNITS?'), attribute('NULL')];
  for (let i = 0; i < count; i++) {
    kind.fields.push({
      name: `${title.trim()}${count > 1 ? `_${i + 1}` : ''}${unit ? ` (${usualSpelling(unit)})` : ''}`,
      start: kind.end,
      end: (kind.end += width),
      isText: /[al]/i.test(letter),
      nullText,
      nullValue: parseNumber(nullText ?? ''),
    });
  }
}

function recordKinds({ name, text }: SourceText): RecordKind[] {
  const kinds: RecordKind[] = [];
  forEachLine(text, (line, number) => {
    if (!/^\s*DEFN/i.test(line)) return;
    const [head, ...parts] = line.split(';').map((part) => part.trim());
    const type = /\bRT\s*=\s*(\w*)/i.exec(head)?.[1].toUpperCase() ?? '';
    // A description may hold a semicolon, and what follows it is no field.
    const isProse = (part: string, i: number) =>
      !DECLARATION.test(part) && parts.slice(0, i).some((earlier) => /\b(DESC|COMMENT|NAME)\s*=/i.test(earlier));
    const declarations = parts.filter((part, i) => part.includes(':') && !isProse(part, i));
    if (['COMM', 'PROJ', 'TRNS'].includes(type)) return;
    if (parts.some((part) => /^END\s+DEFN/i.test(part)) && declarations.length === 0) return;
    if (declarations.length === 0) throw errorAt(name, number, 'this definition has no field. It may be cut short.');
    // Agencies often name the type on the first field alone.
    const known = type === '' ? kinds.at(-1) : kinds.find(({ recordType }) => recordType === type);
    const kind = known ?? { fields: [], recordType: type, typeWidth: 0, end: 0, line: number };
    if (!known) kinds.push(kind);
    for (const declaration of declarations) addField(kind, declaration, name, number);
  });
  return kinds.filter(({ fields }) => fields.length > 0);
}

/** The data record that a .dfn file declares. Of several kinds, it is the one with positions. */
export function readDefinition(dfn: SourceText) {
  const kinds = recordKinds(dfn);
  if (kinds.length === 0) throw new InputError(`${dfn.name} defines no data fields.`);
  const isLocated = ({ fields }: RecordKind) => fields.some(({ name }) => roleOfName(name) === 'x');
  const [kind, alternative] = kinds.length > 1 ? kinds.filter(isLocated) : kinds;
  // Kinds of record that hold no positions, such as a line's header.
  const otherTypes = kinds.filter((other) => other !== kind).map(({ recordType }) => recordType);
  if (!kind || alternative || otherTypes.includes('')) {
    const cause = 'a second kind of data record begins here, and it is not clear which holds the survey.';
    throw errorAt(dfn.name, kinds[1].line, cause);
  }
  return { ...kind, otherTypes };
}
