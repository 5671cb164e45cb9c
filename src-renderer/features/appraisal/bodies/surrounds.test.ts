import { expect, it } from 'vitest';
import { surrounds } from './surrounds';

it('takes a pick in an L-shaped body, but not in its crook or above it', () => {
  const footprint = [0, 0, 2, 0, 2, 1, 1, 1, 1, 3, 0, 3, 0, 0].flatMap((x, at, all) =>
    at % 2 ? [] : [[x, all[at + 1]]],
  );
  const body = { footprint, top: -10, base: -20 };
  const picks = [
    [0.5, 2, -15],
    [1.5, 2, -15],
    [0.5, 2, -5],
  ];
  expect(picks.map((pick) => surrounds(body, pick))).toEqual([true, false, false]);
});
