<script setup lang="ts">
import { useTemplateRef } from 'vue';
import type { HistoryEntry } from '../../src-main/api/records';
import { numberText } from '../../src-main/figures/number-text';
import { ink } from '../app/theme';
import { useChart } from './use-chart';

const { history, target } = defineProps<{ history: readonly HistoryEntry[]; target: number }>();

useChart(useTemplateRef('chart'), () => {
  const { text, grid, primary, warning, font, surface } = ink.value;
  const ratios = history.map(({ chiSquared }) => chiSquared / target);
  const isWide = Math.max(...ratios) > 4;
  const axis = {
    axisLine: { lineStyle: { color: grid } },
    axisTick: { show: false },
    nameLocation: 'middle',
    nameTextStyle: { color: text, fontSize: 11 },
  };
  const axisLabel = { color: text, fontSize: 11 };
  return {
    animation: false,
    textStyle: { fontFamily: font },
    grid: { left: 56, right: 18, top: 8, bottom: 26 },
    tooltip: {
      trigger: 'axis',
      renderMode: 'richText',
      backgroundColor: surface,
      textStyle: { color: text },
      valueFormatter: (ratio: number) => `χ² ${numberText(ratio * target)}`,
    },
    xAxis: { ...axis, axisLabel, type: 'category', data: history.map((_, i) => i + 1) },
    yAxis: {
      ...axis,
      ...(isWide
        ? { type: 'log', min: Math.min(...ratios) < 1 ? undefined : 1 }
        : { type: 'value', min: 0, max: Math.ceil(2 * Math.max(1.2, ...ratios)) / 2 }),
      name: 'χ² ÷ target',
      nameGap: 36,
      splitNumber: 3,
      axisLabel: { ...axisLabel, formatter: (ratio: number) => numberText(ratio, 2) },
      splitLine: { lineStyle: { color: grid } },
    },
    series: {
      type: 'line',
      data: ratios,
      color: primary,
      symbol: 'circle',
      symbolSize: 6,
      markLine: {
        silent: true,
        symbol: 'none',
        data: [{ yAxis: 1 }],
        lineStyle: { color: warning },
        label: { formatter: 'target', position: 'insideEndTop', color: warning },
      },
    },
  };
});
</script>

<template>
  <div ref="chart" class="fill" role="img" :aria-label="`Misfit over ${history.length} iterations`" />
</template>
