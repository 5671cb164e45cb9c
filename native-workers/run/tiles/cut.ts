// Smaller problems made from a large one: a window of its columns, or all of it in wider columns.
import { domainOf, forEachCell, rockIndex, type Domain } from '#engine/geometry/domain';
import { cellAt, centresOf, coreOf, edgesOf, total, type IndexRange } from '#engine/geometry/mesh';
import { frameOf, intoFrame } from '#engine/geometry/mesh-frame';
import { picked, pickPoints } from '#engine/geometry/points';
import type { Span } from '#engine/numerics/linalg/operator';
import { clearStations } from '#engine/problem/clear-stations';
import type { Problem } from '#engine/problem/problem';
import type { Tile } from './layout';

/** For each new column along an axis, the old ones that it stands for. */
export type Grouping = Readonly<Record<'east' | 'north', readonly IndexRange[]>>;

const singletons = ([start, end]: IndexRange) =>
  Array.from({ length: end - start }, (_, i): IndexRange => [start + i, start + i + 1]);
const middleIndex = ([start, end]: IndexRange) => (start + end - 1) >> 1;

export const windowOf = (east: IndexRange, north: IndexRange): Grouping => ({
  east: singletons(east),
  north: singletons(north),
});

/** Padding is wide already, and stays as it is. */
export function coarseGrouping({ mesh }: Domain, coarsening: number): Grouping {
  const along = (widths: readonly number[]) => {
    const [first, last] = coreOf(widths);
    const count = Math.ceil((last - first) / coarsening);
    const cutAt = (i: number) => first + Math.round((i * (last - first)) / count);
    const core = Array.from({ length: count }, (_, i): IndexRange => [cutAt(i), cutAt(i + 1)]);
    return [...singletons([0, first]), ...core, ...singletons([last, widths.length])];
  };
  return { east: along(mesh.dx), north: along(mesh.dy) };
}

/** A new column has the ground of the middle one of its group. `sources` gives each new rock cell's old one there. */
export function regrouped(whole: Domain, { east, north }: Grouping): { domain: Domain; sources: Int32Array } {
  const edges = edgesOf(whole.mesh);
  const mesh = {
    ...whole.mesh,
    origin: [
      ...frameOf(whole.mesh).toMap(edges.east[east[0][0]], edges.north[north[0][0]]),
      whole.mesh.origin[2],
    ] as const,
    dx: east.map((group) => total(whole.mesh.dx.slice(...group))),
    dy: north.map((group) => total(whole.mesh.dy.slice(...group))),
  };
  const [is, js] = [east.map(middleIndex), north.map(middleIndex)];
  const topLayers = Int32Array.from(js.flatMap((j) => is.map((i) => whole.topLayers[j * whole.mesh.dx.length + i])));
  const domain = domainOf(mesh, topLayers);
  const sources = new Int32Array(domain.count);
  forEachCell(domain, (cell, i, j, k) => (sources[cell] = rockIndex(whole, is[i], js[j], k)));
  return { domain, sources };
}

/** `rows` are the readings to keep, in rising order. */
export function cutProblem(whole: Problem, grouping: Grouping, rows: readonly number[]): Problem {
  const { domain, sources } = regrouped(whole.domain, grouping);
  const keptBefore = (row: number) => rows.findLastIndex((kept) => kept < row) + 1;
  const spans = <T extends Span>(all: readonly T[]) =>
    all
      .map((span) => ({ ...span, start: keptBefore(span.start), end: keptBefore(span.end) }))
      .filter(({ start, end }) => end > start);
  const cells = (values?: Float64Array) => values && picked(values, sources);
  const mapStations = pickPoints(whole.mapStations, rows);
  const places = new Map(rows.map((row, place) => [row, place]));
  return {
    ...whole,
    domain,
    mapStations,
    stations: { ...intoFrame(domain.mesh, mapStations), z: picked(whole.stations.z, rows) },
    observed: picked(whole.observed, rows),
    deviations: picked(whole.deviations, rows),
    channels: spans(whole.channels),
    groups: spans(whole.groups).map(({ files, ...group }) => group),
    regional: whole.regional
      .map(({ kind, rows: own, estimate }) => ({
        kind,
        rows: own.flatMap((row) => places.get(row) ?? []),
        estimate: estimate?.filter((_, i) => places.has(own[i])),
      }))
      .filter((part) => part.rows.length > 0),
    ground: undefined,
    blocks: spans(whole.blocks),
    known: cells(whole.known),
    reference: cells(whole.reference),
    weights: cells(whole.weights),
    cellBounds: whole.cellBounds && { lower: cells(whole.cellBounds.lower)!, upper: cells(whole.cellBounds.upper)! },
    notes: [],
    warnings: [],
  };
}

export function rowsWithin({ stations: { x, y } }: Problem, { east, north }: Tile): number[] {
  const rows: number[] = [];
  for (let i = 0; i < x.length; i++)
    if (x[i] >= east.reach[0] && x[i] <= east.reach[1] && y[i] >= north.reach[0] && y[i] <= north.reach[1])
      rows.push(i);
  return rows;
}

/**
 * A coarse cell takes the mean of its fine cells' constraints and the least of their weights, since a hole samples
 * little of it.
 */
function pooledConstraints(whole: Problem, { east, north }: Grouping, domain: Domain) {
  const pooled = (values: Float64Array | undefined, combine: (members: number[]) => number) => {
    const result = values && new Float64Array(domain.count);
    if (!result) return undefined;
    forEachCell(domain, (cell, i, j, k) => {
      const members: number[] = [];
      for (let row = north[j][0]; row < north[j][1]; row++) {
        for (let column = east[i][0]; column < east[i][1]; column++) {
          const source = rockIndex(whole.domain, column, row, k);
          if (source >= 0) members.push(values[source]);
        }
      }
      result[cell] = combine(members);
    });
    return result;
  };
  const mean = (members: number[]) => total(members) / members.length;
  const { known, reference, weights, cellBounds } = whole;
  return {
    known: pooled(known, mean),
    reference: pooled(reference, mean),
    weights: pooled(weights, (members) => Math.min(...members)),
    cellBounds: cellBounds && { lower: pooled(cellBounds.lower, mean)!, upper: pooled(cellBounds.upper, mean)! },
  };
}

/** Wide cells cannot fit the detail between close stations, so each survey keeps the one nearest to each cell's middle. */
export function coarseProblem(whole: Problem, grouping: Grouping): { problem: Problem; rows: number[] } {
  const { mesh } = regrouped(whole.domain, grouping).domain;
  const [edges, centres, { x, y, z }] = [edgesOf(mesh), centresOf(mesh), whole.stations];
  const rows = whole.channels.flatMap(({ start, end, placement }) => {
    const nearest = new Map<number, { row: number; distance: number }>();
    for (let row = start; row < end; row++) {
      const [i, j] = [cellAt(edges.east, x[row]), cellAt(edges.north, y[row])];
      const k = placement === 'borehole' ? cellAt(edges.elevation, z[row]) : 0;
      const cell = (j * mesh.dx.length + i) * mesh.dz.length + k;
      const distance = Math.hypot(x[row] - centres.east[i], y[row] - centres.north[j]);
      if (distance < (nearest.get(cell)?.distance ?? Infinity)) nearest.set(cell, { row, distance });
    }
    return Array.from(nearest.values(), ({ row }) => row).sort((a, b) => a - b);
  });
  const cut = cutProblem(whole, grouping, rows);
  const problem = { ...cut, ...pooledConstraints(whole, grouping, cut.domain) };
  const inHole = new Float64Array(rows.length);
  for (const { start, end, placement } of problem.channels) inHole.fill(Number(placement === 'borehole'), start, end);
  return { problem: { ...problem, ...clearStations(problem, inHole, []) }, rows };
}
