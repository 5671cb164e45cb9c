import { expect, it } from 'vitest';
import { explainFileError } from './errors';

it.each([
  ['win32', 'EPERM', 'another program has it open'],
  ['win32', 'EBUSY', 'in use by another program'],
  ['darwin', 'EPERM', 'Privacy & Security'],
  ['linux', 'EPERM', 'read-only'],
])('on %s, explains %s', (system, code, cause) => {
  expect(explainFileError('bodies.xlsx', { code }, system).message).toContain(cause);
});
