import { expect, it, vi } from 'vitest';
import { write } from './canvas';
import { paintPaths } from './paint-paths';

vi.mock('./canvas', () => ({ write: vi.fn(), stroke() {}, dot() {} }));

it('names each of the holes that share a collar, at its own end', () => {
  const hole = (label, east) => ({
    label,
    points: [
      [0, 0, 0],
      [east, 0, -100],
    ],
  });
  const context = { measureText: () => ({ width: 20 }) };
  paintPaths(context, {}, [hole('A', -80), hole('B', 80), hole('C', 80)], ([x, , z]) => [x, -z]);
  const written = write.mock.calls.map(([, , text, at]) => [text, ...at]);
  expect(written).toEqual([
    ['A', -74, 92],
    ['B', 86, 92],
    ['C', 86, 79],
  ]);
});

it('names two holes whose collars are close on the screen', () => {
  write.mockClear();
  const holes = ['DH1', 'DH2'].map((label, i) => ({
    label,
    points: [
      [10 * i, 0, 0],
      [10 * i, 0, -100],
    ],
  }));
  paintPaths({ measureText: () => ({ width: 20 }) }, {}, holes, ([x, , z]) => [x, -z]);
  expect(write.mock.calls.map(([, , text]) => text)).toEqual(['DH1', 'DH2']);
});
