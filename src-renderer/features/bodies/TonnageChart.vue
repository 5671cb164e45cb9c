<script setup lang="ts">
import { useTemplateRef } from 'vue';
import type { Appraisal } from '../../../src-main/api/delivery';
import { beyondText, massText, massUnit, signedText } from '../../../src-main/figures/body-text';
import { ink } from '../../app/theme';
import { useChart } from '../../charts/use-chart';

const { appraisal } = defineProps<{ appraisal: Appraisal }>();

useChart(useTemplateRef('chart'), () => {
  const { curve, cutOff } = appraisal;
  const colours = ink.value;
  const unit = massUnit(curve[0]?.tonnage ?? 0);
  const axis = (name: string, nameGap: number) => ({
    ...{ type: 'value', name, nameGap, nameLocation: 'middle', splitNumber: 3 },
    nameTextStyle: { color: colours.text, fontSize: 11 },
    axisLabel: {
      color: colours.text,
      fontSize: 11,
      hideOverlap: true,
      formatter: (value: number) => signedText(value),
    },
    splitLine: { lineStyle: { color: colours.grid } },
    ...{ axisLine: { show: false }, axisTick: { show: false } },
  });
  return {
    ...{ animation: false, textStyle: { fontFamily: colours.font } },
    grid: { left: 50, right: 16, top: 8, bottom: 36 },
    xAxis: { ...axis('Cut-off (g/cm³)', 22), inverse: cutOff < 0 },
    yAxis: axis(`Tonnage (${unit.name})`, 34),
    tooltip: {
      ...{ trigger: 'axis', renderMode: 'richText', confine: true, backgroundColor: colours.surface },
      textStyle: { color: colours.text, fontSize: 11 },
      formatter: ([{ dataIndex }]: { dataIndex: number }[]) =>
        `${massText(curve[dataIndex].tonnage)} ${beyondText(curve[dataIndex].cutOff)}`,
    },
    series: {
      ...{ type: 'line', showSymbol: false, color: colours.primary },
      data: curve.map((point) => [point.cutOff, point.tonnage / unit.size]),
      markLine: {
        silent: true,
        symbol: 'none',
        precision: 6,
        label: { show: false },
        lineStyle: { color: colours.warning },
        data: [{ xAxis: cutOff }],
      },
    },
  };
});
</script>

<template>
  <div ref="chart" class="fill" role="img" aria-label="Tonnage against cut-off" />
</template>
