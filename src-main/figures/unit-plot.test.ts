import { expect, it } from 'vitest';
import { twoBoxes } from '#test/made-project';
import { cssColour } from './colour-scale';
import { windowOn } from './mesh-window';
import { unitColours, unitNumberScale } from './unit-colours';
import { unitPlotOf } from './unit-plot';

const TABLE = [
  { name: 'Host', density: 2.7, densitySd: 0.02, susceptibility: 0, susceptibilitySd: 0.001 },
  { name: 'Ore', density: 3.45, densitySd: 0.1, susceptibility: 0.05, susceptibilitySd: 0.01 },
];
const SAMPLES = [
  { density: 3.9, susceptibility: 0.04, rock: ' ORE' },
  { density: 2.6, susceptibility: null, rock: 'Till' },
];
const { mesh, values } = twoBoxes();
const inBox = (amount, host = 0) => values.map((value) => (value > 0 ? amount : host + 0 * value));
const model = { window: windowOn(mesh, false), numbers: inBox(2, 1), density: inBox(0.75), background: 2.7 };

it('plots cells at absolute density, among the units and the samples that have both properties', () => {
  const { axes, cells, samples, units, ranges } = unitPlotOf(TABLE, SAMPLES, { ...model, susceptibility: inBox(0.05) });
  expect(axes).toEqual(['density', 'susceptibility']);
  expect(cells.find(({ row }) => row === 1)).toEqual({ row: 1, count: 24, at: [3.45, Math.fround(0.05)] });
  expect(samples).toEqual([{ at: [3.9, 0.04], row: 1 }]);
  expect(units[1].spread[0]).toEqual([3.25, expect.closeTo(3.65, 9)]);
  expect(ranges[0][1]).toBeGreaterThan(3.9);
});

it('makes a histogram of a model of one property', () => {
  const { axes, histogram, samples } = unitPlotOf(TABLE, SAMPLES, model);
  expect(axes).toEqual(['density']);
  expect(samples.map(({ row }) => row)).toEqual([1, -1]);
  expect(histogram.centres[histogram.cells.indexOf(24)]).toBeCloseTo(3.45, 1);
});

it.each([false, true])('gives each of 81 units its own colour (dark: %s)', (onDark) => {
  const units = Array.from({ length: 81 }, (_, row) => ({ isHost: row === 3 }));
  const scale = unitNumberScale(units, onDark);
  expect(new Set(units.map((_, row) => cssColour(scale, row + 1))).size).toBe(81);
  expect(unitColours(units, onDark)[0]).toBe('#d55e00');
  expect(cssColour(scale, 1)).toBe('rgb(213,94,0)');
});
