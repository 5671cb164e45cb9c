import { InputError } from '../../native-workers/input-error';
import { readDefinition, type Definition, type Field } from './gdf2-definition';
import { forEachLine } from './lines';
import { isBlankWord, parseNumber } from './numbers';
import { faultAt, plural, quoted, type SourceText } from './source';
import { statedCrs } from './stated-crs';
import { TableBuilder, type Table } from './table';

/** A way to cut a record into its fields. It gives the cause, as text, if the record does not fit. */
interface Layout {
  readonly isFixed: boolean;
  cut(record: string): string[] | string;
}

const TRIAL_RECORDS = 200;

const isDataRecord = (line: string) => /\S/.test(line) && !/^(COMM|PROJ|TRNS)/.test(line);

function byWidths(fields: readonly Field[], offset: number): Layout {
  const total = offset + fields.at(-1)!.end;
  const cut = (record: string) => {
    const length = Math.max(record.trimEnd().length, Math.min(record.length, total)) - offset;
    // Editors trim trailing blanks, but a record never stops inside a number.
    const stopsEarly = fields.some(({ start, end, isText }) => !isText && length > start && length < end);
    if (offset + length > total || stopsEarly || record.includes('\t'))
      return `this record has ${plural(record.length, 'character')}, and the definition gives ${total}`;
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
      : `this record has ${plural(tokens.length, 'value')}, and the definition gives ${fields.length}`;
  };
  return { isFixed: false, cut };
}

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
  forEachLine(text, (line) => !isDataRecord(line) || records.push(line) < TRIAL_RECORDS);
  const spaced = byTokens(definition, /\s+/);
  const tokens = records.map((record) => cellsOf(record, spaced, fields));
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
  const counts = layouts.map(fitCount);
  return layouts[counts.indexOf(Math.max(...counts))];
}

/** An ASEG-GDF2 survey, from its .dfn and .dat files. */
export function readGdf2(dfn: SourceText, { name, text }: SourceText): Table {
  const definition = readDefinition(dfn);
  const { fields } = definition;
  const layout = bestLayout(definition, text);
  const titles = fields.map((field) => field.name);
  const builder = new TableBuilder(titles, '.', name);
  const warnings: string[] = [];
  let projection = '';
  let shortest = Infinity;
  let offset = 0;

  forEachLine(text, (record, line) => {
    const isUnfinished = (offset += record.length + 1) > text.length;
    if (record.startsWith('PROJ')) projection += `${record}\n`;
    if (!isDataRecord(record)) return;
    const isShort = isUnfinished && builder.rowCount > 0 && record.length < shortest;
    if (isShort && /^\s*\S+\s*$/.test(record) && record.length <= definition.typeWidth + fields[0].end) {
      warnings.push(`${name}, line ${line}: left out a last fragment, ${quoted(record.trim())}, which is no record.`);
      return;
    }
    if (isShort && layout.isFixed) throw faultAt(name, line, 'the file ends partway through this record.');
    const cells = cellsOf(record, layout, fields);
    if (typeof cells === 'string')
      throw faultAt(name, line, `${cells}. The file may be damaged, or ${dfn.name} may not describe it.`);
    builder.addRow(line, cells);
    shortest = Math.min(shortest, record.trimEnd().length);
  });
  if (builder.rowCount === 0) throw new InputError(`${name} holds no data records.`);
  if (!layout.isFixed)
    warnings.push(`${name} does not keep to the widths in ${dfn.name}, so its values were told apart by separators.`);
  return { ...builder.finish(name, 'aseg-gdf2', warnings), crs: statedCrs(projection) };
}
