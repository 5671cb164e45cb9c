import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { InputError } from '#engine/base/input-error';
import { inspectFile, parseFile } from '#main/workflows/read/parse-file';
import { writeNumberCsv } from '../export/csv';
import { parseNumber } from '../text/numbers';

const ROWS = [
  ['362472.4', '6008599.5', '2185.513', '-11.5534', '0.05'],
  ['363047.25', '6007741.5', '2182.35', '0.125', '0.06'],
  ['365885.1', '6010286.9', '2181', '5.3319', '0.07'],
];
const NAMES = ['x', 'y', 'z', 'gz', 'sd'];
const column = (index) => Float64Array.from(ROWS, (row) => Number(row[index]));
const CLEAN = { x: column(0), y: column(1), z: column(2), values: column(3), deviations: column(4) };

const table = (rows, separator = ',') => rows.map((row) => `${row.join(separator)}\n`).join('');
const csv = table([NAMES, ...ROWS]);
const commas = ROWS.map((row) => row.map((cell) => cell.replace('.', ',')));
const file = (content) => ({ name: 'a.csv', bytes: Buffer.from(content) });
const read = (content, choices?) => parseFile(file(content), { kind: 'survey', choices });

it.each(
  Object.entries({
    plain: csv,
    'CRLF and no last line ending': csv.trim().replaceAll('\n', '\r\n'),
    'old Mac line endings': csv.replaceAll('\n', '\r'),
    'a byte-order mark': `\uFEFF${csv}`,
    'UTF-16': Buffer.from(`\uFEFF${table([NAMES, ...ROWS], '\t')}`, 'utf16le'),
    'big-endian UTF-16': Buffer.from(`\uFEFF${csv}`, 'utf16le').swap16(),
    'Windows-1252': Buffer.from(`Levé gravimétrique\n${csv}`, 'latin1'),
    gzip: gzipSync(csv),
    zip: zipSync({ 'survey/a.csv': Buffer.from(csv), '__MACOSX/._a.csv': Buffer.from('x') }),
    'semicolons and decimal commas': table([NAMES, ...commas], ';'),
    'spaces and decimal commas': table([NAMES, ...commas], ' '),
    'quoted decimal commas': table([NAMES, ...commas].map((row) => row.map((cell) => `"${cell}"`))),
    'grouped thousands': table([
      NAMES,
      ...ROWS.map((row) => row.map((cell) => `"${Number(cell).toLocaleString('en', { maximumFractionDigits: 6 })}"`)),
    ]),
    'aligned columns': table(
      [NAMES, ...ROWS].map((row) => row.map((cell) => cell.padStart(13))),
      '',
    ),
    'a space after each comma': table([NAMES, ...ROWS], ', '),
    'a trailing separator': csv.replaceAll('\n', ',\n'),
    'titles, units and a total': `Survey 12, March 2019,,,\n\n${table([NAMES, ['m', 'm', 'm', 'mGal', 'mGal'], ...ROWS, ['Total', '1', '2', '3', '4']])}`,
    'a header in a comment': `# made by a script\n# ${table([NAMES, ...ROWS], ' ')}`,
    "Excel's separator line": `sep=;\n${table([NAMES, ...ROWS], ';')}`,
    'a repeated header': table([NAMES, ROWS[0], NAMES, ROWS[1], ROWS[2]]),
    'no header': table(ROWS),
    'other names in another order': table([
      ['Station', 'Std Dev', 'Northing (m)', 'Bouguer_anomaly', 'Easting (m)', 'Elev', 'Remark'],
      ...ROWS.map(([x, y, z, gz, sd], i) => [`A${i}`, sd, y, gz, x, z, '"wet, soft\nground"']),
    ]),
    'an unnamed index': table([['', ...NAMES], ...ROWS.map((row, i) => [i, ...row])]),
    'Fortran exponents': table([NAMES, ...ROWS.map((row) => row.map((cell) => `${cell}D+00`))]),
    'UBC-GIF': `! gravity\n  3\t\t !! count\n${table(ROWS, '\t')}`,
  }),
)('a survey reads the same with %s', async (_, content) => {
  expect((await read(content)).arrays).toMatchObject(CLEAN);
});

it('skips and counts blank rows and dummies', async () => {
  const gaps = ['*', '-99999', '', 'NaN', '-1e32'].map((dummy) => ROWS[0].with(3, dummy));
  const { arrays, inspection } = await read(
    table([NAMES, ROWS[0], [], ...gaps, ['', '', '', '', ''], ROWS[1], ROWS[2], []]),
  );
  expect(arrays).toEqual(CLEAN);
  expect(inspection.skippedRows).toBe(7);
  expect(inspection.warnings.join()).toMatch(
    /5 rows with a missing or dummy value \(lines 4, 5, 6, 7, 8\).*2 blank rows \(lines 3, 9\)/,
  );
});

it('converts the units that a header names, and the sign that the user gives', async () => {
  const { arrays } = await read('x (km),y (km),elevation_ft,anomaly (µGal),error\n1,2,1000,500,20\n3,4,0,-250,20\n', {
    positiveUp: true,
  });
  expect(Object.keys(CLEAN).map((key) => arrays[key][0])).toEqual([1000, 2000, 304.8, -0.5, 0.02]);
});

it('says which of several readings it took, and takes another when told', async () => {
  const text = 'x,y,z,FAA,CBA\n100,200,3,4,5\n600,700,8,9,10\n';
  expect((await read(text)).inspection).toMatchObject({
    channel: 'CBA',
    warnings: ['a.csv: took CBA as the reading, and not FAA.'],
  });
  expect((await read(text, { columns: { value: 'faa' } })).inspection).toMatchObject({ channel: 'FAA', warnings: [] });
});

describe('refuses', () => {
  it.each([
    ['', 'a.csv is empty'],
    ['x,y,z,gz\n', 'no rows of numbers'],
    [csv.replace('0.125', 'abc'), 'a.csv, line 3: "abc" in gz is not a number'],
    [csv.replace('0.125', '0x1F'), 'line 3: "0x1F"'],
    [csv.replace('362472.4', 'Infinity'), 'line 2: "Infinity" in x'],
    [csv.replace('0.07', '0'), 'a.csv, line 4: the standard deviation is 0'],
    [csv.replace('0.125', '0,125'), 'line 3: this row has 6 cells, and the others have 5'],
    [table([NAMES, ...ROWS], ' ').replace(' 0.125', ''), 'line 3: this row has 4 cells'],
    [csv.replace('y,', 'q,'), 'line 1: no column of northings was found among x, q, z, gz, sd'],
    ['x\ty\tz\tgz\n1,250\t2,500\t3\t4\n', 'line 2: "1,250" could be a decimal or a thousand'],
    [`4\n${table(ROWS, ' ')}`, 'line 1: it declares 4 rows, but 3 follow'],
    [gzipSync(csv).subarray(0, 40), 'damaged or incomplete archive'],
  ])('case %#', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});

it('reads back every number that it writes', async () => {
  const number = fc.double({ min: -900, max: 1e9, noNaN: true }).map((value) => value + 0);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(number, number, number, number), { minLength: 1 }), async (rows) => {
      const [x, y, z, gz] = [0, 1, 2, 3].map((index) => Float64Array.from(rows, (row) => row[index]));
      expect((await read(writeNumberCsv({ x, y, z, gz }))).arrays).toEqual({ x, y, z, values: gz });
    }),
  );
});

it.each(['', ' ', '1,5', '1.2.3', '0b1', '0x1', '-0x1', '1e', '12abc', '1e999'])('takes %j for no number', (text) => {
  expect(parseNumber(text)).toBeNaN();
});

it('gives a result or a refusal for any damage to a file', async () => {
  const originals = [csv, `3\n${table(ROWS, ' ')}`, '2 1 2\n0 0 0\n2*10\n5\n1 2\n', '1\n2\nnan\n'];
  const edit = fc.tuple(
    fc.nat(140),
    fc.nat(6),
    fc.string({ unit: fc.constantFrom(...'0123456789.,;*-e"\n\t !#x\0'), maxLength: 6 }),
  );
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...originals), fc.array(edit, { maxLength: 4 }), async (original, edits) => {
      const text = edits.reduce(
        (sofar, [at, cut, added]) => sofar.slice(0, at) + added + sofar.slice(at + cut),
        original,
      );
      try {
        expect((await inspectFile(file(text))).count).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 3000 },
  );
});
