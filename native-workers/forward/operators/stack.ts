import type { Domain } from '#engine/geometry/domain';
import type { Points } from '#engine/geometry/points';
import { within, type Operator, type Span } from '#engine/numerics/linalg/operator';
import type { FieldKernel } from '../fields/field-kernel';
import type { Layout } from './sensitivity';

/** The rows of one component. It has a kernel for each value that a cell holds: one, or the three of a vector. */
export interface Block extends Span {
  readonly kernels: readonly FieldKernel[];
}

/** Several components over one set of cells. */
export interface Stack {
  readonly stations: Points;
  readonly domain: Domain;
  readonly blocks: readonly Block[];
}

export const pointsWithin = ({ x, y, z }: Points, span: Span): Points => ({
  x: within(x, span),
  y: within(y, span),
  z: within(z, span),
});

/** One for each kernel of each block, in order. */
export function layoutsOf({ stations, domain, blocks }: Stack): Layout[] {
  return blocks.flatMap((block) =>
    block.kernels.map((kernel) => ({ kernel, domain, stations: pointsWithin(stations, block) })),
  );
}

/** The block matrix of the operators of `layoutsOf`. A vector model lists one value of every cell, then the next. */
export function stacked({ stations, domain: { count }, blocks }: Stack, parts: readonly Operator[]): Operator {
  if (parts.length === 1) return parts[0];
  const values = blocks[0].kernels.length;
  const [field, cells] = [new Float64Array(stations.x.length), new Float32Array(count)];
  const places = parts.map((part, i) => ({
    part,
    rows: blocks[Math.floor(i / values)],
    columns: { start: (i % values) * count, end: ((i % values) + 1) * count },
  }));
  return {
    rows: field.length,
    columns: values * count,
    apply(x, out) {
      out.fill(0);
      for (const { part, rows, columns } of places) {
        part.apply(within(x, columns), within(field, rows));
        for (let i = rows.start; i < rows.end; i++) out[i] += field[i];
      }
    },
    applyTranspose(y, out) {
      out.fill(0);
      for (const { part, rows, columns } of places) {
        part.applyTranspose(within(y, rows), cells);
        for (let cell = 0; cell < count; cell++) out[columns.start + cell] += cells[cell];
      }
    },
  };
}
