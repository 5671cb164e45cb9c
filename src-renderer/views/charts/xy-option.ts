import { numberText } from '#main/figures/number-text';
import { ink } from '#window/state/theme';

export interface Axis {
  readonly name: string;
  readonly isLog?: boolean;
  readonly min?: number;
  readonly max?: number;
  readonly interval?: number;
  readonly minInterval?: number;
}

export interface Series {
  readonly as: 'line' | 'dashes' | 'dots' | 'line and dots' | 'bars';
  readonly data: readonly (readonly number[])[];
  readonly tone?: 'primary' | 'warning' | 'text' | 'error';
  readonly size?: number;
  /** Written beside its last point. */
  readonly label?: string;
}

/** ECharts' option for a plain chart of y against x, in the window's colours. */
export function xyOption(x: Axis, y: Axis, series: readonly Series[]) {
  const { text, grid, font, surface } = ink.value;
  const axisOf = ({ name, isLog, ...limits }: Axis, nameGap: number) => ({
    ...limits,
    type: isLog ? 'log' : 'value',
    scale: true,
    name,
    nameGap,
    nameLocation: 'middle',
    nameTextStyle: { color: text, fontSize: 11 },
    splitNumber: 3,
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: {
      color: text,
      fontSize: 11,
      hideOverlap: true,
      formatter: (value: number) =>
        isLog && Math.abs(Math.log10(value)) >= 4 ? value.toExponential(0) : numberText(value, 6),
    },
    splitLine: { lineStyle: { color: grid } },
  });
  return {
    animation: false,
    textStyle: { fontFamily: font },
    grid: { left: 44, right: 14, top: 10, bottom: 38 },
    tooltip: {
      renderMode: 'richText',
      confine: true,
      backgroundColor: surface,
      textStyle: { color: text, fontSize: 11 },
      formatter: ({ value }: { value: number[] }) =>
        `${x.name}: ${numberText(value[0])}\n${y.name}: ${numberText(value[1])}`,
    },
    xAxis: axisOf(x, 23),
    yAxis: axisOf(y, 30),
    series: series.map(({ as, data, tone = 'primary', size = 5, label }) => {
      const color = ink.value[tone];
      const last =
        label && data.length > 0
          ? [
              {
                value: data.at(-1),
                symbolSize: as === 'dots' ? size : 0.1,
                label: { show: true, formatter: label, color, fontSize: 11, position: 'top', align: 'right' },
              },
            ]
          : [];
      return {
        type: as === 'bars' ? 'bar' : as === 'dots' ? 'scatter' : 'line',
        data: [...data.slice(0, data.length - last.length), ...last],
        color,
        symbol: 'circle',
        symbolSize: as.endsWith('dots') ? size : 0,
        barWidth: '88%',
        lineStyle: { width: 1.6, type: as === 'dashes' ? 'dashed' : 'solid' },
      };
    }),
  };
}
