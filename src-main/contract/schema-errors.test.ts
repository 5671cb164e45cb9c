import { expect, it } from 'vitest';
import { slurmOptions } from './cluster';
import { holeChoices, holeUse } from './holes';
import { effect, shape } from './regions';
import { validated, validatedJson } from './schema-errors';
import { meshSchema } from './schema-parts';

const mesh = { origin: [0, 0, 0], dx: [1], dy: [1], dz: [1] };

it.each([
  ['The mesh’s rotation must be a number from -360 to 360°.', meshSchema, { ...mesh, rotation: 400 }],
  ['A cell width must be above zero, in metres.', meshSchema, { ...mesh, dx: [0] }],
  ['The declination must be a number from -180 to 180°.', holeChoices, { declination: 200 }],
  ['The density tolerance must be above zero, in g/cm³.', holeUse, { hold: { mode: 'tolerance', tolerance: 0 } }],
  ['A density contrast must be a number from -25 to 25 g/cm³.', effect, { value: 2670 }],
  ['A depth must be a number from 0 to 100,000,000 m.', shape, { type: 'depth', side: 'above', depth: -1 }],
  ['The time limit is a whole number of minutes.', slurmOptions, { minutes: NaN }],
  ['The mode must be firm or tolerance or fade.', holeUse, { hold: { mode: 'loose' } }],
  ['There is no key "rotaton". Check its spelling.', meshSchema, { ...mesh, rotaton: 1 }],
])('says: %s', (message, schema, value) => {
  expect(() => validated<unknown>(schema, value)).toThrow(message);
});

it('gives the keys that lead to an error in a file', () => {
  expect(() => validatedJson(meshSchema, { ...mesh, dz: 5 }, 'a.json')).toThrow('a.json, dz: this must be a list.');
});
