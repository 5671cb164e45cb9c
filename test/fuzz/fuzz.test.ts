import { expect, it } from 'vitest';
import { faultsOf, fuzz } from '../../bench/fuzz';

it('every parser reads a whole input, and meets a damaged one with a result or a clear refusal', async () => {
  const trials = await fuzz(30);
  expect(faultsOf(trials)).toEqual([]);
  expect(trials.filter(({ isRead }) => !isRead).length).toBeGreaterThan(trials.length / 5);
});
