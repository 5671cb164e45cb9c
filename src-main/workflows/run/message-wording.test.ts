import { expect, it } from 'vitest';
import { forWindow, withoutFlags } from './message-wording';

it.each([
  ['Choose one (--channel).', 'Choose one.'],
  ['Give a floor, as in 2%+0.05 (--error).', 'Give a floor, as in 2%+0.05 (Standard deviation).'],
  ['Say which: feet (--height-unit ft); or metres (--height-unit m).', 'Say which: feet; or metres.'],
])('the window shows no flag: %s', (message, shown) => expect(withoutFlags(message)).toBe(shown));

it("leaves a user's own text, and arrays, as they are", () => {
  const text = 'Rerun (--seed 2).';
  const own = { note: text, documents: [{ data: { notes: text } }], values: Float32Array.of(1) };
  expect(forWindow({ ...own, warnings: [text] })).toEqual({ ...own, warnings: ['Rerun (Seed).'] });
});
