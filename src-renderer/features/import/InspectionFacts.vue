<script setup lang="ts">
import { computed } from 'vue';
import type { Inspection } from '../../../src-main/api/imports';
import { numberText } from '../../../src-main/figures/number-text';

const { inspection } = defineProps<{ inspection: Inspection }>();

const COUNTED = {
  survey: 'Readings',
  grid: 'Nodes',
  surface: 'Points',
  mesh: 'Cells',
  model: 'Values',
  holes: 'Holes',
  region: 'Corners',
};

const facts = computed(() => {
  const { kind, count, xRange, yRange, zRange, valueRange, channel, crs, details = [] } = inspection;
  const ranges = [
    ['East', xRange],
    ['North', yRange],
    ['Elevation', zRange],
    [channel ?? 'Contrast', kind === 'surface' || (kind === 'grid' && zRange) ? undefined : valueRange],
  ] as const;
  return [
    [COUNTED[kind], numberText(count)],
    ...ranges.flatMap(([label, range]) =>
      range ? [[label, range.map((end) => numberText(end, 6)).join(' to ')]] : [],
    ),
    ...(crs ? [['Used in', crs]] : []),
    ...details,
  ];
});
</script>

<template>
  <dl class="facts">
    <template v-for="([label, text], i) in facts" :key="i">
      <dt>{{ label }}</dt>
      <dd>{{ text }}</dd>
    </template>
  </dl>
</template>
