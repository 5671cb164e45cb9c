<script setup lang="ts">
import { mdiAlertOutline, mdiCheck } from '@mdi/js';
import { computed } from 'vue';
import { boundsOf } from '#main/contract/cell-properties';
import { verdictOn } from '#main/figures/fit-verdict';
import { numberText } from '#main/figures/number-text';
import { call } from '#window/state/calls';
import { shownIteration } from '#window/state/display';
import { misfitOfTest, type Stations } from '#window/state/shown';
import { findingsKey } from '#window/state/state';
import { useLatest } from '#window/state/use-latest';
import MisfitChart from '#window/views/charts/MisfitChart.vue';
import { useLook } from '#window/views/use-look';
import { steady } from '#window/views/use-subject';

const { lead } = useLook();

const fit = steady(() => {
  const { chiSquared, target, surveys } = lead.shown.fit ?? {};
  return lead.shown.fit && { chiSquared: chiSquared!, target: target!, surveys };
});
const [settings, surveys, models] = [
  steady(() => lead.shown.settings),
  computed(() => lead.shown.surveys),
  computed(() => lead.shown.models),
];
/** A finished run's verdict takes in its bodies, which needs a worker. */
const finished = computed(() => (lead.shown.run?.status === 'done' ? lead.shown.run : undefined));
const { value: checked } = useLatest(
  () => {
    const { cutOffs, notes } = finished.value?.interpretation ?? {};
    return [finished.value?.id, findingsKey(finished.value), cutOffs, notes];
  },
  async () =>
    finished.value && { run: finished.value.id, findings: await call('run.check', { run: finished.value.id }) },
);
const findings = computed(() => {
  const test = misfitOfTest(lead.shown);
  if (test) {
    const text = `The model in view, without the body, does not fit the data: χ² is ${numberText(test.chiSquared)}, and its target ${numberText(test.target)}. It is the best that the test could find.`;
    return [{ isGood: false, text }];
  }
  if (finished.value && !shownIteration.value)
    return checked.value?.run === finished.value.id ? checked.value.findings : [];
  const fitted = surveys.value?.filter(({ stations }) => stations.predicted) ?? [];
  if (fitted.length === 0 || !models.value || !fit.value || shownIteration.value) return [];
  return verdictOn(
    fitted.map((one) => ({ ...one, readings: one.stations as Required<Stations> })),
    models.value.flatMap(({ name, property, mesh, values }) =>
      // Another program's bounds are not known.
      property && name === property
        ? {
            ...{ property, mesh, values },
            bounds: settings.value && boundsOf(settings.value, property),
            boundTally: lead.shown.properties?.find((one) => one.name === name)?.boundTally,
          }
        : [],
    ),
    fit.value,
  );
});
</script>

<template>
  <ul v-if="findings.length > 0" class="stack findings small" aria-label="Verdict">
    <li v-for="{ isGood, text } in findings" :key="text">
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
