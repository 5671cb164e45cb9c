<script setup lang="ts">
import { computed } from 'vue';
import type { Appraisal } from '../../../src-main/api/delivery';
import { massUnit } from '../../../src-main/figures/body-text';
import type { Series } from '../../charts/xy-option';
import XyChart from '../../charts/XyChart.vue';

const { appraisal } = defineProps<{ appraisal: Appraisal }>();

const unit = computed(() => massUnit(appraisal.curve[0]?.tonnage ?? 0));
const series = computed((): Series[] => {
  const data = appraisal.curve.map(({ cutOff, tonnage }) => [cutOff, tonnage / unit.value.size]);
  const marker = [0, data[0]?.[1] ?? 0].map((tonnage) => [appraisal.cutOff, tonnage]);
  return [
    { as: 'dashes', tone: 'warning', data: marker },
    { as: 'line and dots', size: 3, data },
  ];
});
</script>

<template>
  <XyChart
    label="Tonnage against cut-off"
    :x="{ name: 'Cut-off, g/cm³' }"
    :y="{ name: `Tonnage, ${unit.name}`, min: 0 }"
    :series="series"
  />
</template>
