import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { sidecarNames } from '../archive';
import { statedCrs } from '../crs/stated-crs';
import type { Candidate, Format } from '../format';
import { errorAt, hasExtension, quoted, type SourceText } from '../source';
import { decodeText } from '../text/decode';
import { forEachLine } from '../text/lines';
import { isBlankWord, parseNumber } from '../text/numbers';
import { isGdf2Definition, readDefinition, type Definition, type Field } from './gdf2-definition';
import { TableBuilder, type Table } from './table';

/** A way to cut a record into its fields. It gives the cause, as text, if the record does not fit. */
interface Layout {
  readonly isFixed: boolean;
  cut(record: string): string[] | string;
}

const TRIAL_RECORDS = 200;

/** False for comments, other kinds of record and a row of the fields' names. */
function isDataRecord(line: string, { fields, otherTypes }: Definition): boolean {
  if (!/\S/.test(line) || /^(COMM|PROJ|TRNS)/.test(line) || otherTypes.some((type) => line.startsWith(type)))
    return false;
  const [first, second] = /^\s*[a-z]/i.test(line) ? line.trim().split(/[\s,]+/, 2) : [];
  return !second || ![first, second].every((word, i) => word === fields[i]?.name.replace(/ \(.*/, ''));
}

function byWidths(fields: readonly Field[], offset: number): Layout {
  const total = offset + fields.at(-1)!.end;
  const cut = (record: string) => {
    const length = Math.max(record.trimEnd().length, Math.min(record.length, total)) - offset;
    // Editors trim trailing blanks, but a record never stops inside a number.
    const stopsEarly = fields.some(({ start, end, isText }) => !isText && length > start && length < end);
    if (offset + length > total || stopsEarly || record.includes('\t'))
      return `this record has ${counted(record.length, 'character')}, and the definition gives ${total}`;
    return fields.map(({ start, end }) => record.slice(offset + start, offset + end).trim());
  };
  return { isFixed: true, cut };
}

function byTokens({ fields, recordType }: Definition, separator: RegExp): Layout {
  // Spare words can be placed only if no other field could have held a space.
  const lastTakesRest = fields.findIndex(({ isText }) => isText) === fields.length - 1;
  const cut = (record: string) => {
    const tokens = record.replace(/^ +/, '').split(separator);
    if (recordType !== '' && tokens[0] === recordType) tokens.shift();
    if (tokens.at(-1) === '' && (tokens.length > fields.length || !record.endsWith('\t'))) tokens.pop();
    if (lastTakesRest && tokens.length > fields.length) tokens.push(tokens.splice(fields.length - 1).join(' '));
    return tokens.length === fields.length
      ? tokens.map((token) => token.trim())
      : `this record has ${counted(tokens.length, 'value')}, and the definition gives ${fields.length}`;
  };
  return { isFixed: false, cut };
}

/** Some contractors end each record with an asterisk that the definition does not mention. */
const terminated = ({ isFixed, cut }: Layout): Layout => ({
  isFixed,
  cut: (record) => cut(record.replace(/[ \t,]?\* *$/, '')),
});

/** A record's cells with its nulls emptied, or the cause of its not fitting. */
function cellsOf(record: string, layout: Layout, fields: readonly Field[]): string[] | string {
  const cells = layout.cut(record);
  if (typeof cells === 'string') return cells;
  for (const [i, { name, isText, nullText, nullValue }] of fields.entries()) {
    // parseNumber would take "12 345" for one number, and here it is parts of two.
    const value = isText || cells[i].includes(' ') ? NaN : parseNumber(cells[i]);
    if (value === nullValue || cells[i] === nullText) cells[i] = '';
    else if (!isText && Number.isNaN(value) && !isBlankWord(cells[i]))
      return `${quoted(cells[i])} in ${name} is not a number`;
  }
  return cells;
}

/** Real files often break their declared widths, so the layout is the one that most records fit. */
function bestLayout(definition: Definition, text: string): Layout {
  const { fields, typeWidth } = definition;
  const records: string[] = [];
  forEachLine(text, (line) => !isDataRecord(line, definition) || records.push(line) < TRIAL_RECORDS);
  const spaced = byTokens(definition, /\s+/);
  const isStarred = records.every((record) => record.trimEnd().endsWith('*'));
  const tokens = records.map((record) => {
    const cells = cellsOf(record, spaced, fields);
    return typeof cells === 'string' && isStarred ? cellsOf(record, terminated(spaced), fields) : cells;
  });
  const fitCount = (layout: Layout) =>
    records.filter((record, i) => {
      const cells = cellsOf(record, layout, fields);
      // Wrong widths can cut numbers into other numbers. Where the words alone fill every field, they are the check.
      const isMiscut = layout.isFixed && typeof tokens[i] !== 'string' && String(tokens[i]) !== String(cells);
      return typeof cells !== 'string' && !isMiscut;
    }).length;
  const layouts = [
    byWidths(fields, typeWidth),
    byWidths(fields, 0),
    byTokens(definition, /\t/),
    byTokens(definition, /,/),
    spaced,
  ];
  if (isStarred) layouts.push(...layouts.map(terminated));
  const counts = layouts.map(fitCount);
  return layouts[counts.indexOf(Math.max(...counts))];
}

/** The system in a PROJ record, else the one that the fields' descriptions name. */
function crsOf(projection: string, dfn: SourceText): string | undefined {
  const inUsualWords = (text: string) =>
    text
      .replace(/^PROJ/gm, '')
      .replace(/Map Grid of Australia/gi, 'MGA')
      .replace(/Australian Map Grid/gi, 'AMG')
      .replace(/\b(GDA|AGD) ?(\d{2,4})[ /,]+(MGA|AMG) ?(?:zone)? ?(\d\d)\b/gi, '$1$2 / $3 zone $4');
  return statedCrs(inUsualWords(projection)) ?? statedCrs(inUsualWords(dfn.text));
}

/** An ASEG-GDF2 survey, from its .dfn and .dat files, and its .met file if it has one. */
export function readGdf2(dfn: SourceText, { name, text }: SourceText, met?: SourceText): Table {
  const definition = readDefinition(dfn);
  const { fields } = definition;
  const layout = bestLayout(definition, text);
  const titles = fields.map((field) => field.name);
  const builder = new TableBuilder(titles, '.', name);
  const warnings: string[] = [];
  let projection = `${met?.text.match(/^PROJ.*/m) ?? ''}\n`;
  let shortest = Infinity;
  let offset = 0;

  forEachLine(text, (record, line) => {
    const isUnfinished = (offset += record.length + 1) > text.length;
    if (record.startsWith('PROJ')) projection += `${record}\n`;
    if (!isDataRecord(record, definition)) return;
    const isShort = isUnfinished && builder.rowCount > 0 && record.length < shortest;
    if (isShort && /^\s*\S+\s*$/.test(record) && record.length <= definition.typeWidth + fields[0].end) {
      warnings.push(`${name}, line ${line}: left out a last fragment, ${quoted(record.trim())}, which is no record.`);
      return;
    }
    if (isShort && layout.isFixed) throw errorAt(name, line, 'the file ends partway through this record.');
    const cells = cellsOf(record, layout, fields);
    if (typeof cells === 'string')
      throw errorAt(name, line, `${cells}. The file may be damaged, or ${dfn.name} may not describe it.`);
    builder.addRow(line, cells);
    shortest = Math.min(shortest, record.trimEnd().length);
  });
  if (builder.rowCount === 0) throw new InputError(`${name} holds no data records.`);
  if (!layout.isFixed)
    warnings.push(`${name} does not keep to the widths in ${dfn.name}, so its values were told apart by separators.`);
  if (definition.otherTypes.length > 0)
    warnings.push(`${name}: left out its ${definition.otherTypes.join(' and ')} records, which have no positions.`);
  return { ...builder.finish(name, 'aseg-gdf2', warnings), crs: crsOf(projection, dfn) };
}

/** From either half of the pair. */
function readPair(file: Candidate): Table {
  const [dfn, dat, met] = ['dfn', 'dat', 'met'].map((extension) => file.companion(extension));
  const projection = met && met.bytes.length > 4 ? decodeText(met) : undefined;
  if (!isGdf2Definition(file.text)) return readGdf2(decodeText(dfn!), file, projection);
  if (!dat) throw new InputError(`${file.name} only describes an ASEG-GDF2 survey. Its .dat file is needed too.`);
  return readGdf2(file, decodeText(dat), projection);
}

function otherHalf({ name }: Candidate): string[] {
  if (hasExtension(name, ['dat'])) return sidecarNames(name, ['dfn', 'met']);
  return hasExtension(name, ['dfn']) ? sidecarNames(name, ['dat']) : [];
}

export const ASEG_GDF2: Format<'table'> = {
  holds: 'table',
  recognize: (file) => isGdf2Definition(file.head) || file.companion('dfn') !== undefined,
  companions: ['met', 'des'],
  pair: { header: 'dfn', otherHalf },
  read: readPair,
};
