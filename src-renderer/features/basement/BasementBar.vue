<script setup lang="ts">
import { mdiPlay } from '@mdi/js';
import type { BasementForecast } from '#main/contract/basement';
import { durationText, numberText } from '#main/figures/number-text';
import { startRuns } from '#window/state/start-run';

defineProps<{ plan?: BasementForecast; fault: string }>();
</script>

<template>
  <div class="stack bar">
    <v-alert v-if="fault" type="error" class="small" :icon="false" :text="fault" />
    <p v-else-if="plan" class="small muted">
      Next run: {{ numberText(plan.readings) }} stations and {{ plan.nodes.join(' × ') }} nodes, in
      {{ durationText(plan.seconds) }} and {{ plan.memory }}.
    </p>
    <PrimaryButton :prepend-icon="mdiPlay" @click="startRuns()">Invert for basement</PrimaryButton>
  </div>
</template>

<style scoped>
.bar {
  gap: 8px;
  padding: 10px 14px 12px;
  border-top: var(--line);
}
</style>
