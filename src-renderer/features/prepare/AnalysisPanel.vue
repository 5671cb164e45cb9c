<script setup lang="ts">
import { computed } from 'vue';
import { lengthText } from '#main/figures/number-text';
import { editSteps, steps } from '#window/state/preparation';
import ViewPanel from '#window/ui/ViewPanel.vue';
import type { Series } from '#window/views/charts/xy-option';
import XyChart from '#window/views/charts/XyChart.vue';
import { useAnalysis } from './use-analysis';

const { of } = defineProps<{ of: 'density' | 'spectrum' }>();

const analysis = useAnalysis(() => ({ of }));
const best = computed(() => analysis.value?.density?.best);

const densitySeries = computed((): Series[] => {
  const { densities, correlations } = analysis.value!.density!;
  const crossing = best.value ? [[best.value, 0]] : [];
  return [
    { as: 'line', data: densities.map((density, i) => [density, correlations[i]]) },
    { as: 'dots', tone: 'warning', size: 9, data: crossing },
  ];
});
const spectrumSeries = computed((): Series[] => {
  const { wavenumbers, logPower, fitted } = analysis.value!.spectrum!;
  const curve = (values: number[]) => values.map((value, i) => [wavenumbers[i], value]);
  return [
    { as: 'dots', size: 4, data: curve(logPower) },
    { as: 'line', tone: 'warning', data: curve(fitted) },
  ];
});

const finding = computed(() => {
  const { density, spectrum, elevation = 0 } = analysis.value ?? {};
  if (density)
    return best.value
      ? `At ${best.value.toFixed(2)} g/cm³ the Bouguer anomaly is uncorrelated with the terrain (Nettleton’s method). This assumes that the geology is uncorrelated with it too.`
      : 'No density in this range removes the correlation with the terrain. Use measured densities.';
  if (!spectrum) return '';
  const depths = spectrum.segments.map(({ depth }) => lengthText(Number(depth.toPrecision(2))));
  return depths.length > 0
    ? `The spectrum gives source depths of about ${depths.join(' and ')} below elevation ${Math.round(elevation)} m. They are rough. Quick depths maps them in a moving window.`
    : 'Too little of the spectrum stands above the noise to give a depth.';
});

const isReduced = ({ type }: { type: string }) => ['bouguer', 'terrain', 'isostatic'].includes(type);
function adopt() {
  const density = Number(best.value!.toFixed(2));
  return editSteps('Set the reduction density', (list) =>
    list.map((step) => (isReduced(step) ? { ...step, density } : step)),
  );
}
</script>

<template>
  <ViewPanel :title="of === 'density' ? 'Density' : 'Spectrum'" :empty="analysis ? analysis.fault : 'Working…'">
    <div class="fill both">
      <div class="position-relative">
        <XyChart
          v-if="analysis?.density"
          label="Nettleton's curve"
          :x="{ name: 'Reduction density, g/cm³' }"
          :y="{ name: 'Correlation with terrain' }"
          :series="densitySeries"
        />
        <XyChart
          v-else-if="analysis?.spectrum"
          label="Radial spectrum"
          :x="{ name: 'Wavenumber, radians/km', min: 0 }"
          :y="{ name: 'ln power' }"
          :series="spectrumSeries"
        />
      </div>
      <div class="stack small pa-3">
        <p>{{ finding }}</p>
        <SmallButton v-if="best && steps.some(isReduced)" @click="adopt">Use {{ best.toFixed(2) }} g/cm³</SmallButton>
      </div>
    </div>
  </ViewPanel>
</template>

<style scoped>
.both {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 230px;
}
</style>
