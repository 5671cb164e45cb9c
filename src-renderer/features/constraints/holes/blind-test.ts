// The blind test under way. It outlives the panel that shows it, and ends with its project or its run.
import { ref, watch } from 'vue';
import { timeLeft } from '#main/figures/time-left';
import { call } from '#window/state/calls';
import { project } from '#window/state/state';

export const blindTest = ref<{
  readonly run: number;
  done: number;
  readonly of: number;
  secondsLeft?: number | null;
}>();

/** `places` are those of the holes among the run's. */
export async function startBlindTest(run: number, places: readonly number[]): Promise<void> {
  blindTest.value = { run, done: 0, of: places.length };
  const own = blindTest.value;
  const secondsLeftAt = timeLeft(null);
  try {
    for (; blindTest.value === own && own.done < places.length; own.done++) {
      own.secondsLeft = secondsLeftAt(own.done / places.length);
      await call('holes.blindTest', { run, hole: places[own.done] });
    }
  } finally {
    if (blindTest.value === own) blindTest.value = undefined;
  }
}

export function stopBlindTest(): void {
  if (blindTest.value) void call('holes.stopBlindTest', {});
  blindTest.value = undefined;
}

watch(() => project.value?.path, stopBlindTest);
watch(
  () => blindTest.value && !project.value?.runs.some(({ id }) => id === blindTest.value!.run),
  (isGone) => isGone && stopBlindTest(),
);
