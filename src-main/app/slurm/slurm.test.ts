import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterAll, expect, it } from 'vitest';
import { readTaskFile, writeTaskFile } from '#main/app/worker/slurm-task/task-files';
import { scratchFolder } from '#test/program';
import { arrayIndices, readJobs } from './commands';
import { taskStatus } from './task-status';

const here = scratchFolder();
afterAll(here.remove);

it('array indices name exactly the tasks given', () => {
  expect(arrayIndices([1, 2, 3, 5, 8, 9])).toBe('1-3,5,8-9');
  const spelt = (part) => {
    const [first, last = first] = part.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  };
  fc.assert(
    fc.property(fc.uniqueArray(fc.integer({ min: 1, max: 40 }), { minLength: 1 }), (numbers) => {
      numbers.sort((a, b) => a - b);
      expect(arrayIndices(numbers).split(',').flatMap(spelt)).toEqual(numbers);
    }),
  );
});

it("a task's file gives back the very numbers, and any changed byte is noticed", () => {
  const path = here.path('result');
  const value = fc.record({
    a: fc.float32Array(),
    b: fc.float64Array(),
    c: fc.int32Array(),
    d: fc.uint8Array(),
    e: fc.double(),
  });
  fc.assert(
    fc.property(value, fc.nat(), (given, place) => {
      const written = { ...given, part: given.b.subarray(1), none: null };
      writeTaskFile(path, written);
      expect(readTaskFile(path)).toEqual(written);
      const bytes = readFileSync(path);
      bytes[place % bytes.length] ^= 0x55;
      writeFileSync(path, bytes);
      expect(() => readTaskFile(path)).toThrow('is damaged');
    }),
    { numRuns: 30 },
  );
});

it.each([
  ['p|7_3|PENDING|Resources', undefined, { state: 'waiting', reason: 'Resources' }],
  ['p|7_3|FAILED|NonZeroExitCode\np|9_3|RUNNING|None', '', { state: 'running', job: '9_3' }],
  ['p|7_3|COMPLETED|None', '', { state: 'running' }],
  ['p|7_3|OUT_OF_MEMORY|OutOfMemory', '', { state: 'failed', lacked: 'mebibytes' }],
  [
    '',
    'slurmstepd: error: *** JOB 9 ON n CANCELLED AT 2026-01-01T00:00:00 DUE TO TIME LIMIT ***\n',
    { lacked: 'minutes' },
  ],
  ['', 'plumbline: The disk is full.\n', { state: 'failed', reason: 'The disk is full.' }],
  ['', undefined, { state: 'failed', reason: expect.stringContaining('nodes can see') }],
])('a task without a result, listed as %j, with the log %j', async (listing, log, status) => {
  const evidence = { hasResult: false, jobs: readJobs(listing), logTail: async () => log };
  expect(await taskStatus({ number: 3, state: 'running', job: '7_3' }, evidence)).toMatchObject(status);
});
