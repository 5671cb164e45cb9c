import { expect, it } from 'vitest';
import { modelFindings, tallyBounds } from './fit-verdict';

const mesh = { origin: [0, 0, 0], dx: [1, 1, 1, 1, 1], dy: [1], dz: [1] };
function textFor(values, bounds, own) {
  const boundTally = tallyBounds(values, bounds, own);
  return modelFindings({ property: 'density', mesh, values, bounds, boundTally })[0].text;
}

it('counts the cells that a region caps, though the rock beside them has grown far stronger', () => {
  expect(textFor([0.2, 0.2, 0.2, 0.7, 0], [0, 1], { upper: [0.2, 0.2, 0.2, 1, 1] })).toBe(
    'The contrast is at a bound in 75% of the bodies’ cells (60% of all cells). The bound therefore controls the size of the bodies, and should be checked against measured rock properties.',
  );
});

it('does not count a cell that has only the value of a bound that is not its own', () => {
  expect(textFor([1, 1, 1, 0, 0], [0, 1], { upper: [2, 2, 2, 1, 1] })).toBe('No cell of a body is at a bound.');
});

it('tells held cells from bounded ones', () => {
  const known = (count) => [0, 1, 2, 3, 4].map((cell) => (cell < count ? 0.5 : NaN));
  const values = [0.5, 0.5, 0.5, 0, 0];
  expect(textFor(values, null, { known: known(1) })).toMatch(/^No bound limits the contrast, so/);
  expect(textFor(values, [0, 1], { known: known(3) })).toBe(
    'Constraints hold 100% of the bodies’ cells at fixed values.',
  );
});
