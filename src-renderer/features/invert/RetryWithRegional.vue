<script setup lang="ts">
import { computed } from 'vue';
import type { RunItem } from '#main/contract/records';
import { call } from '#window/state/calls';
import { ignoringRepeats } from '#window/state/requests';
import { startRuns } from '#window/state/start-run';

const { run } = defineProps<{ run: RunItem }>();

/** An error in the regional field leaves anomalies of the wrong sign, which a bound of zero can never fit. */
const isOffered = computed(
  () =>
    run.summary?.stopReason === 'bounds-prevent-fit' &&
    !run.summary.converged &&
    (run.settings.regional ?? 'none') === 'none',
);

const solveForPlane = ignoringRepeats(async () => {
  await call('run.clone', { id: run.id });
  await call('draft.update', { settings: { regional: 'plane' } });
  await startRuns();
});
</script>

<template>
  <SmallButton
    v-if="isOffered"
    color="primary"
    title="An error in the regional field is a common reason for a run not to fit within its bounds"
    @click="solveForPlane"
    >Try {{ run.name }} again with a regional plane</SmallButton
  >
</template>
