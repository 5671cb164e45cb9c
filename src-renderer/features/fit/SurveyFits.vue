<script setup lang="ts">
// The misfit of each survey and component. A click shows that one.
import { computed } from 'vue';
import { COMPONENTS } from '#main/contract/quantities';
import { numberText } from '#main/figures/number-text';
import { display } from '#window/state/display';
import { keyOf } from '#window/views/survey-choices';
import type { Subject } from '#window/views/use-subject';

const { subject } = defineProps<{ subject: Subject }>();

const rows = computed(() => {
  const surveys = subject.shown.surveys ?? [];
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
  <table class="small" aria-label="Fit of each survey">
    <thead>
      <tr>
        <th>Survey</th>
        <th title="χ² for each reading. Noise alone gives about 1.">χ²/N</th>
        <th title="The root-mean-square residual">Rms</th>
      </tr>
    </thead>
    <tbody>
      <tr
        v-for="{ survey, title, misfit, rms } in rows"
        :key="keyOf(survey)"
        :class="{ chosen: subject.survey?.parts.includes(survey) }"
        @click="display.survey = keyOf(survey)"
      >
        <th scope="row">
          <button type="button" class="clip" :title="title" :aria-pressed="subject.survey?.parts.includes(survey)">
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
table {
  width: 100%;
  border-spacing: 0;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
th,
td {
  padding: 0 6px;
  border-bottom: var(--line);
  line-height: 24px;
  text-align: right;
}
th:first-child {
  width: 100%;
  max-width: 0;
  padding-left: 12px;
  text-align: left;
}
thead th {
  font-weight: 600;
}
tbody tr {
  cursor: pointer;
}
.chosen {
  background: rgba(var(--v-theme-primary), 0.15);
}
button {
  display: block;
  width: 100%;
  padding: 0;
  border: 0;
  background: none;
  color: inherit;
  font: inherit;
  font-weight: 400;
  text-align: left;
  cursor: inherit;
}
</style>
