<script setup lang="ts">
import { mdiPlay } from '@mdi/js';
import { durationText, numberText } from '../../../src-main/figures/number-text';
import { isLive } from '../live/live';
import LiveControls from '../live/LiveControls.vue';
import { isSweeping, startRuns } from './start';
import type { ForecastState } from './use-forecast';

defineProps<{ forecast?: ForecastState }>();
</script>

<template>
  <div class="stack bar">
    <LiveControls v-if="isLive" />
    <v-alert v-else-if="forecast?.fault" type="error" class="small" :icon="false" :text="forecast.fault" />
    <p v-else-if="forecast?.plan" class="small muted">
      Next run: {{ numberText(forecast.plan.stations) }} stations and {{ numberText(forecast.plan.rockCells) }} cells,
      in {{ durationText(forecast.plan.seconds) }} and {{ forecast.plan.memory }}.
    </p>
    <div class="row">
      <v-btn
        class="flex-grow-1"
        color="primary"
        variant="flat"
        :prepend-icon="mdiPlay"
        :disabled="!forecast"
        @click="startRuns()"
        >{{ isLive ? 'Keep as a run' : 'Invert' }}</v-btn
      >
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
