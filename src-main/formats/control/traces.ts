// Outcrop and fault traces from a table of points.
import { groupsBy } from '#engine/base/partition';
import { counted } from '#engine/base/wording';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { MapShape } from '#main/contract/layers';
import type { TextTable } from '../holes/text-table';
import { errorAt } from '../source';
import { wordsOf } from '../text/words';
import { bestColumn, dataRows, numberIn, planColumns } from './columns';

export const isClosed = (points: readonly PlanPoint[]) =>
  points.length > 3 && String(points[0]) === String(points.at(-1));

/**
 * Rows that share a name are one shape. A fault is a line. Outcrop is a polygon if it closes on its first point or is
 * named in a column that says so, and is otherwise points. Positions are as the file has them.
 */
export function readTraces(table: TextTable, role: 'outcrop' | 'faults', warnings: string[]): MapShape[] {
  const { x, y } = planColumns(table);
  const rows = dataRows(table);
  const points = rows.map((row): PlanPoint => {
    const point = [numberIn(table, row, x), numberIn(table, row, y)] as const;
    if (Number.isNaN(point[0] + point[1])) throw errorAt(table.name, row.number, 'its position is missing.');
    return point;
  });
  const repeats = (index: number) => new Set(rows.map(({ cells }) => cells[index])).size < rows.length;
  const key = bestColumn(table, [x, y], (title, index) => {
    const words = wordsOf(title);
    if (/^(poly(gon)?|ring|fault|trace|line)( ?(id|name|no|number))?$/.test(words)) return 0;
    return /^((outcrop|shape|part|feature) ?)?(f?id|name|no|number)?$/.test(words) && repeats(index) && 1;
  });
  const groups = groupsBy(rows.length, (i) => rows[i].cells[key ?? -1] ?? '').map((group) =>
    group.map((i) => points[i]),
  );
  const isNamedPolygon = /poly|ring/i.test(table.titles[key ?? -1] ?? '');
  const shapes = groups.map((part): MapShape => {
    const isArea = isClosed(part) || (isNamedPolygon && part.length > 2);
    return { type: role === 'faults' ? 'line' : isArea ? 'area' : 'point', parts: [part], fields: {} };
  });
  const loose = shapes.flatMap(({ type, parts }) => (type === 'point' && parts[0].length > 2 ? parts[0] : []));
  if (loose.length > 0)
    warnings.push(
      `${table.name}: took ${counted(loose.length, 'row')} as separate points of outcrop. For polygons, repeat each one’s first corner at its end, or name them in a column polygon.`,
    );
  return shapes;
}
