import { expect, it } from 'vitest';
import { blindTestText } from './hole-tests';

const tested = (misfit, measured = 0.1234) => ({ cells: [{ measured }], blind: { misfit } });

it('calls a blind test a tie when it does about as well as no body, or shows the same figure', () => {
  for (const hole of [tested(0.1231), tested(0.1236), tested(0.0006, 0.0014)])
    expect(blindTestText([hole])).toBe(
      'Left out, the hole was predicted no better or worse than by a model with no body: a tie.',
    );
  expect(blindTestText([0.02, 0.1231, 0.3, 0.05].map((misfit) => tested(misfit)))).toBe(
    'Left out in turn, 2 of 4 holes were predicted better than by a model with no body; 1 was a tie and 1 was predicted worse.',
  );
  expect(blindTestText([{ cells: [{ measured: 1 }] }])).toBeUndefined();
});
