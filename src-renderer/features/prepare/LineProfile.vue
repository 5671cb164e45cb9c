<script setup lang="ts">
import { computed } from 'vue';
import type { SurveyData } from '#main/contract/preparation';
import { chosenReading } from '#window/state/preparation';
import XyChart from '#window/views/charts/XyChart.vue';

/** `members` are the readings of one line, in order. */
const { data, members } = defineProps<{ data: SurveyData; members: readonly number[]; unit: string }>();

const MAX_POINTS = 4000;

const isAlongGround = computed(() => data.line !== undefined && !Number.isNaN(data.x[0]));
const points = computed(() => {
  let distance = 0;
  const all = members.map((i, place) => {
    if (place > 0)
      distance += Math.hypot(data.x[i] - data.x[members[place - 1]], data.y[i] - data.y[members[place - 1]]);
    return [isAlongGround.value ? distance : i + 1, data.values[i], i];
  });
  return all.filter(
    (_, place) => place % Math.ceil(all.length / MAX_POINTS) === 0 || members[place] === chosenReading.value,
  );
});

const pick = (x: number) =>
  (chosenReading.value = points.value.reduce((best, point) =>
    Math.abs(point[0] - x) < Math.abs(best[0] - x) ? point : best,
  )[2]);
</script>

<template>
  <XyChart
    label="Profile"
    :x="{ name: isAlongGround ? 'Distance along the line, m' : 'Reading, in the order of the file', min: 0 }"
    :y="{ name: unit }"
    :series="[
      { as: points.length > 400 ? 'line' : 'line and dots', size: 4, data: points },
      { as: 'dots', tone: 'warning', size: 10, data: points.filter(([, , i]) => i === chosenReading) },
    ]"
    @pick="pick"
  />
</template>
