import { useElementSize } from '@vueuse/core';
import { BarChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, MarkLineComponent, TooltipComponent } from 'echarts/components';
import { init, use, type EChartsCoreOption, type EChartsType } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { onScopeDispose, watchEffect, type Ref } from 'vue';

use([BarChart, LineChart, ScatterChart, GridComponent, MarkLineComponent, TooltipComponent, SVGRenderer]);

/** Keeps a chart in an element, outside Vue's reactivity, for as long as the calling scope lives. */
export function useChart(element: Readonly<Ref<HTMLElement | null>>, option: () => EChartsCoreOption) {
  const { width, height } = useElementSize(element);
  let chart: EChartsType | undefined;
  watchEffect(() => {
    if (!element.value || width.value === 0) return;
    chart ??= init(element.value, null, { renderer: 'svg' });
    chart.resize({ width: width.value, height: height.value });
    chart.setOption(option(), true);
  });
  onScopeDispose(() => chart?.dispose());
  return () => chart;
}
