import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { magneticKernel } from '#engine/forward/fields/magnetic';
import { prismField } from '#engine/forward/fields/prism-field';
import { igrfAt } from '#engine/forward/geomagnetism/igrf';
import { pointsFrom } from '#engine/geometry/points';
import { norm, peakOf } from '#engine/numerics/linalg/vectors';
import { greatestDifference, pool } from '#test/engine';
import { applyToAll } from '../all-components';
import { proposeSteps } from '../proposals';
import { applyStep } from '../steps';

const context = { pool, earlier: [] };
const apply = (data, step) => applyStep(data, step, context, 'mag.csv');
const MINUTE = 60_000;

function readings(values, more = {}) {
  const columns = Object.entries({ values, ...more }).map(([key, list]) => [key, Float64Array.from(list)]);
  return { ...pointsFrom(values.map((_, i) => [10 * i, 0, 300])), component: 'tmi', ...Object.fromEntries(columns) };
}

describe('the main field', () => {
  const { intensity } = igrfAt({ latitude: -22, longitude: 140, height: 300 }, 1990.5);
  const whole = readings([intensity + 40, intensity - 5], { latitude: [-22, -22], longitude: [140, 140] });

  it('is proposed for removal, and goes on the date of the survey', () => {
    const [step] = proposeSteps(whole).steps;
    expect(greatestDifference(apply({ ...whole, year: 1990.5 }, step).data.values, [40, -5])).toBeLessThan(1e-6);
    expect(() => apply(whole, step)).toThrow('has no date');
    expect(proposeSteps({ ...whole, latitude: undefined }).steps).toEqual([{ type: 'constant' }]);
  });

  it('is not removed twice, and gravity is not reduced as magnetics nor magnetics as gravity', () => {
    const { data } = apply(whole, { type: 'igrf', date: '1990' });
    expect(() => apply(data, { type: 'igrf', date: '1990' })).toThrow('an anomaly already');
    expect(() => apply(data, { type: 'bouguer' })).toThrow('for vertical gravity, and the survey holds tmi in nT');
    expect(() => apply({ ...data, component: 'gz' }, { type: 'pole' })).toThrow('for magnetics');
    expect(apply(data, { type: 'constant', level: 3 }).note).toBe('Removed a level of 3 nT.');
  });
});

describe('the diurnal correction', () => {
  const base = [0, 10, 20, 200].map((minutes, i) => [minutes * MINUTE, [50_000, 50_020, 50_010, 50_500][i]]);
  const rover = readings([110, 115, 7, 7], { time: [5, 15, 100, 300].map((minutes) => minutes * MINUTE) });

  it("takes out the base's change, and drops what the base did not cover", () => {
    const { data, warnings } = apply(rover, { type: 'diurnal', base, datum: 50_000 });
    expect([...data.values]).toEqual([100, 100]);
    expect(warnings).toEqual(['Dropped 2 readings taken while the base was not recording.']);
  });

  it('says so when the clocks disagree, and can shift one', () => {
    const local = base.map(([time, field]) => [time + 600 * MINUTE, field]);
    expect(() => apply(rover, { type: 'diurnal', base: local })).toThrow('Check both clocks');
    expect(apply(rover, { type: 'diurnal', base: local, shift: -10, datum: 50_000 }).data.values[0]).toBe(100);
  });

  it("uses the survey's own column once", () => {
    const { data } = apply(readings([10, 30, 20], { base: [49_990, 50_010, 50_000] }), { type: 'diurnal' });
    expect([...data.values]).toEqual([20, 20, 20]);
    expect(() => apply(data, { type: 'diurnal' })).toThrow('Choose the base');
  });
});

describe('tie lines', () => {
  /** Twelve lines flown to and fro, and four ties, all turned by 30°. `errorOf` takes the line and the way along it. */
  function flown(errorOf) {
    const rows = Array.from({ length: 16 }, (_, line) =>
      Array.from({ length: 121 }, (_, k) => {
        const along = 10 * (line % 2 ? 120 - k : k);
        const [u, v] = line < 12 ? [50 + 100 * line, along] : [along, 20 + 385 * (line - 12)];
        const truth = 300 * Math.exp(-((u - 500) ** 2 + (v - 700) ** 2) / 1e5);
        return [0.866 * u + 0.5 * v, 0.866 * v - 0.5 * u, 80, truth + errorOf(line, along / 1200), truth, line];
      }),
    ).flat();
    const column = (place) => Float64Array.from(rows, (row) => row[place]);
    const names = Array.from({ length: 16 }, (_, line) => `L${line}`);
    return {
      data: { ...pointsFrom(rows), component: 'tmi', values: column(3), line: { names, indices: column(5) } },
      truth: column(4),
    };
  }
  const offset = (line) => (line < 12 ? 8 * (-1) ** line * (1 + (line >> 1)) : 25 - line);

  it('take out the level of each line, and are not misled by one bad crossing', () => {
    const { data, truth } = flown(offset);
    const { data: levelled, note } = apply(data, { type: 'tie-lines' });
    expect(greatestDifference(levelled.values, truth)).toBeLessThan(0.2);
    expect(note).toContain('Levelled 12 lines and 4 tie lines at 48 crossovers');

    const spike = data.values.map((_, i) => (i === 2 ? 500 : 0));
    const spiked = apply({ ...data, values: data.values.map((value, i) => value + spike[i]) }, { type: 'tie-lines' });
    expect(
      greatestDifference(
        spiked.data.values.map((value, i) => value - spike[i]),
        truth,
      ),
    ).toBeLessThan(0.5);
  });

  it('take out drifts when asked', () => {
    const { data, truth } = flown((line, way) => offset(line) + (line < 12 ? 10 * (-1) ** line * (way - 0.5) : 0));
    const error = (drift) => greatestDifference(apply(data, { type: 'tie-lines', drift }).data.values, truth);
    expect(error(false)).toBeGreaterThan(4);
    expect(error(true)).toBeLessThan(1);
  });

  it('must cross the lines', () => {
    expect(() => apply(flown(offset).data, { type: 'tie-lines', ties: 'L99' })).toThrow('no line named');
    const { data } = apply(flown(offset).data, { type: 'exclude-lines', lines: 'L12,L13,L14,L15' });
    expect(() => apply(data, { type: 'tie-lines' })).toThrow('No line crosses a tie line');
  });

  it('survive thinning to a number, which falls back on blocks', () => {
    const { data } = flown(offset);
    const thinned = apply(data, { type: 'thin', count: 500 }).data;
    expect([thinned.values.length, new Set(thinned.line.indices).size]).toEqual([500, 16]);
    const { length } = apply({ ...data, line: undefined }, { type: 'thin', count: 500 }).data.values;
    expect(length).toBeLessThanOrEqual(500);
    expect(length).toBeGreaterThan(450);
  });
});

// The bounds are on the error's norm, as a share of the true field's at the pole, with noise of 2% of the peak.
it.each([
  [-55, 0.15],
  [0, 0.3],
])('reduces to the pole from inclination %d', (inclination, most) => {
  const stations = pointsFrom(
    Array.from({ length: 256 }, (_, i) => [50 * (i % 16), 50 * (i >> 4), 20 + 8 * Math.sin((i % 16) / 3)]),
  );
  const body = { origin: [300, 250, -70], dx: [180], dy: [140], dz: [150] };
  const fieldOf = (direction) =>
    prismField(pool, magneticKernel({ intensity: 35_000, ...direction }), body, [0.05], stations);
  const [exact, atPole] = [inclination, 90].map((dip) => fieldOf({ inclination: dip, declination: 10 }));
  const [random, sd] = [seededRandom(2), 0.02 * peakOf(exact)];
  const survey = {
    ...stations,
    component: 'tmi',
    field: { intensity: 35_000, inclination, declination: 30 },
    convergence: 20,
    values: exact.map((value) => value + sd * random.normal()),
    deviations: exact.map(() => sd),
  };
  const { data } = apply(survey, { type: 'pole' });
  expect(norm(data.values.map((value, i) => value - atPole[i])) / norm(atPole)).toBeLessThan(most);
  expect(data.atPole).toBe(true);
  expect(() => apply(data, { type: 'pole' })).toThrow('already reduced');
});

describe('several components', () => {
  const parts = [
    { ...readings([1, 2, 99, 4]), component: 'gzz' },
    { ...readings([-99, 6, 7, 8]), component: 'gxy' },
  ];
  const valuesAfter = (step) => applyToAll(parts, step, context, 'ftg.csv').parts.map(({ values }) => [...values]);

  it('lose a station together', () => {
    expect(valuesAfter({ type: 'exclude-range', low: -50, high: 50 })).toEqual([
      [2, 4],
      [6, 8],
    ]);
    expect(valuesAfter({ type: 'thin-blocks', size: 20 })).toEqual([
      [1.5, 51.5],
      [-46.5, 7.5],
    ]);
  });

  it('take a step one at a time, unless it moves their stations', () => {
    expect(valuesAfter({ type: 'constant', level: 1, component: 'gxy' })).toEqual([
      [1, 2, 99, 4],
      [-100, 5, 6, 7],
    ]);
    expect(() => valuesAfter({ type: 'thin-blocks', size: 20, component: 'gxy' })).toThrow('every component');
    expect(() => valuesAfter({ type: 'constant', component: 'gxx' })).toThrow('It has gzz, gxy');
    expect(() => valuesAfter({ type: 'free-air' })).toThrow('for vertical gravity');
  });
});
