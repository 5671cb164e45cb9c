import { expect, it, vi } from 'vitest';
import { fieldFaults, fieldsSaved, saving } from '#window/state/pending-fields';
import { faultIn } from './typed-number';

vi.mock('#window/state/transport', () => ({ transport: {} }));

it.each(['1000', '1,000', '7,552,000.5', ' −12.5 ', '.5', '+1E3', ''])('a field accepts "%s"', (text) =>
  expect(faultIn(text)).toBeUndefined(),
);

it.each(['1 000', '0x10', '1e999', '12 m'])('a field refuses %s', (text) =>
  expect(faultIn(text)).toMatch(/a number alone/),
);

it.each(['1,5', '0,250', '1,00'])('a field refuses the decimal comma of %s', (text) =>
  expect(faultIn(text)).toMatch(/with a point/),
);

it('waits for what the fields are saving, and fails while one holds text that was refused', async () => {
  let isSaved = false;
  void saving(new Promise((resolve) => setTimeout(resolve)).then(() => (isSaved = true)));
  await fieldsSaved();
  expect(isSaved).toBe(true);
  void saving(Promise.reject(new Error('Too many cells')));
  await expect(fieldsSaved()).rejects.toThrow('Too many cells');
  await fieldsSaved();
  fieldFaults.add(() => 'Depth was not accepted');
  await expect(fieldsSaved()).rejects.toThrow('Depth was not accepted');
});
