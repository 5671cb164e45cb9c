<script setup lang="ts">
import { mdiPlay } from '@mdi/js';
import { durationText, numberText } from '../../../src-main/figures/number-text';
import { isSweeping, startRuns } from './start';
import type { ForecastState } from './use-forecast';

defineProps<{ forecast?: ForecastState }>();
</script>

<template>
  <div class="stack bar">
    <v-alert v-if="forecast?.fault" type="error" class="small" :icon="false" :text="forecast.fault" />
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
        >Invert</v-btn
      >
      <v-btn variant="tonal" :disabled="!forecast?.plan" @click="isSweeping = true">Sweep…</v-btn>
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
