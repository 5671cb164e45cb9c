<script setup lang="ts">
import { computed } from 'vue';
import type { BodyInventory } from '#main/contract/run-outputs';
import { PROPERTIES } from '#main/contract/quantities';
import { cutOffCurve } from '#main/figures/body-text';
import type { Series } from '#window/views/charts/xy-option';
import XyChart from '#window/views/charts/XyChart.vue';

const { appraisal } = defineProps<{ appraisal: BodyInventory }>();

const curve = computed(() => cutOffCurve(appraisal));
const series = computed((): Series[] => {
  const data = curve.value.points;
  const marker = [0, data[0]?.[1] ?? 0].map((amount) => [appraisal.cutOff, amount]);
  return [
    { as: 'dashes', tone: 'warning', data: marker },
    { as: 'line and dots', size: 3, data },
  ];
});
</script>

<template>
  <XyChart
    :label="`${curve.title} against cut-off`"
    :x="{ name: `Cut-off, ${PROPERTIES[appraisal.property].unit}` }"
    :y="{ name: `${curve.title}, ${curve.unit}`, min: 0 }"
    :series="series"
  />
</template>
