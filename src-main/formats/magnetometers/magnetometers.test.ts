import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readBase } from '#main/workflows/read/base-station';
import { parseFile } from '#main/workflows/read/parse-file';
import { MAGNETOMETERS } from '#test/specimens/magnetometers';
import { fillBetweenFixes } from './fixes';

const file = (text) => ({ name: 'a.txt', bytes: Buffer.from(text) });
const read = (text, choices?) => parseFile(file(text), { choices });
const near = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));
const twelve = (make) => Array.from({ length: 12 }, (_, i) => make(i));
const START = Date.UTC(2021, 2, 4, 10, 20);

it.each(Object.entries(MAGNETOMETERS))('%s is a total-field survey in nT, with its times', async (name, text) => {
  const { kind, component, arrays } = await read(text);
  expect([kind, component, arrays.deviations]).toEqual(['survey', 'tmi', undefined]);
  expect([...arrays.values]).toEqual(near(twelve((i) => 52_000 + 10 * i)));
  if (!name.endsWith('ASC')) expect([...arrays.time]).toEqual(twelve((i) => START + 1000 * i));
});

it.each(['GEM GSMP-35', 'Geometrics MagArrow', 'SENSYS MagDrone CSV', 'SENSYS MagDrone ASC'])(
  '%s is placed by its GPS, and not by its compass or its fluxgates',
  async (name) => {
    const { arrays, inspection } = await read(MAGNETOMETERS[name]);
    expect([...arrays.latitude]).toEqual(near(twelve((i) => -31.50001 + 1e-4 * (i % 4))));
    expect([...arrays.longitude]).toEqual(near(twelve((i) => 121.40001 + 1e-4 * (i >> 2))));
    expect(inspection.crs).toMatch(/^EPSG:32751/);
    expect(inspection.zRange?.[0] ?? 350).toBeCloseTo(350, -1);
  },
);

it.each(Object.entries(MAGNETOMETERS))('%s is refused by line where a row is cut short', async (_, text) => {
  const rows = text.split('\n');
  const at = rows.findIndex((row, i) => i > 8 && /520\d\d|^\d000;/.test(row));
  await expect(read(rows.with(at, rows[at].slice(0, 24)).join('\n'))).rejects.toThrow(`a.txt, line ${at + 1}:`);
});

describe('GEM', () => {
  const dump = MAGNETOMETERS['GEM GSM-19'];

  it('takes the zone and the lines from its notes', async () => {
    const { inspection, labels, arrays } = await read(dump);
    expect([inspection.crs, inspection.channel]).toEqual([expect.stringMatching(/^EPSG:32751/), 'nT']);
    expect([labels.line.length, arrays.x[4], arrays.y[1], arrays.z[0]]).toEqual([3, 348_010, 6_514_010, 310]);
    const unsure = (await read(dump.replace('/51J', '/UTM zone 51'))).inspection;
    expect([unsure.crs, unsure.warnings]).toEqual([undefined, [expect.stringMatching(/32651.*32751/)]]);
  });

  it('prefers the corrected field once it is filled', async () => {
    const { arrays } = await read(dump.replace(/(\d+)\.00 99 {2}000000.00/g, '$1.00 99  $1.25'));
    expect(arrays.values[0]).toBe(52_000.25);
  });

  it('leaves out readings with no signal or no fix', async () => {
    const { arrays, inspection } = await read(
      dump.replace('52010.00 99', '31999.00 00').replace('09 182002.0', '00 182002.0'),
    );
    expect([...arrays.values.slice(0, 2)]).toEqual([52_000, 52_030]);
    expect(inspection.warnings.join()).toMatch(/1 reading with no GPS fix.*1 reading where the sensor had no signal/);
  });

  it('takes X for the latitude when it is in degrees', async () => {
    const rows = twelve((i) => `047.1${i}00011  015.20000${i}  000900  4850${i % 10}.10 99  000000.00 07 101500.0`);
    const { arrays } = await read(['/X Y elevation nT sq cor-nT sat time', ...rows].join('\n'));
    expect([arrays.latitude[0], arrays.longitude[0]]).toEqual(near([47.1000011, 15.2]));
  });

  it("gives a base station's record to the diurnal correction, through midnight", async () => {
    const base =
      'Gem Systems GSM-19 3000001 v6.0 2 X 2003\nID 1 file 01base .b   31 XII19\ndatum  48000.00\n\n235958.0  48484.12 99\n000001.0  48487.04 99\n';
    expect(await readBase(file(base))).toEqual([
      [Date.UTC(2019, 11, 31, 23, 59, 58), 48_484.12],
      [Date.UTC(2020, 0, 1, 0, 0, 1), 48_487.04],
    ]);
    await expect(read(base)).rejects.toThrow('diurnal correction');
  });

  it('refuses a dump whose columns change', () =>
    expect(read(`${dump}/time nT sq\n101500.0 52000.00 99\n`)).rejects.toThrow('the columns change here'));
});

describe('Geometrics', () => {
  const stn = (...records) => ['99 0 0', ...records.toReversed(), ''].join('\n');
  const reading = (clock) => `0  52000.000 10:${clock}.00 03/04/21  0`;
  const mark = (y, clock, status) => `3  2.000  ${y}.000 10:${clock}.00 03/04/21  0  7  0  ${status}`;

  it.each(['Geometrics G-858', 'Geometrics MagMap'])('%s has its grid, its lines and a second sensor', async (name) => {
    const { arrays, labels } = await read(MAGNETOMETERS[name], { columns: { value: 4 } });
    expect([[...arrays.x], [...arrays.y]]).toEqual([twelve((i) => 5 * (i >> 2)), twelve((i) => 10 * (i % 4))]);
    expect([arrays.values[0], labels.line]).toEqual([52_002.5, ['0', '1', '2']]);
  });

  it('does not walk on during a pause, or past the last mark', async () => {
    const [before, after] = [['00:00', '00:01', '00:02'].map(reading), ['09:00', '09:01', '09:02'].map(reading)];
    const records = [mark(0, '00:00', 36), ...before, ...after, mark(60, '09:02', 5), reading('09:03')];
    expect([...(await read(stn(...records))).arrays.y]).toEqual([0, 10, 20, 40, 50, 60]);
  });

  it('takes the first mark as the start of a line, whatever its status', async () => {
    const records = [mark(0, '00:00', 1), reading('00:01'), reading('00:02'), mark(9, '00:03', 5)];
    expect([...(await read(stn(...records))).arrays.y]).toEqual([3, 6]);
  });

  it('prefers GPS sentences to marks', async () => {
    const fix = (minutes, clock) =>
      `21 $GPGGA,020000,31${minutes}.000,S,07030.000,W,2,09,1.0,812.5,M,20,M,,*5C 10:${clock}.00 03/04/21`;
    const records = [mark(0, '00:00', 36), fix('30', '00:00'), reading('00:01'), reading('00:02'), fix('33', '00:03')];
    const { arrays } = await read(stn(...records));
    expect([arrays.latitude[0], arrays.longitude[0], arrays.z[0]]).toEqual(near([-31 - 31 / 60, -70.5, 812.5]));
  });

  it("fills in a MagArrow's altitude, and leaves out what it marks as invalid", async () => {
    const { arrays } = await read(MAGNETOMETERS['Geometrics MagArrow'].replace('52030,1', '9000,0'));
    expect([...arrays.z.slice(0, 4)]).toEqual([351, 351, 352, 354]);
    expect(Math.min(...arrays.values)).toBe(52_000);
  });

  it("leaves a table of someone's own that has a READING alone", async () => {
    const { component } = await read('X,Y,Z,READING,TIME,DATE\n0,0,5,1.5,10:00,2021-03-04\n90,9,5,2,10:05,2021-03-04');
    expect(component).toBe('gz');
  });
});

it('reads a log that a spreadsheet has put in quotes', async () => {
  const text = MAGNETOMETERS['GEM GSMP-35'];
  expect((await read(text.replace(/[^,\n]+/g, '"$&"'))).arrays).toEqual((await read(text)).arrays);
});

it('reads decimal commas', async () => {
  const text = MAGNETOMETERS['SENSYS MagDrone CSV'];
  const { arrays } = await read(text.replace(/(\d)\.(\d)/g, '$1,$2'));
  expect(arrays).toEqual((await read(text)).arrays);
});

it('interpolates a steady course exactly, and never across an outage', () => {
  fc.assert(
    fc.property(fc.array(fc.boolean(), { minLength: 2, maxLength: 40 }), (hasFix) => {
      const time = hasFix.map((_, i) => 1000 * i);
      const values = Float64Array.from(time, (at, i) => (hasFix[i] ? 3 + at / 7 : NaN));
      fillBetweenFixes(values, time);
      values.forEach((value, i) => {
        const [last, next] = [hasFix.lastIndexOf(true, i), hasFix.indexOf(true, i)];
        if (last >= 0 && next >= 0 && next - last <= 5) expect(value).toBeCloseTo(3 + time[i] / 7, 9);
        else expect(value).toBeNaN();
      });
    }),
    { seed: 18 },
  );
});
