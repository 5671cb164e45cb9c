<script setup lang="ts">
import { mdiAlertOutline, mdiCheck } from '@mdi/js';
import { computed } from 'vue';
import { verdictOn } from '../../../src-main/figures/fit-verdict';
import MisfitChart from '../../charts/MisfitChart.vue';
import { shownIteration } from '../views/display';
import type { Stations } from '../views/shown';
import { useLook } from '../views/use-look';
import { steady } from '../views/use-subject';

const { lead } = useLook();

const fit = steady(() => lead.shown.fit && { chiSquared: lead.shown.fit.chiSquared, target: lead.shown.fit.target });
const bounds = steady(() => lead.shown.settings?.bounds);
const findings = computed(() => {
  const { stations, model } = lead;
  if (!stations?.predicted || !model || model.legend || !fit.value || shownIteration.value) return [];
  // Another program's bounds are not known.
  return verdictOn(stations as Required<Stations>, model, bounds.value ?? null, fit.value).filter(
    ({ topic }) => topic !== 'bounds' || bounds.value !== undefined,
  );
});
</script>

<template>
  <ul v-if="findings.length > 0" class="stack findings small" aria-label="Verdict">
    <li v-for="{ topic, isGood, text } in findings" :key="topic">
      <v-icon :icon="isGood ? mdiCheck : mdiAlertOutline" :color="isGood ? 'success' : 'warning'" size="16" />{{ text }}
    </li>
  </ul>
  <div v-else-if="lead.shown.history?.length && lead.shown.target" class="chart">
    <MisfitChart :history="lead.shown.history" :target="lead.shown.target" />
  </div>
</template>

<style scoped>
.findings {
  gap: 6px;
  padding: 0;
}
li {
  display: grid;
  grid-template-columns: 24px 1fr;
}
.chart {
  position: relative;
  height: 150px;
}
</style>
