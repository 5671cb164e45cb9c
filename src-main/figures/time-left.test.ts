import { expect, it } from 'vitest';
import { timeLeft } from './time-left';

it('counts the estimate down, and then follows the pace of the work', () => {
  let time = 100;
  const leftAt = timeLeft(20, () => time);
  time = 105;
  expect(leftAt(0.2)).toBe(15);
  time = 107;
  expect(leftAt(0.6)).toBeCloseTo((13 + 2) / 2, 9);
  time = 130;
  expect(leftAt(0.2)).toBeNull();
  time = 135;
  expect(leftAt(0.5)).toBeCloseTo(50, 9);
});
