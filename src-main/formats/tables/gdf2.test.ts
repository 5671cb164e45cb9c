import { expect, it } from 'vitest';
import { parseFile } from '#main/workflows/read/parse-file';
import { AGENCY_GDF2 } from '#test/specimens/tables';
import { readGdf2 } from './gdf2';

const FIELDS = ['EAST:F9.1', 'NORTH:F10.1', 'TMI:F8.2:UNIT=nT'];
const ROWS = [' 400000.0 7100000.0   12.50', ' 400100.0 7100000.0  -13.25'];
const definition = (fields, type = () => '') => fields.map((one, i) => `DEFN ${i} ST=RECD,RT=${type(i)};${one}`);
const read = (dfn, rows) =>
  readGdf2({ name: 'a.dfn', text: dfn.join('\n') }, { name: 'a.dat', text: `${rows.join('\n')}\n` });

it.each([
  ['the type on its first field alone', definition(FIELDS, (i) => (i ? '' : 'DATA')), ROWS],
  ['a closing asterisk', definition(FIELDS), ROWS.map((row) => `${row} *`)],
  ['an asterisk that touches the last field', definition(FIELDS), ROWS.map((row) => `${row}*`)],
  ['a row of names', definition(FIELDS), ['EAST NORTH TMI', ...ROWS]],
  ['a semicolon in a description', definition(FIELDS.with(2, 'TMI:F8.2:DESC=levelled; note: final')), ROWS],
])('reads a survey with %s', (_, dfn, rows) => {
  expect(read(dfn, rows).columns.map(({ values }) => values[1])).toEqual([400_100, 7_100_000, -13.25]);
});

it('keeps an asterisk that stands for a last field', () => {
  const { columns } = read(
    definition([...FIELDS, 'DEM:F2.0']),
    ROWS.map((row) => `${row} *`),
  );
  expect(columns.map(({ values }) => values[0])).toEqual([400_000, 7_100_000, 12.5, NaN]);
});

it('reads the records that have positions, in the system of the .met file', async () => {
  const [main, ...companions] = Object.entries(AGENCY_GDF2).map(([name, text]) => ({ name, bytes: Buffer.from(text) }));
  const { inspection } = await parseFile({ ...main, companions });
  expect(inspection).toMatchObject({ count: 16, crs: expect.stringMatching(/^EPSG:28354/), zRange: [100, 102] });
  expect(inspection.warnings.join()).toContain('left out its HEAD records');
});

it("takes the system from the fields' descriptions, unless they name two", () => {
  const described = (north) => definition(['EAST:F9.1:Easting (GDA94 MGA Zone 52)', `NORTH:F10.1:${north}`, FIELDS[2]]);
  expect(read(described('Northing (GDA 94 MGA Zone 52)'), ROWS).crs).toBe('GDA94 / MGA zone 52');
  expect(read(described('Northing (AGD66 AMG Zone 52)'), ROWS).crs).toBeUndefined();
});

it('refuses two kinds of record that both have positions', () => {
  const both = [...definition(FIELDS, () => 'MAGN'), ...definition(FIELDS, () => 'GRAV')];
  expect(() => read(both, ROWS)).toThrow('a.dfn, line 4: a second kind of data record');
});
