import fc from 'fast-check';
import { expect, it } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { unitKey } from '#main/contract/rock-units';
import { unitsCsv } from '#main/workflows/run/unit-results';
import { readRockUnits } from './rock-units';

const read = (content) => readRockUnits({ name: 'u.csv', bytes: Buffer.from(content) });
const NONE = { density: null, densitySd: null, susceptibility: null, susceptibilitySd: null };
const UNITS = [
  { name: 'Host', density: 2.67, densitySd: 0.03, susceptibility: 0.001, susceptibilitySd: null },
  { name: 'Massive sulphide', density: 4.1, densitySd: null, susceptibility: 0.05, susceptibilitySd: 0.01 },
];

it.each([
  'name,density,susceptibility,density_sd,susceptibility_sd\nHost,2.67,0.001,0.03,\nMassive sulphide,4.1,0.05,,0.01',
  'Rock unit;SG;SG std dev;MagSus;MagSus sigma\r\nHost;2,67;0,03;0,001;\r\nMassive  sulphide;4,1;n/a;0,05;0,01\r\n',
  'Lithology\tDensity (kg/m³)\tSD\tSusc (10^-3 SI)\tSD\nHost\t2670\t30\t1\t\nMassive sulphide\t4100\t\t50\t10',
  'Rocks of the site\n\nNAME,Density,densitySd,Susceptibility,susceptibilitySd\n,kg/m3,g/cm3,SI,1e-3 SI\nHost,2670,0.03,0.001,\nMassive sulphide,4100,,0.05,10',
])('reads the same units from %j', async (text) => {
  expect(await read(text)).toEqual({ units: UNITS, warnings: [] });
});

it('reads one property, cgs, and the sheet of a workbook that has units', async () => {
  expect((await read('Rock unit,density\nOre,3.4')).units).toEqual([{ ...NONE, name: 'Ore', density: 3.4 }]);
  expect((await read('name,susceptibility (cgs)\nOre,0.01')).units[0].susceptibility).toBeCloseTo(0.04 * Math.PI, 9);
  const sheets = [
    {
      sheet: 'Logs',
      data: [
        ['hole', 'from', 'to', 'rock', 'density'],
        ['A', 0, 1, 'Ore', 3],
      ],
    },
    {
      sheet: 'Rocks',
      data: [
        ['name', 'density'],
        ['Ore', 3.4],
      ],
    },
  ];
  const { units, warnings } = await read(await writeWorkbook(sheets).toBuffer());
  expect(units).toEqual([{ ...NONE, name: 'Ore', density: 3.4 }]);
  expect(warnings).toEqual(['Took the rock units from u.csv, sheet Rocks.']);
});

it.each([
  ['name,density\nHost,2670', 'u.csv, line 2: the density of Host, 2670, looks like kg/m³. Give g/cm³: 2.67.'],
  ['name,density\nHost,2.67\nOre,0.4', /line 3: .* looks like a contrast/],
  ['name,density contrast\nOre,1.2', /is a contrast/],
  ['name,density\nOre,heavy\nHost,2.6', 'u.csv, line 2: "heavy" in density is not a number.'],
  ['name,density\nOre,3\nore ,4', 'u.csv, line 3: ore is on line 2 already.'],
  ['name,density\nOre,3\n,4', 'u.csv, line 3: a unit has no name.'],
  ['name,density,density_sd\nOre,3,-1', /line 2: density_sd cannot be negative/],
  ['name,density\nOre, massive,3', /line 2: this row has 3 cells under 2 titles/],
  ['name,density,sg\nOre,3,4', /has both "density" and "sg"/],
  ['name,susceptibility x10^-4\nOre,3', /the unit of .* is not known/],
  ['name,colour\nOre,red', /needs the columns name, and density or susceptibility, and has name, colour/],
  [`name,density\n${Array.from({ length: 33 }, (_, i) => `R${i},3`).join('\n')}`, /33 rows, and the limit is 32/],
])('refuses %j', (text, message) => expect(read(text)).rejects.toThrow(message));

it('warns of rows and columns that it leaves out, and of susceptibilities that may be thousandths', async () => {
  const { warnings } = await read('name,susceptibility,colour\nBasalt,12,black\nTotal,12,');
  expect(warnings.join()).toMatch(/row of totals.*left out "colour".*Basalt is over 1 SI/);
});

it('reads back the table that a run writes', () => {
  const unit = fc.record({
    name: fc.stringMatching(/^[=+]?[A-Za-zé][a-z,;"]{0,8}( [a-z]{1,4})?x$/),
    density: fc.integer({ min: 1000, max: 8000 }).map((value) => value / 1000),
    densitySd: fc.option(fc.integer({ min: 1, max: 99 }).map((value) => value / 100)),
    susceptibility: fc.option(fc.double({ min: 1e-7, max: 1, noNaN: true })),
    susceptibilitySd: fc.constant(null),
  });
  const tables = fc.uniqueArray(unit, { minLength: 1, maxLength: 32, selector: ({ name }) => unitKey(name) });
  return fc.assert(
    fc.asyncProperty(tables, async (units) => {
      const written = unitsCsv(units.map((one, row) => ({ ...one, number: row + 1, volume: 8000, tonnage: 21_000 })));
      expect(await read(written)).toEqual({ units, warnings: [] });
    }),
  );
});
