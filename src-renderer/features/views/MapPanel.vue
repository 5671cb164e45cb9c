<script setup lang="ts">
import { computed, ref } from 'vue';
import { rangeOf } from '../../../native-workers/geometry/points';
import { divergingScale, sequentialScale } from '../../../src-main/figures/colour-scale';
import ViewPanel from '../shell/ViewPanel.vue';
import ColourBar from './ColourBar.vue';
import StationMap from './StationMap.vue';
import type { Shown } from './use-shown';

const { shown } = defineProps<{ shown: Shown }>();

const LAYERS = ['Observed', 'Predicted', 'Residual'] as const;
const wanted = ref<(typeof LAYERS)[number]>('Observed');

const layer = computed(() => {
  if (!shown.stations) return undefined;
  const { x, y, observed, predicted, sd } = shown.stations;
  if (wanted.value === 'Residual' && predicted && sd) {
    const values = observed.map((value, i) => (value - predicted[i]) / sd[i]);
    const [low, high] = rangeOf(values);
    return { points: { x, y, values }, scale: divergingScale(Math.max(3, -low, high)), unit: 'sd' };
  }
  const values = (wanted.value === 'Predicted' && predicted) || observed;
  return { points: { x, y, values }, scale: sequentialScale(rangeOf(observed)), unit: 'mGal' };
});
</script>

<template>
  <ViewPanel title="Map" :empty="layer ? undefined : 'Drop a survey on the window, or show one in the project tree.'">
    <template #tools>
      <v-spacer />
      <v-btn-toggle v-if="shown.stations?.predicted" v-model="wanted" mandatory color="primary" class="layers">
        <v-btn
          v-for="name in LAYERS"
          :key="name"
          :value="name"
          size="small"
          class="px-2"
          :aria-pressed="wanted === name"
          >{{ name }}</v-btn
        >
      </v-btn-toggle>
    </template>
    <StationMap v-if="layer" v-bind="layer" />
    <template #foot>
      <ColourBar
        v-if="layer"
        class="mx-5 my-2"
        :scale="layer.scale"
        :label="layer.unit === 'sd' ? '(observed − predicted) ÷ sd' : 'Anomaly, mGal'"
      />
    </template>
  </ViewPanel>
</template>

<style scoped>
.layers {
  height: 26px;
}
</style>
