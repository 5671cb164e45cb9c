// The results of a lab tool, as text and as CSV files.
import type { Findings, ToolChart } from '#main/contract/lab-tools';
import { numberText } from './number-text';

export const cellText = (cell: string | number) => (typeof cell === 'number' ? numberText(cell) : cell);

export function tableText({ columns, rows }: NonNullable<Findings['table']>): string {
  const lines = [columns, ...rows.map((row) => row.map(cellText))];
  const widths = columns.map((_, i) => Math.max(...lines.map((line) => line[i].length)));
  const padded = (cell: string, i: number) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]));
  return lines.map((line) => line.map(padded).join('  ').trimEnd()).join('\n');
}

/** Its text is all Plumbline's own, and holds no quotes. */
const csvOf = (rows: readonly (readonly (string | number)[])[]) =>
  rows.map((row) => `${row.map((cell) => (String(cell).includes(',') ? `"${cell}"` : cell)).join(',')}\n`).join('');

const chartRows = ({ x, y, curves }: ToolChart) => [
  ['Curve', x.name, y.name],
  ...curves.flatMap(({ name, points }) => points.map((point) => [name, ...point])),
];

const fileName = (title: string) => `${title.toLowerCase().replace("'", '').replace(/\W+/g, '-')}.csv`;

/** The text of each file, by its name. */
export function findingsFiles({ table, charts, map }: Findings): Record<string, string> {
  const mapRows = map && [
    ['x', 'y', 'z', map.name],
    ...Array.from(map.values, (value, i) => [map.x[i], map.y[i], map.z[i], value]),
  ];
  return {
    ...(table && { 'table.csv': csvOf([table.columns, ...table.rows]) }),
    ...Object.fromEntries(charts.map((chart) => [fileName(chart.title), csvOf(chartRows(chart))])),
    ...(mapRows && { 'map.csv': csvOf(mapRows) }),
  };
}
