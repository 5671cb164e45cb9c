import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { pointsFrom } from '#engine/geometry/points';
import { proposeSteps } from '../proposals';
import { applyStep } from '../steps';
import { capAttraction } from './spherical-cap';

/** 2πG in mGal/m per g/cm³, and the Earth's radius in metres. */
const [SLAB, R] = [0.04193586, 6_371_000];
const [BOUGUER, TERRAIN] = [{ type: 'bouguer' }, { type: 'terrain' }];

function grid(halfWidth, ground, count = 41) {
  const at = (i) => halfWidth * ((2 * i) / (count - 1) - 1);
  return pointsFrom(
    Array.from({ length: count ** 2 }, (_, i) => {
      const [x, y] = [at(i % count), at(Math.floor(i / count))];
      return [x, y, ground(x, y)];
    }),
  );
}

/** What the steps add to readings of zero. */
function added(stations, steps, terrain?, facts = {}) {
  let data = { ...pointsFrom(stations), values: new Float64Array(stations.length), ...facts };
  const [notes, warnings] = [[], []];
  for (const step of steps) {
    const result = applyStep(data, step, { earlier: [], terrain } as never, 'test');
    data = result.data;
    notes.push(result.note);
    warnings.push(...(result.warnings ?? []));
  }
  return { values: [...data.values], value: data.values[0], note: notes.join(), warnings: warnings.join() };
}

/** Of a cap between two elevations, by summing rings of mass. */
function byRings(elevation, bottom, top) {
  const [r, count] = [R + elevation, 400];
  let sum = 0;
  for (let k = 0; k < 40; k++) {
    const a = R + bottom + ((k + 0.5) * (top - bottom)) / 40;
    for (let i = 0; i < 10 * count; i++) {
      const [from, to] = [i, i + 1].map((edge) => (166_735 / R) * (edge / (10 * count)) ** 3);
      const sag = 2 * Math.sin((from + to) / 4) ** 2;
      const area = 2 * Math.sin((from + to) / 2) * Math.sin((to - from) / 2) * a * a;
      sum += (area * (r - a + a * sag)) / ((r - a) ** 2 + 2 * r * a * sag) ** 1.5;
    }
  }
  return (SLAB * sum * (top - bottom)) / 40;
}

describe('height and atmosphere', () => {
  /** The exact normal gravity of GRS80 at the pole, at a height: that of a spheroid on its axis. */
  function polarGravity(height) {
    const [GM, a, b, omega] = [3.986005e14, 6_378_137, 6_356_752.3141, 7.292115e-5];
    const [E, u] = [Math.sqrt(a * a - b * b), b + height];
    const q0 = ((1 + (3 * b * b) / (E * E)) * Math.atan(E / b) - (3 * b) / E) / 2;
    const slope = 3 * (1 + (u * u) / (E * E)) * (1 - (u / E) * Math.atan(E / u)) - 1;
    return (1e5 * (GM + (omega ** 2 * a * a * E * slope) / (3 * q0))) / (u * u + E * E);
  }

  it.each([
    [0, 0.874],
    [1000, 0.779],
    [4000, 0.535],
  ])("follow the ellipsoid's exact field at %d m", (height, atmosphere) => {
    const { value } = added([[0, 0, height]], [{ type: 'free-air' }], undefined, { latitude: Float64Array.of(90) });
    expect(Math.abs(value - atmosphere - (polarGravity(0) - polarGravity(height)))).toBeLessThan(0.001 + 1e-5 * height);
  });

  it('need no latitude', () => {
    expect(added([[0, 0, 100]], [{ type: 'free-air' }])).toMatchObject({
      value: expect.closeTo(31.718, 3),
      note: expect.stringContaining('latitude 45°'),
    });
  });
});

describe('the spherical cap', () => {
  it.each([500, 1000, 2000, 4000])("departs from the slab by Bullard's B at %d m", (h) => {
    // Whitman's (1991) series, for 2.67 g/cm³.
    const bullard = 1.464139e-3 * h - 3.533047e-7 * h ** 2 + 1.002709e-13 * h ** 3 + 3.002407e-18 * h ** 4;
    expect(Math.abs(-added([[0, 0, h]], [BOUGUER]).value - SLAB * 2.67 * h - bullard)).toBeLessThan(0.01);
  });

  it('is a sum of rings, from any height', () => {
    const random = seededRandom(3);
    for (let trial = 0; trial < 5; trial++) {
      const [bottom, thickness, above] = [-5000 * random.uniform(), 6000 * random.uniform(), 3000 * random.uniform()];
      const top = bottom + thickness;
      expect(capAttraction(top + above, bottom, top) / byRings(top + above, bottom, top)).toBeCloseTo(1, 4);
      expect(capAttraction(bottom - above, bottom, top, -1) / byRings(bottom - above, bottom, top)).toBeCloseTo(1, 4);
    }
  });
});

describe('an aircraft', () => {
  const flown = { placement: 'airborne' };

  it.each([500, 5000, 200_000])('finds nothing over flat land at sea level, with terrain out to %d m', (halfWidth) => {
    const [land, stations] = [grid(halfWidth, () => 0), [30, 200, 3000].map((z) => [10, 20, z])];
    const zeros = stations.map(() => expect.closeTo(0, 6));
    expect(added(stations, [BOUGUER], land, flown).values).toEqual(zeros);
    expect(added(stations, [BOUGUER, TERRAIN], land, flown).values).toEqual(zeros);
    for (const station of stations) {
      expect(added([station], [BOUGUER, { ...TERRAIN, onGround: false }], land).value).toBeCloseTo(0, 6);
      expect(added([station], [{ ...TERRAIN, onGround: false }, BOUGUER], land).value).toBeCloseTo(0, 6);
    }
    expect(added(stations.slice(1), [BOUGUER, TERRAIN], land).values).toEqual(zeros.slice(1));
  });

  it('takes the ground from terrain, its own column or its flying height, and asks if it has none', () => {
    const [station, plateau] = [[[0, 0, 1500]], expect.closeTo(-2.67 * byRings(1500, 0, 1000), 2)];
    expect(
      added(
        station,
        [BOUGUER, TERRAIN],
        grid(3000, () => 1000),
      ).value,
    ).toEqual(plateau);
    expect(added(station, [BOUGUER], undefined, { ground: Float64Array.of(1000) }).value).toEqual(plateau);
    expect(added(station, [BOUGUER], undefined, { ...flown, clearance: 500 }).value).toEqual(plateau);
    expect(() => added(station, [BOUGUER], undefined, flown)).toThrow(/ends at the ground.*--topography/);
  });

  it.each([
    ['a hill', 0, 400],
    ['a hollow, below its rim', 1500, -1000],
  ])('loses the pull of %s', (_, plain, height) => {
    const [elevation, ground] = [1000, (x, y) => plain + height * Math.exp(-(x * x + y * y) / 1500 ** 2)];
    let exact =
      byRings(elevation, 0, Math.min(plain, elevation)) +
      (plain > elevation ? byRings(elevation, elevation, plain) : 0);
    for (let s = 0.5; s < 8000; s++)
      exact += SLAB * s * (1 / Math.hypot(s, elevation - ground(s, 0)) - 1 / Math.hypot(s, elevation - plain));
    const { value } = added([[0, 0, elevation]], [BOUGUER, TERRAIN], grid(12_000, ground, 161), flown);
    expect(Math.abs(value + 2.67 * exact)).toBeLessThan(0.003 * SLAB * 2.67 * Math.abs(height) + 0.2);
  });
});

describe('the sea', () => {
  const [ship, ocean] = [[[0, 0, 0]], grid(30_000, () => -1000)];

  it('is water of 1.03 g/cm³ out to the radius of the terrain correction', () => {
    const disc = SLAB * (2.67 - 1.03) * (1000 + 10_000 - Math.hypot(1000, 10_000));
    for (const step of [TERRAIN, { ...TERRAIN, onGround: false }]) {
      const { value, note } = added(ship, [BOUGUER, step], ocean);
      expect(Math.abs(value - disc)).toBeLessThan(0.1);
      expect(note).toContain('water of 1.03');
    }
  });

  it('fills the whole cap under the steps that are proposed', () => {
    const { steps } = proposeSteps({ ...pointsFrom(ship), values: Float64Array.of(980_000) }, ocean);
    const whole = expect.closeTo(1.64 * byRings(0, -1000, 0), 2);
    expect(added(ship, steps.slice(2), ocean)).toMatchObject({ value: whole, warnings: '' });
    expect(added(ship, steps.slice(2, 3), undefined, { ground: Float64Array.of(-1000) }).value).toEqual(whole);
    expect(added([[0, 0, 300]], steps.slice(2), ocean).value).toBeCloseTo(1.64 * byRings(300, -1000, 0), 2);
  });

  it('lessens the correction of a station on the coast in proportion', () => {
    const coast = grid(15_000, (x) => Math.max(-800, Math.min(0, -0.3 * (x - 1500))));
    const [wet, dry] = [undefined, 'land'].map((belowSeaLevel) =>
      added(ship, [{ ...BOUGUER, belowSeaLevel }, TERRAIN], coast),
    );
    expect(wet.value / dry.value).toBeCloseTo(1.64 / 2.67, 2);
    expect(wet.warnings).toBe('');
  });

  it('is over a meter on its floor, which must be said', () => {
    const floor = [[0, 0, -1000]];
    expect(() => added(floor, [BOUGUER], ocean)).toThrow(/"belowSeaLevel": "sea".*"land"/);
    const { value } = added(floor, [{ ...BOUGUER, belowSeaLevel: 'sea' }, TERRAIN], ocean);
    expect(value / (SLAB * (2.67 + 1.03) * 1000)).toBeCloseTo(1, 1);
  });

  it.each([
    ['that the stations stand in', (x) => -60 + 0.02 * Math.abs(x), -60],
    ['that is closed all round', (x, y) => 50 - 300 * Math.exp(-((x - 4000) ** 2 + y * y) / 1500 ** 2), 50],
  ])('leaves dry a depression %s, and says so', (_, ground, z) => {
    const [told, said] = [undefined, 'land'].map((belowSeaLevel) =>
      added([[0, 0, z]], [{ ...BOUGUER, belowSeaLevel }, TERRAIN], grid(15_000, ground, 81)),
    );
    expect(told.value).toBe(said.value);
    expect(told.warnings).toMatch(/dry land/);
    expect(said.warnings).toBe('');
  });

  it('says so when it floods ground that could be land', () => {
    const shelf = grid(15_000, (x) => Math.max(-80, 20 - 0.02 * x));
    expect(added([[0, 0, 20]], [BOUGUER, TERRAIN], shelf).warnings).toMatch(
      /80 m below sea level was taken as sea floor/,
    );
  });
});

describe("Airy's roots", () => {
  const ISOSTATIC = { type: 'isostatic' };

  it.each([
    ['a plateau', 2000, 2000, 2.67],
    ['the sea', -3000, 0, 1.64],
  ])('under %s pull as a cap does', (_, level, elevation, load) => {
    const cap = 0.3 * capAttraction(elevation, -30_000 - (level * load) / 0.3, -30_000);
    const { value, warnings } = added(
      [[0, 0, elevation]],
      [ISOSTATIC],
      grid(300_000, () => level),
    );
    expect(value / cap).toBeCloseTo(1, 2);
    expect(warnings).toBe('');
  });

  it('under a lone hill pull as a point of the same mass does', () => {
    const hill = grid(200_000, (x, y) => 100 * Math.exp(-((x - 40_000) ** 2 + y * y) / 5000 ** 2), 201);
    const point = ((SLAB / 2) * 2.67 * 100 * 5000 ** 2 * 30_300) / Math.hypot(40_000, 30_300) ** 3;
    expect(Math.abs(added([[0, 0, 0]], [ISOSTATIC], hill).value / point - 1)).toBeLessThan(0.04);
  });

  it('warn of terrain that ends too soon', () => {
    expect(
      added(
        [[0, 0, 100]],
        [ISOSTATIC],
        grid(5000, () => 100),
      ).warnings,
    ).toMatch(/ends within 166.7 km/);
  });
});
