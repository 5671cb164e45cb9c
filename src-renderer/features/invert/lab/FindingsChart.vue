<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import type { ToolChart } from '#main/contract/lab-tools';
import { numberText } from '#main/figures/number-text';
import { ink, isDark } from '#window/state/theme';
import { useChart } from '#window/views/charts/use-chart';
import { xyOption } from '#window/views/charts/xy-option';

const { chart } = defineProps<{ chart: ToolChart }>();

const COLOURS = {
  light: ['#14606e', '#c25a00', '#7b3fb5', '#2d8a3e', '#c2255c', '#2b62d9', '#8a7500'],
  dark: ['#6cc7d6', '#f2a65a', '#c29df0', '#74cf9b', '#f28cb1', '#8fb0ff', '#e0d060'],
};
/** With four shapes and seven colours, no two of 28 curves look alike. */
const SHAPES = { circle: '●', rect: '■', triangle: '▲', diamond: '◆' };
const MOST_DOTS = 60;

const curves = computed(() => {
  const colours = COLOURS[isDark.value ? 'dark' : 'light'];
  const isDrawable = ([x, y]: readonly number[]) => (!chart.x.isLog || x > 0) && (!chart.y.isLog || y > 0);
  return chart.curves.map(({ name, as, points }, i) => {
    const [symbol, glyph] = Object.entries(SHAPES)[i % 4];
    const size = as === 'mark' ? 11 : as === 'line' && points.length <= MOST_DOTS ? 6 : 0;
    const colour = as === 'level' ? ink.value.text : colours[i % colours.length];
    return {
      name,
      as,
      data: points.filter(isDrawable),
      colour,
      symbol,
      size,
      key: size ? glyph : as === 'level' ? '╌' : '—',
    };
  });
});

useChart(useTemplateRef('element'), () => {
  const base = xyOption(chart.x, chart.y, []);
  const rows = {
    type: 'category',
    name: '',
    inverse: true,
    data: chart.curves.map(({ name }) => name),
    axisLabel: { color: ink.value.text, fontSize: 11, interval: 0 },
  };
  return {
    ...base,
    grid: { ...base.grid, left: chart.y.isByCurve ? 132 : 58 },
    yAxis: chart.y.isByCurve ? { ...base.yAxis, ...rows } : { ...base.yAxis, nameGap: 44 },
    tooltip: {
      ...base.tooltip,
      formatter: ({ seriesName, value }: { seriesName: string; value: number[] }) =>
        `${seriesName}\n${chart.x.name}: ${numberText(value[0])}${chart.y.isByCurve ? '' : `\n${chart.y.name}: ${numberText(value[1])}`}`,
    },
    series: curves.value.map(({ name, as, data, colour, symbol, size }) => ({
      type: as === 'mark' ? 'scatter' : 'line',
      ...{ name, data, symbol, color: colour, symbolSize: size },
      lineStyle: { width: 1.6, type: as === 'level' ? 'dashed' : 'solid' },
    })),
  };
});
</script>

<template>
  <figure>
    <figcaption class="heading">{{ chart.title }}</figcaption>
    <div class="position-relative flex-1-1-0">
      <div ref="element" class="fill" role="img" :aria-label="chart.title" />
    </div>
    <ul v-if="curves.length > 1 && !chart.y.isByCurve">
      <li v-for="{ name, colour, key } in curves" :key="name">
        <span aria-hidden="true" :style="{ color: colour }">{{ key }}</span> {{ name }}
      </li>
    </ul>
  </figure>
</template>

<style scoped>
ul {
  display: flex;
  flex-wrap: wrap;
  gap: 0 12px;
  padding: 0;
  list-style: none;
  font-size: 11px;
}
</style>
