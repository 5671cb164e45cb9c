import { BarChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, MarkLineComponent, TooltipComponent } from 'echarts/components';
import { init, use, type EChartsCoreOption, type EChartsType } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { onScopeDispose, watchEffect, type Ref } from 'vue';
import { useSize } from '#window/ui/use-size';

use([BarChart, LineChart, ScatterChart, GridComponent, MarkLineComponent, TooltipComponent, SVGRenderer]);

/** Keeps a chart in an element, outside Vue's reactivity, for as long as the calling scope lives. */
export function useChart(element: Readonly<Ref<HTMLElement | null>>, option: () => EChartsCoreOption) {
  const size = useSize(element);
  let chart: EChartsType | undefined;
  watchEffect(() => {
    if (!element.value || size.value.width === 0) return;
    chart ??= init(element.value, null, { renderer: 'svg' });
    chart.resize(size.value);
    chart.setOption(option(), true);
  });
  onScopeDispose(() => chart?.dispose());
  return () => chart;
}
