import { expect, it } from 'vitest';
import { fieldInputs } from './field-inputs';

const inputs = [
  ['ridge.csv', 'survey'],
  ['old.csv', 'survey'],
  ['Drill holes', 'holes'],
  ['Simulated gravity', 'survey', true],
  ['Simulated terrain', 'terrain'],
].map(([name, kind, simulated], i) => ({ id: i + 1, name, data: { kind, simulated } }));
const runOf = (...ids) => ({ inputs: ids.map((id) => ({ ...inputs[id - 1], ...inputs[id - 1].data })) });

it.each([
  ['the last run on measured data', [runOf(1, 3), runOf(4, 5)], [4, 5], [1, 3]],
  ['a run before one that kept the simulated terrain', [runOf(1, 3), runOf(1, 5)], [1, 5], [1, 3]],
  ['the survey that was chosen since', [runOf(1, 3), runOf(4, 5)], [2, 5], [2, 3]],
  ['all that was imported, if there is no such run', [runOf(4, 5)], [4, 5], [1, 2, 3]],
])('goes back to %s', (_, runs, drafted, expected) =>
  expect(fieldInputs({ inputs, runs, draft: { inputs: drafted } })).toEqual(expected),
);
