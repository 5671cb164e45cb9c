import { describe, expect, it } from 'vitest';
import { InputError } from '#engine/base/input-error';
import { seededRandom } from '#engine/base/random';
import { greatestDifference } from '#test/engine';
import { SAMPLES, sampleFile } from '#test/samples';
import { STEP_TYPES } from '../steps';
import { densityCurve } from './density-choice';
import { tideCorrection } from './longman';

const HOUR = 3_600_000;
const LINEAR = { degree: 1, gap: 6, perLine: false };
const apply = (type, data, parameters = {}) => STEP_TYPES[type].apply(data, parameters, { earlier: [] });

function survey(rows) {
  const column = (key) => Float64Array.from(rows, (row) => row[key] ?? NaN);
  const keys = ['x', 'y', 'z', 'values', ...Object.keys(rows[0])];
  const data = Object.fromEntries(keys.map((key) => [key, column(key)]));
  for (const key of ['station', 'line'].filter((key) => key in rows[0])) {
    const names = [...new Set(rows.map((row) => row[key]))];
    data[key] = { names, indices: Float64Array.from(rows, (row) => names.indexOf(row[key])) };
  }
  return data;
}

function sampleRows(name, pattern) {
  const lines = sampleFile(name).bytes.toString().split('\n');
  return lines.filter((line) => pattern.test(line)).map((line) => line.trim().split(/[\s,]+/));
}

const cg5 = () =>
  survey(
    sampleRows('scintrex/CG-5_TestData.txt', /^ *\d/).map((row) => ({
      station: row[1],
      values: +row[3],
      tide: +row[8],
      time: Date.parse(`${row[14].replaceAll('/', '-')}T${row[11]}Z`),
    })),
  );

describe('latitude and height', () => {
  it("gives the anomalies of Bushveld's first station", () => {
    const data = survey([{ latitude: -26.26334, z: 1230.16, values: 978681.38 }]);
    const reduced = apply('normal-gravity', data, { ellipsoid: 'wgs84' });
    const freeAir = apply('free-air', reduced.data).data;
    expect(978681.38 - reduced.data.values[0]).toBeCloseTo(979044.358, 3);
    expect(reduced.warnings).toEqual([]);
    expect(freeAir.values[0]).toBeCloseTo(17.4, 3);
    expect(Math.abs(apply('bouguer', freeAir, { density: 2.67 }).data.values[0] + 121.607)).toBeLessThan(0.001);
  });

  it.each([
    ['wgs84', 983218.494],
    ['grs80', 983218.637],
    ['grs67', 983217.728],
  ])('gives the polar gravity of %s, and warns of relative readings', (ellipsoid, polar) => {
    const { data, warnings } = apply('normal-gravity', survey([{ latitude: 90, values: 0 }]), { ellipsoid });
    expect(-data.values[0]).toBeCloseTo(polar, 2);
    expect(warnings[0]).toMatch(/not absolute/);
  });

  it('says what is missing', () => {
    const bare = survey([{ values: 1 }]);
    expect(() => apply('normal-gravity', bare, { ellipsoid: 'wgs84' })).toThrow(/coordinate system/);
    for (const [type, { group }] of Object.entries(STEP_TYPES)) {
      if (!['Meter readings', 'Reductions'].includes(group)) continue;
      expect(() => apply(type, bare, { ellipsoid: 'wgs84' })).toThrow(InputError);
    }
  });
});

describe('tide', () => {
  it('is largest and positive under a total eclipse at noon', () => {
    expect(tideCorrection(Date.UTC(2009, 6, 22, 2, 35), 24.2, 144.1, 0)).toBeGreaterThan(0.19);
  });

  it.skipIf(!SAMPLES)("matches a CG-5's, and is not applied twice", () => {
    const [data, place] = [cg5(), { latitude: 9.7, longitude: 1.6 }];
    const once = apply('tide', data, place).data;
    expect(greatestDifference(once.tide, data.tide)).toBeLessThan(0.002);
    expect(greatestDifference(once.values, data.values)).toBeLessThan(0.002);
    expect(apply('tide', once, place).data.values).toEqual(once.values);
    expect(apply('tide', data, { latitude: 9.7, longitude: 90 }).warnings[0]).toMatch(/time zone/);
  });

  it.skipIf(!SAMPLES)("turns a CG-6's raw readings into its corrected ones, west of Greenwich", () => {
    const rows = sampleRows('scintrex/CG-6_TestData.dat', /^RMCL/);
    const raw = rows.map((row) => ({
      values: +row[7] + +row[12] + +row[13] + +row[14],
      time: Date.parse(`${row[1]}T${row[2]}Z`),
      latitude: +row[17],
      longitude: +row[18],
    }));
    const { data } = apply('tide', survey(raw), { latitude: null, longitude: null });
    expect(
      greatestDifference(
        data.values,
        rows.map((row) => +row[3]),
      ),
    ).toBeLessThan(0.001);
  });
});

describe('drift', () => {
  const TRUTH = { A: 3000, B: 3002.5, C: 2998, D: 3001, E: 3007 };
  const loop = (route, start, drift) =>
    [...route].flatMap((station, stop) =>
      [0, 0.02].map((wait) => ({
        station,
        time: (start + stop + wait) * HOUR,
        values: TRUTH[station] + drift(stop + wait),
      })),
    );
  const errorOf = ({ data }) =>
    greatestDifference(
      data.values,
      Array.from(data.station.indices, (i) => TRUTH[data.station.names[i]]),
    );

  it('removes a different drift and offset from each loop, whatever the order of the rows', () => {
    const rows = [...loop('ABCA', 0, (t) => 0.03 * t), ...loop('CDEB', 24, (t) => 5 - 0.05 * t)];
    const result = apply('drift', survey(rows.reverse()), LINEAR);
    expect(result.data.values).toHaveLength(5);
    expect(errorOf(result)).toBeLessThan(0.0005);
    expect(result.note).toMatch(/8 occupations in 2 loops/);
    expect(result.warnings).toEqual([]);
  });

  it('follows a curved drift, which a line fails to close', () => {
    const data = survey(loop('ABCADEBA', 0, (t) => 0.02 * t * t));
    expect(errorOf(apply('drift', data, { ...LINEAR, degree: 2 }))).toBeLessThan(0.001);
    expect(apply('drift', data, LINEAR).warnings[0]).toMatch(/disagree/);
  });

  it('invents no curve on a loop that retraces its steps', () => {
    expect(errorOf(apply('drift', survey(loop('ABCBA', 0, (t) => 0.03 * t)), { ...LINEAR, degree: 2 }))).toBeLessThan(
      0.001,
    );
  });

  it('reports loops that it cannot correct or connect', () => {
    const still = () => 0;
    expect(() => apply('drift', survey(loop('ABC', 0, still)), LINEAR)).toThrow(/No loop returns/);
    const { warnings } = apply('drift', survey([...loop('ABA', 0, still), ...loop('DE', 24, still)]), LINEAR);
    expect(warnings.join()).toMatch(/left in 1 loop.*2 sets/);
  });

  it('keeps apart stations of one number on two lines, if asked', () => {
    const rows = loop('ABCA', 0, () => 0).map((row) => ({ ...row, line: row.station, station: '1' }));
    expect([...apply('drift', survey(rows), { ...LINEAR, perLine: true }).data.values]).toEqual([3000, 3002.5, 2998]);
  });

  it.skipIf(!SAMPLES)('closes a CG-5 survey to a few microgals', () => {
    const { note, warnings } = apply('drift', cg5(), LINEAR);
    expect(note).toMatch(/closure error is 0\.00\d mGal/);
    expect(warnings).toEqual([]);
  });
});

describe('stations by name', () => {
  const data = survey(['1.0000000', '10.0000000', 'X', '1.0000000'].map((station, i) => ({ station, values: i })));

  it('joins positions, and names what it drops', () => {
    const stations = [
      { station: '10', x: 4, y: 5, z: 6, latitude: 7, longitude: 8 },
      { station: '1', x: 1, y: 2, z: 3, latitude: 9, longitude: 10 },
    ];
    const result = apply('positions', data, { stations });
    expect(['x', 'y', 'z', 'latitude', 'longitude', 'values'].map((key) => result.data[key].join())).toEqual([
      '1,4,1',
      '2,5,2',
      '3,6,3',
      '9,7,9',
      '10,8,10',
      '0,1,3',
    ]);
    expect(result.warnings[0]).toMatch(/1 reading .*: X/);
  });

  it('ties to the mean at the base', () => {
    expect([...apply('tie', data, { station: '1', gravity: 100 }).data.values]).toEqual([98.5, 99.5, 100.5, 101.5]);
    expect(() => apply('tie', data, { station: '2', gravity: 100 })).toThrow(/1, 10, X/);
  });
});

describe("Nettleton's chart", () => {
  const planted = (density, relief, width = 2000) => {
    const random = seededRandom(1);
    return survey(
      Array.from({ length: 400 }, () => {
        const [x, y] = [2000 * random.uniform(), width * random.uniform()];
        const z = 500 + 0.05 * x + relief * Math.sin(x / 130) * Math.cos(y / 170);
        return { x, y, z, values: 0.0419359 * density * z - 0.01 * x + 0.005 * random.normal() };
      }),
    );
  };

  it.each([2000, 0])('finds a planted density under a regional trend, on a survey %d m wide', (width) => {
    const { best, correlations } = densityCurve(planted(2.3, 40, width));
    expect(best).toBeCloseTo(2.3, 1);
    expect(correlations[0]).toBeGreaterThan(0.8);
    expect(correlations.at(-1)).toBeLessThan(-0.8);
  });

  it('gives no density without relief or out of range', () => {
    expect(densityCurve(planted(2.3, 0)).best).toBeNull();
    expect(densityCurve(planted(1, 40)).best).toBeNull();
  });
});
