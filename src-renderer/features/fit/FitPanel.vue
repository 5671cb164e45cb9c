<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { metresText } from '#main/figures/body-text';
import { shownIteration } from '#window/state/display';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import RangeInput from '#window/ui/RangeInput.vue';
import ViewPanel from '#window/ui/ViewPanel.vue';
import MisfitChart from '#window/views/charts/MisfitChart.vue';
import XyChart from '#window/views/charts/XyChart.vue';
import MaximizeButton from '#window/views/controls/MaximizeButton.vue';
import type { Drawable } from '#window/views/data/drawable';
import { fitCharts } from './fit-charts';
import SurveyFits from './SurveyFits.vue';

const { drawable } = defineProps<{ drawable: Drawable }>();

const dataset = computed(() => drawable.dataset);
const hasSeveral = computed(() => drawable.surveyChoices.length > 1 && drawable.stations?.predicted);
const hole = ref(0);
const holes = computed(() =>
  drawable.holeRows.map(([top], value) => ({
    value,
    title: `Hole ${value + 1}, at ${metresText(drawable.stations!.x[top])} E, ${metresText(drawable.stations!.y[top])} N`,
  })),
);
watch(holes, (all) => hole.value >= all.length && (hole.value = 0));
const charts = computed(() => fitCharts(drawable, hole.value));
const kept = computed(() =>
  (dataset.value.snapshots ?? []).flatMap(({ property, iteration }) =>
    property === drawable.model?.property ? iteration : [],
  ),
);
const place = computed({
  get: () =>
    shownIteration.value
      ? Math.max(
          0,
          kept.value.findLastIndex((iteration) => iteration <= shownIteration.value!),
        )
      : kept.value.length - 1,
  set: (index) => (shownIteration.value = index < kept.value.length - 1 ? kept.value[index] : undefined),
});
</script>

<template>
  <ViewPanel
    title="Fit"
    :empty="charts.length === 0 && !dataset.history?.length ? 'Charts of how well a run fits appear here.' : undefined"
  >
    <template #tools>
      <v-spacer />
      <ChoiceInput v-if="holes.length > 1" v-model="hole" class="mr-2" label="Hole shown" :items="holes" />
      <RangeInput
        v-if="kept.length > 1"
        v-model="place"
        class="small stepper"
        label="Model at iteration"
        :max="kept.length - 1"
        :step="1"
        :text="`${kept[place]} of ${kept.at(-1)}`"
      />
      <MaximizeButton view="lower" label="charts" />
    </template>
    <div class="fill d-flex">
      <div v-if="hasSeveral" class="surveys"><SurveyFits :drawable="drawable" /></div>
      <div class="charts">
        <div v-for="chart in charts" :key="chart.label"><XyChart v-bind="chart" /></div>
        <div v-if="dataset.history?.length && dataset.target">
          <MisfitChart :history="dataset.history" :target="dataset.target" />
        </div>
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
.surveys {
  flex: 0 0 250px;
  overflow: hidden auto;
}
.charts {
  flex: 1;
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(max(200px, 24%), 1fr));
  grid-auto-rows: minmax(190px, 1fr);
  overflow: hidden auto;
}
.charts > div {
  position: relative;
}
</style>
