<script setup lang="ts">
import { computed } from 'vue';
import type { HistoryEntry } from '#main/contract/records';
import XyChart from './XyChart.vue';

const { history, target } = defineProps<{ history: readonly HistoryEntry[]; target: number }>();

const ratios = computed(() => history.map(({ chiSquared }) => chiSquared / target));
const scaling = computed(() =>
  Math.max(...ratios.value) > 4 ? { isLog: true } : { min: 0, max: Math.ceil(2 * Math.max(1.2, ...ratios.value)) / 2 },
);
const last = computed(() => Math.max(2, history.length));
</script>

<template>
  <XyChart
    :label="`Misfit over ${history.length} iterations`"
    :x="{ name: 'Iteration', min: 1, max: last, minInterval: 1 }"
    :y="{ name: 'χ² ÷ target', ...scaling }"
    :series="[
      {
        as: 'dashes',
        tone: 'warning',
        data: [
          [1, 1],
          [last, 1],
        ],
        label: 'target',
      },
      { as: 'line and dots', data: ratios.map((ratio, i) => [i + 1, ratio]) },
    ]"
  />
</template>
