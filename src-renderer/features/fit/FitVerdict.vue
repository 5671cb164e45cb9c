<script setup lang="ts">
import { mdiAlertOutline, mdiCheck } from '@mdi/js';
import { computed } from 'vue';
import { boundsOf } from '#main/contract/cell-properties';
import { verdictOn } from '#main/figures/fit-verdict';
import { numberText } from '#main/figures/number-text';
import { call } from '#window/state/calls';
import { misfitOfTest, type Stations } from '#window/state/dataset';
import { shownIteration } from '#window/state/display';
import { useRequest } from '#window/state/requests';
import { seekBasement } from '#window/state/start-run';
import { findingsKey } from '#window/state/state';
import MisfitChart from '#window/views/charts/MisfitChart.vue';
import { stableComputed } from '#window/views/data/drawable';
import { useLinkedViews } from '#window/views/data/linked-views';

const { primary } = useLinkedViews();

const fit = stableComputed(() => {
  const { chiSquared, target, surveys } = primary.dataset.fit ?? {};
  return primary.dataset.fit && { chiSquared: chiSquared!, target: target!, surveys };
});
const [settings, surveys, models] = [
  stableComputed(() => primary.dataset.settings),
  computed(() => primary.dataset.surveys),
  computed(() => primary.dataset.models),
];
/** A finished run's verdict takes in its bodies, which needs a worker. */
const finished = computed(() => (primary.dataset.run?.status === 'done' ? primary.dataset.run : undefined));
const { value: checked } = useRequest(
  () => {
    const { cutOffs, notes } = finished.value?.interpretation ?? {};
    return [finished.value?.id, findingsKey(finished.value), cutOffs, notes];
  },
  async () =>
    finished.value && { run: finished.value.id, findings: await call('run.check', { run: finished.value.id }) },
  { isSerial: true },
);
const findings = computed(() => {
  const test = misfitOfTest(primary.dataset);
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
            boundTally: primary.dataset.properties?.find((one) => one.name === name)?.boundTally,
          }
        : [],
    ),
    fit.value,
  );
});
</script>

<template>
  <ul v-if="findings.length > 0" class="stack tight small pa-0" aria-label="Verdict">
    <li v-for="{ isGood, text } in findings" :key="text">
      <v-icon :icon="isGood ? mdiCheck : mdiAlertOutline" :color="isGood ? 'success' : 'warning'" size="16" />{{ text }}
    </li>
  </ul>
  <div v-else-if="primary.dataset.history?.length && primary.dataset.target" class="chart">
    <MisfitChart :history="primary.dataset.history" :target="primary.dataset.target" />
  </div>
  <SmallButton
    v-if="findings.some((one) => 'topic' in one && one.topic === 'basin')"
    color="primary"
    @click="seekBasement()"
    >Find the depth to basement</SmallButton
  >
</template>

<style scoped>
li {
  display: grid;
  grid-template-columns: 24px 1fr;
}
.chart {
  position: relative;
  height: 150px;
}
</style>
