<script setup lang="ts">
import { mdiPlay } from '@mdi/js';
import { computed } from 'vue';
import { appraisalsIn } from '#main/contract/appraisals';
import { durationText, numberText } from '#main/figures/number-text';
import { call } from '#window/state/calls';
import { isLive, shownRun, step } from '#window/state/selection';
import { isSweeping, startRuns } from '#window/state/start-run';
import { draftInputs, project } from '#window/state/state';
import { fieldInputs, isSimulatedInput } from './field-inputs';
import LiveControls from './LiveControls.vue';
import RetryWithRegional from './RetryWithRegional.vue';
import type { ForecastState } from './use-forecast';

const { forecast } = defineProps<{ forecast?: ForecastState }>();

/** The estimate cannot know how hard the data are to fit, or how busy this machine is. A run like the next one does. */
const slowerRun = computed(() => {
  const plan = forecast?.plan;
  const like = project.value?.runs.findLast(
    ({ summary, settings }) =>
      plan &&
      appraisalsIn(settings).length === 0 &&
      summary?.method === plan.method &&
      summary.stations === plan.stations &&
      summary.rockCells === plan.rockCells,
  );
  return plan && like && like.summary!.seconds > 1.5 * plan.seconds + 3 ? like : undefined;
});
/** The next run's simulated inputs, in a project that has a measured survey too. */
const simulated = computed(() => {
  const hasMeasured = project.value!.inputs.some(({ data }) => data.kind === 'survey' && !data.simulated);
  return hasMeasured ? draftInputs.value.filter(isSimulatedInput) : [];
});
</script>

<template>
  <div class="stack bar">
    <RetryWithRegional v-if="shownRun && step === 'Interpret' && !isLive" :run="shownRun" />
    <v-alert v-if="simulated.length > 0" type="warning" class="small" :icon="false">
      The next run uses {{ simulated.map(({ name }) => name).join(' and ') }}.
      <SmallButton class="mt-1" block @click="call('draft.update', { inputs: fieldInputs(project!) })"
        >Use the field data</SmallButton
      >
    </v-alert>
    <LiveControls v-if="isLive" />
    <v-alert v-else-if="forecast?.fault" type="error" class="small" :icon="false" :text="forecast.fault" />
    <p v-else-if="forecast?.plan" class="small muted">
      Next run: {{ numberText(forecast.plan.stations) }} stations and {{ numberText(forecast.plan.rockCells) }} cells,
      in {{ durationText(forecast.plan.seconds) }} and {{ forecast.plan.memory }}.
      <template v-if="slowerRun"
        >But {{ slowerRun.name }}, of the same size, took {{ durationText(slowerRun.summary!.seconds) }}.</template
      >
    </p>
    <div class="row">
      <PrimaryButton class="flex-grow-1" :prepend-icon="mdiPlay" :disabled="!forecast" @click="startRuns()">{{
        isLive ? 'Keep as a run' : 'Invert'
      }}</PrimaryButton>
      <v-btn
        variant="tonal"
        min-width="0"
        class="px-3"
        :active="isLive"
        :aria-pressed="isLive"
        :disabled="!isLive && !forecast?.plan"
        title="The model follows the settings as you change them"
        @click="isLive = !isLive"
        >Live</v-btn
      >
      <v-btn v-if="!isLive" variant="tonal" class="px-3" :disabled="!forecast?.plan" @click="isSweeping = true"
        >Sweep…</v-btn
      >
    </div>
  </div>
</template>

<style scoped>
.bar {
  gap: 8px;
  padding: 10px 14px 12px;
  border-top: var(--line);
}
</style>
