import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { InputError } from '#engine/base/input-error';
import { sampleFile, SAMPLES } from '#test/samples';
import { companionNames, openFile } from './open-file';

const file = (content, name = 'a.txt', companions?) => ({ name, bytes: Buffer.from(content), companions });
const tableOf = async (source) => (await openFile(source)).table;
const read = (content, name?, companions?) => tableOf(file(content, name, companions));
const names = (table) => table.columns.map(({ name }) => name);
const values = (table) => table.columns.map((column) => [...column.values]);
const labels = ({ labels }) => [...labels.indices].map((index) => labels.names[index]);
const times = (table) => [...table.meter.time].map((time) => new Date(time).toISOString().slice(0, 19));

describe.skipIf(!SAMPLES)('samples', () => {
  const gdf2 = (name) => `aseg-gdf2/Example_${name}.dat`;
  it.each([
    ['clear-lake/groundGrav_Combined_zEllipsoid_Full.csv', 2929, 13, 'ISO', -34.13, 9, -8.68501],
    ['osborne/osborne-magnetic.csv.gz', 990_987, 5, 'total_field_anomaly_nt', -2748, 5598, 91.0768],
    ['geosoft-xyz/EastVicTest.xyz', 6618, 39, 'B100s-267_GEOID', -31.773, -1.101, -20.65604],
    [gdf2('AeroMag_MuppetTown_2009'), 1050, 17, 'MAG_LEV (nT)', 168.861, 334.758, 237.7055],
    [gdf2('Gravity_NeverNeverLand_1904'), 265, 26, 'BA_TC (µm/s²)', -469.71, 0.79, -257.636],
    [gdf2('Gravity_Springfield_1989'), 56, 13, 'BA', -127.5783, -117.9841, -121.2621],
    ['scintrex/CG-5_TestData.txt', 2096, 15, 'GRAV. (mGal)', 2639.321, 2642.43, 2640.3539],
    ['scintrex/CG-6_TestData.dat', 43, 24, 'CorrGrav (mGal)', 2066.1896, 2066.1925, 2066.19099],
  ])('%s', { timeout: 30_000 }, async (path, rows, columns, channel, min, max, mean) => {
    const companions = path.startsWith('aseg') ? [sampleFile(path.replace('.dat', '.dfn'))] : [];
    const table = await tableOf({ ...sampleFile(path), companions });
    expect([table.lines.length, table.columns.length]).toEqual([rows, columns]);
    const sorted = table.columns.find(({ name }) => name === channel).values.toSorted();
    expect(sorted[0]).toBeCloseTo(min, 3);
    expect(sorted.at(-1)).toBeCloseTo(max, 3);
    expect(sorted.reduce((sum, value) => sum + value) / rows).toBeCloseTo(mean, 3);
  });

  it.each([
    ['geosoft-xyz/full_located.XYZ', 180, 421],
    ['drill-xlsx/borehole_collar.xlsx', 2, 5],
    ['drill-xlsx/borehole_survey.xlsx', 32, undefined],
    ['drill-xlsx/borehole_density.xlsx', 79, undefined],
    ['las/P-135_deviation_survey.xlsx', 19, undefined],
  ])('%s', async (path, rows, columns) => {
    const table = await tableOf(sampleFile(path));
    expect(table.lines).toHaveLength(rows);
    if (columns) expect(table.columns).toHaveLength(columns);
  });
});

describe('angles', () => {
  const south = -(26 + 15 / 60 + 48 / 3600);
  it.each([
    [`26°15'48.0"S`, south],
    [`"26°15'48.0""S"`, south],
    [`26° 15′ 48″ s`, south],
    [`-26°15'48"`, south],
    ['26 15.8 S', south],
    ['S26:15:48', south],
    ['-26d15m48s', south],
    ['26d15m48s', -south],
    ['26d15m48sS', south],
    ['26d15m48S', south],
    ['-26:15:48', south],
    ['26 15 48', -south],
    ['-0 30', -0.5],
    ['25.015S', -25.015],
    ['25.015E', NaN],
    ['-26 15 N', NaN],
    ['26 61 S', NaN],
    ['91 0 S', NaN],
  ])('reads a latitude of %s', async (text, degrees) => {
    const table = await read(`lat,lon,height,g\n${`${text},25 0 54,1200,5.5\n`.repeat(2)}`);
    expect(values(table).map((column) => column[1])).toEqual([
      Number.isNaN(degrees) ? NaN : expect.closeTo(degrees, 9),
      expect.closeTo(25.015, 9),
      1200,
      5.5,
    ]);
  });

  it('leaves times, stations and readings alone', async () => {
    const table = await read('station,start,x,y,z,gz\n012S,10:30:15,1,2,3,1.5E\n');
    expect(values(table).flat()).toEqual([NaN, NaN, 1, 2, 3, NaN]);
    expect(labels(table.columns[0])).toEqual(['012S']);
  });

  it('names bare columns by their hemispheres', async () => {
    expect(names(await read('26.5S,25.015E,1200,5.5\n'))).toEqual(['latitude', 'longitude', '', '']);
  });

  it('refuses angles that spaces have split', async () => {
    await expect(read('lat lon z g\n-26 15 48 25 0 54 1200 5\n')).rejects.toThrow('8 cells under 4 names');
  });
});

describe('times', () => {
  const dated = (header, ...cells) => read(`x,y,gz,${header}\n${cells.map((cell) => `1,2,3,${cell}\n`).join('')}`);
  it.each([
    ['time', '2024-03-04T12:30:00+02:00', 0],
    ['Date,Time (UTC)', '2024/3/4,10:30', 0],
    ['date,time', '20240304,10:30:00 AM', 1],
  ])('reads %s', async (header, cells, warnings) => {
    const table = await dated(header, cells);
    expect(times(table)).toEqual(['2024-03-04T10:30:00']);
    expect(table.warnings).toHaveLength(warnings);
  });

  it('takes day and month only in an order that the dates prove', async () => {
    const unsure = await dated('date,time', '04/03/2024,10:30');
    expect([unsure.meter, unsure.warnings.join()]).toEqual([undefined, expect.stringContaining('day or the month')]);
    expect(times(await dated('date,time', '04/03/2024,10:30', '13/03/2024,10:30'))[0]).toBe('2024-03-04T10:30:00');
  });
});

function workbook(sheets) {
  const cell = (value, address) => {
    if (value === null) return '';
    if (typeof value === 'string') return `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
    return `<c r="${address}"${value.style ? ` s="${value.style}"` : ''}><v>${value.serial ?? value}</v></c>`;
  };
  const row = (cells, i) =>
    `<row r="${i + 1}">${cells.map((value, j) => cell(value, `${'ABCDEFGH'[j]}${i + 1}`)).join('')}</row>`;
  const titles = Object.keys(sheets);
  const schema = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const link = (id, type, target) => `<Relationship Id="${id}" Type="${schema}/${type}" Target="${target}"/>`;
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${schema}"><sheets>${titles.map((title, i) => `<sheet name="${title}" sheetId="${i + 1}" r:id="s${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${titles.map((_, i) => link(`s${i}`, 'worksheet', `worksheets/sheet${i}.xml`)).join('')}${link('f', 'styles', 'styles.xml')}</Relationships>`,
    'xl/styles.xml': `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="21"/></cellXfs></styleSheet>`,
  };
  titles.forEach((title, i) => {
    const rows = typeof sheets[title] === 'string' ? sheets[title] : sheets[title].map(row).join('');
    parts[`xl/worksheets/sheet${i}.xml`] = `<worksheet><sheetData>${rows}</sheetData></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, Buffer.from(xml)])));
}

describe('xlsx', () => {
  it('finds the table among titles, units, blanks and text', async () => {
    const table = await read(
      workbook({
        Cover: [['Survey', 2019]],
        Data: [
          [null, 'Density', 2.67, 'Year', 2019],
          [],
          [null, 'Station', 'x', 'y', 'gz'],
          [null, null, 'm', 'm', 'µGal'],
          [null, '007', 1.125, 2, '3,5'],
          [],
          [null, 8, '4', 5, null],
        ],
        Old: [[1, 2, 3]],
      }),
    );
    expect(names(table)).toEqual(['Station', 'x (m)', 'y (m)', 'gz (µGal)']);
    expect(values(table).slice(1).flat()).toEqual([1.125, 4, 2, 5, 3.5, NaN]);
    expect([labels(table.columns[0]), [...table.lines]].flat()).toEqual(['007', '8', 5, 7]);
    expect(table.warnings[0]).toBe('a.txt: read the sheet "Data", and not "Old".');
  });

  it('keeps names over their columns under notes and a # heading', async () => {
    const rows = [
      ['# Well', 'P-135', 'onshore'],
      ['#', 'Easting', 420980],
      ['#', 'x', 'b', 'remark'],
      [1, 2, 3],
    ];
    expect(names(await read(workbook({ A: rows })))).toEqual(['', 'x', 'b', 'remark']);
  });

  it('reads dates and times', async () => {
    const reading = [1, 2, 3, { style: 1, serial: 45355 }, { style: 2, serial: 0.437511574074074 }];
    const table = await read(workbook({ A: [['x', 'y', 'gz', 'Date', 'Time'], reading] }));
    expect(times(table)).toEqual(['2024-03-04T10:30:01']);
  });

  it('refuses a sheet that one far cell makes vast', async () => {
    const far = '<row r="1000000"><c r="ZZ1000000"><v>1</v></c></row>';
    await expect(read(workbook({ A: far }))).rejects.toThrow('which is the limit');
  });
});

const XYZ = '/ EPSG:28355\n/ X Y Grav\n/ == == ==\n line 10\n1 2 *\n//Flight 3\nTIE 10\n4 5 6\n';

it('reads Geosoft XYZ', async () => {
  const table = await read(XYZ);
  expect(names(table)).toEqual(['X', 'Y', 'Grav', 'Line']);
  expect(values(table)[2]).toEqual([NaN, 6]);
  expect(labels(table.columns[3])).toEqual(['10', 'Tie 10']);
  expect(table).toMatchObject({ roles: { line: 3 }, crs: 'EPSG:28355' });
  await expect(read(`${XYZ}7 8`)).rejects.toThrow('line 9: this row has 2 values');
});

const DFN = ['LINE:A4', 'X:F6.1:UNIT=metres', 'G:2F6.2:NULL=-99.9,UNIT=mGal', 'END DEFN']
  .map((field, i) => `DEFN ${i} ST=RECD,RT=;${field}\n`)
  .join('');
const DAT = 'COMM by hand\nL 011234.5-12.25-99.90\nL 02   1.5        3.00\n';

describe('ASEG-GDF2', () => {
  const withDefinition = (data) => read(data, 'a.dat', [file(DFN, 'a.DFN')]);

  it('reads touching fields from either half or from a zip', async () => {
    const zip = zipSync({ 'b/a.dat': Buffer.from(DAT), 'b/a.dfn': Buffer.from(DFN), 'b/a.des': Buffer.from('COMM') });
    for (const table of await Promise.all([withDefinition(DAT), read(DFN, 'a.dfn', [file(DAT, 'a.dat')]), read(zip)])) {
      expect(names(table)).toEqual(['LINE', 'X (m)', 'G_1 (mGal)', 'G_2 (mGal)']);
      expect(values(table).slice(1).flat()).toEqual([1234.5, 1.5, -12.25, NaN, NaN, 3]);
      expect(table.warnings).toEqual([]);
    }
    expect(companionNames(file('', 'b/a.DAT'))).toContain('a.dfn');
  });

  it('goes by separators where the widths would cut numbers up', async () => {
    const table = await withDefinition('1    1234567  12345  7\n');
    expect(values(table).flat()).toEqual([1, 1234567, 12345, 7]);
    expect(table.warnings.join()).toContain('separators');
  });

  it('refuses a cut record or a missing half, and warns of a fragment', async () => {
    await expect(withDefinition(`${DAT}L 03   1.5`)).rejects.toThrow('a.dat, line 4');
    await expect(read(DFN, 'a.dfn')).rejects.toThrow('.dat file is needed');
    await expect(read('A1234.5-12.25 B\n', 'a.dat')).rejects.toThrow('.dfn file is needed');
    expect((await withDefinition(`${DAT}L03`)).warnings.join()).toContain('fragment');
  });
});

const CG5 = `/\tCG-5 SURVEY\n/\tGMT DIFF.:\t-2.0\n/\tTide Correction: YES\nLine\t3.000N
/--LINE--STATION--ALT.--GRAV.--SD.--TIDE--TIME--DATE
3.0000000 10.5000000 0.0 2639.322 0.007 0.054 05:57:01 2013/ 9/ 5\n`;
const CG6 = `/\t\tCG-6 Survey
/Station Date Time CorrGrav StdDev X TideCorr LatUser LonUser LatGPS Corrections[drift-temp-na-tide-tilt]
A1 2017-04-17 15:30:55 2066.1 0.01 0.9 -0.04 39.9 -105.1 -- 11011\n`.replace(/(?<!CG-6) /g, '\t');

describe('Scintrex', () => {
  it('reads a CG-5 dump, whose clock is ahead of UTC when GMT DIFF. is negative', async () => {
    const table = await read(CG5);
    expect(table.roles).toEqual({
      x: null,
      y: null,
      z: null,
      altimeter: null,
      ground: null,
      base: null,
      value: 3,
      sd: 4,
      line: 0,
      station: 1,
    });
    expect([times(table), labels(table.columns[0]), labels(table.columns[1])].flat()).toEqual([
      '2013-09-05T03:57:01',
      '3',
      '10.5',
    ]);
    expect([...table.meter.tide]).toEqual([0.054]);
    expect((await read(CG5.replace('YES', 'NO'))).meter.tide).toBeUndefined();
  });

  it('reads a CG-6 file by its flags', async () => {
    const table = await read(CG6);
    expect(table.roles).toMatchObject({ x: 8, y: 7, value: 3, station: 0 });
    expect([...table.meter.tide]).toEqual([-0.04]);
    expect(table.warnings[0]).toContain('drift, temperature, tide, tilt');
    expect((await read(CG6.replace('11011', '11001'))).meter.tide).toBeUndefined();
    await expect(read(CG6.slice(0, -3))).rejects.toThrow('line 3');
  });
});

it('refuses a cut last row, and a zip whose content has changed', async () => {
  const csv = 'x,y,z,gz\n1,2,3,4\n1,2,3,4\n5,6,7';
  await expect(read(csv)).rejects.toThrow('line 4: the file ends partway');
  const zip = Buffer.from(zipSync({ 'a.csv': Buffer.from(`${csv},8\n`) }, { level: 0 }));
  zip.write('9', zip.indexOf('5,6'));
  await expect(read(zip)).rejects.toThrow('damaged');
});

it('gives a table or a refusal for any damage', { timeout: 30_000 }, async () => {
  const angles = `lat,lon,g,time\n26°15'48"S,25 1 E,3,2024-03-04T10:30Z\n`;
  const cases = [
    ...[XYZ, CG5, CG6, angles, gzipSync(XYZ), workbook({ A: [[1, 2, 3]] })].map((content) => [content]),
    [DAT, file(DFN, 'a.dfn')],
    [DFN, file(DAT, 'a.dat')],
  ];
  const added = fc.string({ unit: fc.constantFrom(...'019.,;:/*-"SX\n\t \0'), maxLength: 4 });
  const edits = fc.array(fc.tuple(fc.nat(2000), fc.nat(8), added), { maxLength: 3 });
  const property = fc.asyncProperty(fc.constantFrom(...cases), edits, async ([content, ...companions], changes) => {
    const bytes = changes.reduce((sofar, [place, cut, text]) => {
      const at = place % sofar.length;
      return Buffer.concat([sofar.subarray(0, at), Buffer.from(text), sofar.subarray(at + cut)]);
    }, Buffer.from(content));
    const result = await openFile(file(bytes, 'a', companions)).catch((error) => error);
    if (result instanceof Error) expect(result).toBeInstanceOf(InputError);
    else if (result.table) expect(result.table.lines.length).toBeGreaterThan(0);
  });
  await fc.assert(property, { seed: 7, numRuns: 2000 });
});
