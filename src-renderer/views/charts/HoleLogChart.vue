<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import type { HoleResult } from '#main/contract/hole-tests';
import { ink } from '#window/state/theme';
import { useChart } from './use-chart';
import { xyOption } from './xy-option';

const { hole } = defineProps<{ hole: HoleResult }>();

/** A step for each cell, broken where the hole has no samples. */
const steps = (values: readonly number[]) =>
  hole.cells.flatMap(({ from, to }, i) => [
    ...(from > hole.cells[i - 1]?.to ? [[NaN, NaN]] : []),
    [values[i], from],
    [values[i], to],
  ]);

const logs = computed(() => [
  {
    name: 'Measured',
    color: ink.value.frame,
    width: 5,
    type: 'solid',
    values: hole.cells.map(({ measured }) => measured),
  },
  {
    name: 'Recovered',
    color: ink.value.primary,
    width: 1.6,
    type: 'solid',
    values: hole.cells.map(({ recovered }) => recovered),
  },
  ...(hole.blind
    ? [{ name: 'Blind', color: ink.value.warning, width: 1.6, type: 'dashed', values: hole.blind.recovered }]
    : []),
]);

useChart(useTemplateRef('chart'), () => {
  const name = hole.property === 'susceptibility' ? 'Susceptibility, SI' : 'Contrast, g/cm³';
  const option = xyOption({ name }, { name: `Down ${hole.name}, m` }, []);
  return {
    ...option,
    yAxis: { ...option.yAxis, inverse: true },
    series: logs.value.map(({ color, width, type, values }) => ({
      type: 'line',
      data: steps(values),
      color,
      symbol: 'none',
      lineStyle: { width, type },
    })),
  };
});
</script>

<template>
  <div class="fill log">
    <div class="row small muted justify-center">
      <template v-for="{ name, color, width, type } in logs" :key="name">
        <i :style="{ borderTop: `${Math.ceil(width)}px ${type} ${color}` }" />{{ name }}
      </template>
    </div>
    <div ref="chart" role="img" :aria-label="`Measured and recovered contrasts down ${hole.name}`" />
  </div>
</template>

<style scoped>
.log {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
}
i {
  width: 14px;
  margin-right: -4px;
}
</style>
