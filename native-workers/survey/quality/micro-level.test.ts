import { expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { pointsFrom } from '#engine/geometry/points';
import { applyStep } from '../steps';

const [LINES, READINGS, SPACING] = [30, 300, 100];
const geology = (along, across) =>
  0.01 * across +
  30 * Math.sin(across / 900 + along / 1500) +
  200 * Math.exp(-((along - 3000) ** 2 + (across - 1500) ** 2) / 150 ** 2);

/** Lines that are flown back and forth on a heading, wander a little, and are crossed by one tie. */
function flown(errorOf, heading = 0.5, count = LINES) {
  const random = seededRandom(1);
  const rows = Array.from({ length: (count + 1) * READINGS }, (_, i) => {
    const [line, k] = [Math.floor(i / READINGS), i % READINGS];
    const along = line === count ? 1000 : 20 * (line % 2 ? READINGS - 1 - k : k);
    const across = line === count ? 10 * k : SPACING * line + 8 * Math.sin(along / 400 + line);
    const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
    const truth = geology(along, across) + 0.05 * random.normal();
    const place = [500_000 + along * cos - across * sin, 7e6 + along * sin + across * cos, 100];
    return { line, place, truth, value: truth + (line === count ? 0 : errorOf(line, along)) };
  });
  const column = (key) => Float64Array.from(rows, (row) => row[key]);
  const line = { names: Array.from({ length: count + 1 }, (_, i) => `L${i}`), indices: column('line') };
  const data = { ...pointsFrom(rows.map(({ place }) => place)), component: 'tmi', values: column('value'), line };
  return { data, truth: column('truth') };
}
const levelled = (data, given = {}) => applyStep(data, { type: 'micro-level', ...given }, {} as never, 'test');
const differences = (a, b) => a.map((value, i) => Math.abs(value - b[i]));
const rms = (all) => Math.sqrt(all.reduce((sum, value) => sum + value * value, 0) / all.length);

it.each([0, 0.5, Math.PI / 2, 2.4])('removes stripes that wander along lines on a heading of %d radians', (heading) => {
  const { data, truth } = flown((line, along) => (line % 2 ? 3 : -3) * (1 + 0.5 * Math.sin(along / 900)), heading);
  const result = levelled(data);
  expect(rms(differences(result.data.values, truth))).toBeLessThan(0.3 * rms(differences(data.values, truth)));
  expect(result.note).toMatch(/30 lines (99|100|101)[.\d]* m apart.*1 tie line did not change/);
});

it('leaves a regional field and a sharp anomaly of 200 nT', () => {
  const { data, truth } = flown(() => 0);
  expect(Math.max(...differences(levelled(data).data.values, truth))).toBeLessThan(0.5);
});

it('takes no more than its limit from a dyke along a line', () => {
  const { data } = flown((line) => (line === 10 ? 500 : 0));
  expect(Math.max(...differences(levelled(data).data.values, data.values))).toBeLessThan(1);
  expect(Math.max(...differences(levelled(data, { limit: 7 }).data.values, data.values))).toBeCloseTo(7);
});

it('refuses too few lines, and a wavelength that they cannot hold', () => {
  expect(() => levelled(flown(() => 0, 0, 3).data)).toThrow(/5 or more lines/);
  expect(() => levelled(flown(() => 0).data, { across: 150 })).toThrow(/no wavelength under/);
});
