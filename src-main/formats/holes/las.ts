// The Log ASCII Standard, versions 1.2 and 2.0.
import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import type { Candidate, Format } from '../format';
import { errorAt, quoted, type SourceText } from '../source';
import { forEachLine } from '../text/lines';
import { parseNumber } from '../text/numbers';
import { TO_METRES } from '../units';
import { requireTableSize, type Row, type TextTable } from './text-table';

type Entry = ReturnType<typeof entryOf>;

function isLas({ head }: Candidate): boolean {
  let first = '';
  forEachLine(head, (line) => (first = line.trim()) === '' || first.startsWith('#'));
  return /^~v/i.test(first);
}

/** The unit follows the first dot, and the description the last colon. */
function entryOf(line: string) {
  const colon = line.includes(':') ? line.lastIndexOf(':') : line.length;
  const [, mnemonic = '', unit = '', value = ''] = /^([^.]*)\.(\S*)(.*)$/.exec(line.slice(0, colon)) ?? [];
  return {
    mnemonic: mnemonic.trim().toUpperCase(),
    unit,
    value: value.trim(),
    description: line.slice(colon + 1).trim(),
  };
}

const unitOf = ({ unit }: Entry) => (/^f(t|eet)?$/i.test(unit) ? 'ft' : unit.replace(/^k\//i, 'kg/'));

function readLas({ name, text }: SourceText): TextTable {
  const header = new Map<string, Entry>();
  const curves: Entry[] = [];
  const rows: Row[] = [];
  let section = '';
  let blank = NaN;
  const valueOf = (mnemonic: string) => header.get(mnemonic)?.value ?? '';

  forEachLine(text, (raw, number) => {
    const line = raw.trim();
    if (line === '' || line.startsWith('#')) return;
    if (line.startsWith('~')) {
      section = line.slice(1, 2).toUpperCase();
      blank = parseNumber(valueOf('NULL'));
      if (parseNumber(valueOf('VERS')) >= 3) throw new InputError(`${name} is LAS 3. Save it as LAS 2.0, or as CSV.`);
    } else if (section === 'C') curves.push(entryOf(line));
    else if (section === 'A') {
      const words = line.split(/\s+/);
      const last = rows.at(-1);
      const isWrapped = /^y/i.test(valueOf('WRAP'));
      const row = isWrapped && last && last.cells.length < curves.length ? last : { number, cells: [] };
      if (row !== last) requireTableSize(name, rows.push(row), rows.length * curves.length);
      for (const word of words) row.cells.push(parseNumber(word) === blank ? '' : word);
      if (row.cells.length > curves.length || (!isWrapped && row.cells.length < curves.length))
        throw errorAt(
          name,
          number,
          `this depth has ${counted(row.cells.length, 'value')}, and the ~C section lists ${counted(curves.length, 'curve')}.`,
        );
    } else if ('VWP'.includes(section)) {
      const entry = entryOf(line);
      if (!header.has(entry.mnemonic)) header.set(entry.mnemonic, entry);
    }
  });
  const last = rows.at(-1);
  if (!last) throw new InputError(`${name} has no ~A section of readings.`);
  if (last.cells.length < curves.length) throw errorAt(name, last.number, 'the file ends partway through this depth.');
  if (!/^(m|met(re|er)s?|ft|)$/i.test(unitOf(curves[0])))
    throw new InputError(
      `${name}: its first curve is in ${quoted(curves[0].unit)}, and a depth in metres or feet is needed.`,
    );

  const depthUnit = unitOf(curves[0]) || unitOf(header.get('STRT') ?? curves[0]);
  const height = (mnemonic: string) => {
    const entry = header.get(mnemonic);
    const value = parseNumber(entry?.value ?? '');
    if (!entry || Number.isNaN(value) || value === blank) return undefined;
    return value * ((unitOf(entry) || depthUnit) === 'ft' ? TO_METRES.ft : 1);
  };
  const [rig, permanent] = [height('APD'), height('EPD')];
  const kellyBushing = /^kb/i.test(valueOf('LMF')) ? height('EKB') : undefined;
  const reference = rig !== undefined && permanent !== undefined ? rig + permanent : kellyBushing;
  // Version 1.2 puts a name where the description belongs.
  const nameOf = (mnemonic: string) =>
    (parseNumber(valueOf('VERS')) < 2 ? header.get(mnemonic)?.description : valueOf(mnemonic)) ?? '';
  return {
    name,
    format: 'las',
    titles: curves.map((curve, i) =>
      (i === 0 ? `DEPTH (${depthUnit})` : `${curve.mnemonic} (${unitOf(curve)})`).replace(' ()', ''),
    ),
    rows,
    mark: '.',
    notes: ['WELL', 'UWI']
      .map((key) => ({ number: 1, cells: [key, nameOf(key)] }))
      .filter(({ cells }) => parseNumber(cells[1]) !== blank),
    datum: { elevation: reference, aboveGround: /^(gl|ground)/i.test(valueOf('PDAT')) ? rig : undefined },
  };
}

export const LAS: Format<'log'> = { holds: 'log', recognize: isLas, read: readLas };
