import { expect, it, vi } from 'vitest';
import { numberSchema } from '#engine/base/typed-values';
import { fieldFaults, fieldsSaved, saving } from '#window/state/pending-fields';
import { typedNumber } from './typed-number';

vi.mock('#window/state/transport', () => ({ transport: {} }));

const readers = [(text) => typedNumber('Depth', text), (text) => numberSchema({}).parse(text)];

it.each([
  ['1000', 1000],
  [' −12.5 ', -12.5],
  ['.5', 0.5],
  ['+1E3', 1000],
])('a field and a setting both read %s', (text, value) => {
  for (const read of readers) expect(read(text)).toBe(value);
});

it.each(['1,000', '1,5', '1 000', '0x10', '1e999', '12 m'])('a field and a setting both refuse %s', (text) => {
  for (const read of readers) expect(() => read(text)).toThrow(text);
});

it('says why a comma is refused', () => expect(() => readers[0]('1,000')).toThrow(/^Depth: .*thousands or decimals/));

it('waits for what the fields are saving, and fails while one holds text that was refused', async () => {
  let isSaved = false;
  void saving(new Promise((resolve) => setTimeout(resolve)).then(() => (isSaved = true)));
  await fieldsSaved();
  expect(isSaved).toBe(true);
  void saving(Promise.reject(new Error('Too many cells')));
  await expect(fieldsSaved()).rejects.toThrow('Too many cells');
  await fieldsSaved();
  fieldFaults.add(() => 'Depth was not taken');
  await expect(fieldsSaved()).rejects.toThrow('Depth was not taken');
});
