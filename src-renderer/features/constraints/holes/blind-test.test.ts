import { expect, it, vi } from 'vitest';
import { nextTick } from 'vue';
import { call } from '#window/state/calls';
import { project } from '#window/state/state';
import { blindTest, startBlindTest } from './blind-test';

vi.mock('#window/state/calls', () => ({ call: vi.fn() }));
vi.mock('#window/state/state', async () => ({ project: (await import('vue')).shallowRef() }));

it.each([
  ['another project is opened', { path: 'b', runs: [{ id: 1 }] }],
  ['its run is deleted', { path: 'a', runs: [] }],
])('goes from hole to hole until %s', async (_, after) => {
  project.value = { path: 'a', runs: [{ id: 1 }] };
  await nextTick();
  call.mockReset().mockImplementation(async (_name, { hole }) => {
    if (hole === 5) project.value = after;
    await nextTick();
  });
  await startBlindTest(1, [4, 5, 6]);
  expect(call.mock.calls.map(([name, { hole }]) => hole ?? name)).toEqual([4, 5, 'holes.stopBlindTest']);
  expect(blindTest.value).toBeUndefined();
});
