<script setup lang="ts">
import { useTemplateRef } from 'vue';
import type { HoleLog } from '#main/figures/hole-log';
import { ink } from '#window/state/theme';
import { useChart } from '#window/views/charts/use-chart';
import { xyOption } from '#window/views/charts/xy-option';

const { log, length, unit, cutOff } = defineProps<{ log: HoleLog; length: number; unit: string; cutOff: number }>();

type Step = HoleLog['steps'][number];
const stepped = (valueOf: (step: Step) => number) =>
  log.steps.flatMap((step) => [step.from, step.to].map((distance) => [distance, valueOf(step)]));

useChart(useTemplateRef('chart'), () => {
  const option = xyOption({ name: 'Down the hole, m', min: 0, max: Math.ceil(length) }, { name: unit }, [
    { as: 'dashes', tone: 'warning', data: [0, length].map((distance) => [distance, cutOff]) },
    { as: 'line', data: stepped(({ value }) => value) },
  ]);
  if (log.models === 1) return option;
  // One closed outline: out along the greatest values, and back along the least.
  const outline = [...stepped(({ spread }) => spread![2]), ...stepped(({ spread }) => spread![0]).reverse()];
  const band = {
    type: 'line',
    data: outline,
    symbol: 'none',
    silent: true,
    lineStyle: { width: 0 },
    areaStyle: { color: ink.value.primary, opacity: 0.22 },
  };
  return { ...option, series: [band, ...option.series] };
});
</script>

<template>
  <div ref="chart" class="fill" role="img" aria-label="The predicted log, over the range of the other models" />
</template>
