<script setup lang="ts">
import { computed } from 'vue';
import MisfitChart from '../../charts/MisfitChart.vue';
import XyChart from '../../charts/XyChart.vue';
import ViewPanel from '../shell/ViewPanel.vue';
import ViewFiller from '../views/ViewFiller.vue';
import { shownIteration } from '../views/display';
import RangeInput from '../views/RangeInput.vue';
import type { Shown } from '../views/shown';
import { fitCharts } from './fit-charts';

const { shown } = defineProps<{ shown: Shown }>();

const charts = computed(() => fitCharts(shown));
const kept = computed(() => shown.iterations ?? []);
const place = computed({
  get: () => (shownIteration.value ? kept.value.indexOf(shownIteration.value) : kept.value.length - 1),
  set: (index) => (shownIteration.value = index < kept.value.length - 1 ? kept.value[index] : undefined),
});
</script>

<template>
  <ViewPanel
    title="Fit"
    :empty="charts.length === 0 && !shown.history?.length ? 'Charts of how well a run fits appear here.' : undefined"
  >
    <template #tools>
      <v-spacer />
      <RangeInput
        v-if="kept.length > 1"
        v-model="place"
        class="small stepper"
        label="Model at iteration"
        :min="0"
        :max="kept.length - 1"
        :step="1"
        :text="`${kept[place]} of ${kept.at(-1)}`"
      />
      <ViewFiller view="lower" label="charts" />
    </template>
    <div class="fill charts">
      <div v-for="chart in charts" :key="chart.label"><XyChart v-bind="chart" /></div>
      <div v-if="shown.history?.length && shown.target">
        <MisfitChart :history="shown.history" :target="shown.target" />
      </div>
    </div>
  </ViewPanel>
</template>

<style scoped>
.stepper {
  --label-width: 106px;
  --text-width: 54px;
  flex: 0 1 320px;
  margin-right: 8px;
}
.charts {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(max(200px, 24%), 1fr));
  grid-auto-rows: minmax(190px, 1fr);
  overflow: hidden auto;
}
.charts > div {
  position: relative;
}
</style>
