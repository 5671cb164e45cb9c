<script setup lang="ts">
// The misfit of each survey and component. A click shows that one.
import { computed } from 'vue';
import { COMPONENTS } from '#main/contract/quantities';
import { numberText } from '#main/figures/number-text';
import { display } from '#window/state/display';
import type { Drawable } from '#window/views/data/drawable';
import { keyOf } from '#window/views/data/survey-choices';

const { drawable } = defineProps<{ drawable: Drawable }>();

const rows = computed(() => {
  const surveys = drawable.dataset.surveys ?? [];
  return surveys.map((survey) => {
    const { observed, predicted, sd } = survey.stations;
    const meanSquare = (scaleOf: (i: number) => number) =>
      observed.reduce((sum, value, i) => sum + ((value - predicted![i]) / scaleOf(i)) ** 2, 0) / observed.length;
    return {
      survey,
      title: survey.name,
      misfit: meanSquare((i) => sd![i]).toFixed(2),
      rms: `${numberText(Math.sqrt(meanSquare(() => 1)), 2)} ${COMPONENTS[survey.component].unit}`,
    };
  });
});
</script>

<template>
  <table class="figures" aria-label="Fit of each survey">
    <thead>
      <tr>
        <th>Survey</th>
        <th title="χ² per reading. Noise alone gives about 1.">χ²/N</th>
        <th title="The root-mean-square residual">RMS</th>
      </tr>
    </thead>
    <tbody>
      <tr
        v-for="{ survey, title, misfit, rms } in rows"
        :key="keyOf(survey)"
        :class="{ selected: drawable.survey?.parts.includes(survey) }"
        @click="display.survey = keyOf(survey)"
      >
        <th scope="row">
          <button type="button" class="clip" :title="title" :aria-pressed="drawable.survey?.parts.includes(survey)">
            {{ title }}
          </button>
        </th>
        <td>{{ misfit }}</td>
        <td>{{ rms }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
th:first-child {
  width: 100%;
  max-width: 0;
}
button {
  display: block;
  width: 100%;
  text-align: left;
}
</style>
