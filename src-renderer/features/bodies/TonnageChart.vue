<script setup lang="ts">
import { computed } from 'vue';
import type { Appraisal } from '../../../src-main/api/delivery';
import { PROPERTIES } from '../../../src-main/api/quantities';
import { cutOffCurve } from '../../../src-main/figures/body-text';
import type { Series } from '../../charts/xy-option';
import XyChart from '../../charts/XyChart.vue';

const { appraisal } = defineProps<{ appraisal: Appraisal }>();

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
