// Polygons along a line, from the bodies of a 3-D model or from a basement surface.
import { contours } from 'd3-contour';
import { polygonArea } from 'd3-polygon';
import { InputError } from '#engine/base/input-error';
import { listed } from '#engine/base/wording';
import { indicesOf, type CellModel } from '#engine/geometry/cell-model';
import { centresOf, edgesOf, type Mesh } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { pointsFrom, rangeOf } from '#engine/geometry/points';
import { simplified } from '#engine/geometry/simplify';
import { alongLine, type ProfileLine, type Vertex } from '#engine/profile/model';
import { polygonFault } from '#engine/profile/validity';
import { MAX_PROFILE_BODIES, type DrawnBody } from '#main/contract/profile';
import type { PropertyName } from '#main/contract/quantities';
import { gridValueAt } from '#main/figures/map-grid';
import { windowOn } from '#main/figures/mesh-window';
import { probeOf } from '#main/figures/model-probe';
import type { Cover } from '#main/workflows/basement/files';
import { bodiesOf } from '#main/workflows/export/bodies';
import { eachInverted, type OpenRun } from '#main/workflows/export/finished-run';
import { rankedBodies } from '#main/workflows/export/ranked-bodies';
import { lengthOf, placeOn } from './line';

/** Of each property, the most bodies of a 3-D model that are traced. */
const MAX_TRACED = 12;
const [COLUMNS, ROWS] = [400, 300];

export interface Traced {
  readonly bodies: readonly DrawnBody[];
  readonly notes: readonly string[];
}

export interface CellBody {
  readonly name: string;
  readonly cells: Int32Array;
  /** Weaker cells around it, whose mass is its own. */
  readonly fringe?: Int32Array;
}

const toDecimetres = (metres: number) => Math.round(10 * metres) / 10;
const tidy = (value: number) => Number(value.toPrecision(3));
const contrastOf = (property: PropertyName, value: number) => ({
  density: 0,
  susceptibility: 0,
  [property]: tidy(value),
});
const numberedName = (name: string, part: number, count: number) => (count > 1 ? `${name}, part ${part + 1}` : name);

function volumeOf(mesh: Mesh, cell: number): number {
  const [i, j, k] = indicesOf(mesh, cell);
  return mesh.dx[i] * mesh.dy[j] * mesh.dz[k];
}

/** The lengths to the left and right that give a section of this area the cells' volume, as far as they reach. */
function strikeOf(line: ProfileLine, mesh: Mesh, cells: Int32Array, area: number) {
  const [{ east, north }, { toMap }] = [centresOf(mesh), frameOf(mesh)];
  const centres = Array.from(cells, (cell) => indicesOf(mesh, cell)).map(([i, j]) => [...toMap(east[i], north[j]), 0]);
  const { offsets } = alongLine(line, pointsFrom(centres));
  const volume = cells.reduce((sum, cell) => sum + volumeOf(mesh, cell), 0);
  const middle = offsets.reduce((sum, offset, i) => sum + (offset * volumeOf(mesh, cells[i])) / volume, 0);
  const [[least, most], width] = [rangeOf(offsets), Math.min(...mesh.dx, ...mesh.dy)];
  const length = Math.min(volume / area, most - least + width);
  const left = Math.min(length, Math.max(0, length / 2 - middle));
  return { volume, strike: [toDecimetres(left), toDecimetres(length - left)] as const };
}

export function traceCells(line: ProfileLine, model: CellModel, property: PropertyName, all: readonly CellBody[]) {
  const { mesh, values } = model;
  const [bottom, top] = rangeOf(edgesOf(mesh).elevation);
  const [width, height] = [lengthOf(line) / COLUMNS, (top - bottom) / ROWS];
  const { cellAt } = probeOf(windowOn(mesh, true), values);
  const cut = new Int32Array(COLUMNS * ROWS).map((_, at) =>
    cellAt(...placeOn(line, ((at % COLUMNS) + 0.5) * width), top - (Math.floor(at / COLUMNS) + 0.5) * height),
  );
  const isCut = new Set(cut);
  const crossed = all.filter(({ cells }) => cells.some((cell) => isCut.has(cell))).slice(0, MAX_TRACED);
  return crossed.flatMap(({ name, cells, fringe = [] }): DrawnBody[] => {
    const own = new Set(cells);
    const inside = Array.from(cut, (cell) => Number(own.has(cell)));
    const rings = contours()
      .size([COLUMNS, ROWS])
      .contour(inside, 0.5)
      .coordinates.map(([outer]) =>
        outer.map(([u, v]): Vertex => [u * width, top - v * height].map(toDecimetres) as never),
      );
    const area = rings.reduce((sum, ring) => sum + Math.abs(polygonArea(ring as [number, number][])), 0);
    const { volume, strike } = strikeOf(line, mesh, cells, area);
    const mass = [...cells, ...fringe].reduce((sum, cell) => sum + values[cell] * volumeOf(mesh, cell), 0);
    const [i, j, k] = indicesOf(mesh, cells[0]);
    // The staircase of the cells is smoothed as far as it can be while the polygon keeps its area.
    const tolerances = [0.7, 0.4, 0.2, 0.02].map((share) => share * Math.min(mesh.dx[i], mesh.dy[j], mesh.dz[k]));
    return rings.flatMap((ring, part) => {
      const whole = polygonArea(ring as [number, number][]);
      const body = { name: numberedName(name, part, rings.length), ...contrastOf(property, mass / volume), strike };
      return (
        tolerances
          .map((tolerance) => ({
            ...body,
            vertices: simplified(ring, tolerance)
              .map((at) => ring[at])
              .slice(1),
          }))
          .filter(({ vertices }) => Math.abs(polygonArea(vertices as [number, number][]) / whole - 1) < 0.1)
          .find((one) => !polygonFault([one])) ?? []
      );
    });
  });
}

export const CELLS_NOTE =
  'Each polygon has the whole excess mass of its body, so its contrast is greater than the mean of the cells within it.';

/** The fill and each known layer, wherever they have thickness. They share their vertices. */
export function traceCover(line: ProfileLine, cover: Cover): Traced {
  const { shape, property, elevation, depth, layers, contrastSteps } = cover;
  const count = Math.min(2000, Math.ceil((2 * lengthOf(line)) / shape.spacing[0]));
  const grids = [elevation.map((z, node) => z + depth[node]), ...layers.map(({ base }) => base), elevation];
  const columns = Array.from({ length: count + 1 }, (_, i) => (i * lengthOf(line)) / count)
    .map((distance) => {
      let lowest = Infinity;
      const levelIn = (values: Float64Array) => gridValueAt({ ...shape, values }, ...placeOn(line, distance));
      const levels = grids.map((values) => (lowest = Math.min(lowest, toDecimetres(levelIn(values)))));
      return { distance: toDecimetres(distance), levels };
    })
    .filter(({ levels }) => levels.every(Number.isFinite));
  if (columns.length < 2) return { bodies: [], notes: [] };
  const [, thickest] = rangeOf(columns.map(({ levels }) => levels[0] - levels.at(-1)!));
  const tolerance = thickest / 100;
  // What is thinner than the tolerance pinches out.
  for (const { levels } of columns)
    levels.forEach((z, at) => at > 0 && levels[at - 1] - z < tolerance && (levels[at] = levels[at - 1]));
  const surfaceAt = (at: number) => columns.map(({ distance, levels }): Vertex => [distance, levels[at]]);
  const kept = new Set(grids.flatMap((_, at) => simplified(surfaceAt(at), tolerance)));
  const nodes = columns.filter((_, i) => kept.has(i));

  // The mean over the section, which keeps its mass.
  const fills = columns.map(({ levels }) => [levels[0] - levels.at(-2)!, levels[0] - levels.at(-1)!]);
  const shares = contrastSteps.map(([top], i) => {
    const [from, to] = [i === 0 ? 0 : top, contrastSteps[i + 1]?.[0] ?? Infinity];
    return fills.reduce((sum, [upper, lower]) => sum + Math.max(0, Math.min(lower, to) - Math.max(upper, from)), 0);
  });
  const whole = shares.reduce((sum, share) => sum + share);
  const contrast = contrastSteps.reduce((sum, [, value], i) => sum + (value * shares[i]) / whole, 0);

  const bodies = [...layers, { name: 'Fill', contrast }].flatMap((unit, at) => {
    const isThick = (i: number) => nodes[i]?.levels[at] > nodes[i]?.levels[at + 1];
    const starts = Array.from(nodes.keys()).filter((i) => isThick(i) && !isThick(i - 1));
    return starts.map((start, part): DrawnBody => {
      let end = start;
      while (isThick(end)) end++;
      const edge = (from: number, to: number, level: number) =>
        nodes.slice(from, to).map(({ distance, levels }): Vertex => [distance, levels[level]]);
      const roof = edge(Math.max(0, start - 1), end + 1, at);
      return {
        name: numberedName(unit.name, part, starts.length),
        vertices: [...roof, ...edge(start, end, at + 1).reverse()],
        ...contrastOf(property, unit.contrast),
        ...((start === 0 || end === nodes.length) && { isLayer: true }),
        ...(at === 0 && { pinned: Array.from(roof.keys()) }),
      };
    });
  });
  const notes = [
    'The traced bodies have no end along strike. Give them lengths if the basin is short.',
    ...(contrastSteps.length > 1 ? ['The contrast changes with depth, and the fill has its mean along the line.'] : []),
  ];
  return { bodies, notes };
}

export function traceRun(line: ProfileLine, run: OpenRun, cutOff?: number): Traced {
  if (run.basement) {
    const { findings, grids, layers } = run.basement;
    return traceCover(line, { ...findings, ...grids, layers });
  }
  const bodies = eachInverted(run).flatMap((one, place) => {
    const own = place === 0 ? cutOff : undefined;
    const [ranked, named] = [rankedBodies(one, own), bodiesOf(one, own).largest(5 * MAX_TRACED)];
    const all = named.map(({ name }, i) => ({ ...ranked[i], name }));
    return traceCells(line, one.model, one.property, all);
  });
  return { bodies, notes: [CELLS_NOTE] };
}

/** The drawn bodies, and then those traced ones that overlap none before them. */
export function withTraced(drawn: readonly DrawnBody[], traced: Traced, source: string): Traced {
  if (traced.bodies.length === 0) throw new InputError(`The line crosses no body of ${source}.`);
  const bodies = [...drawn];
  const omitted: string[] = [];
  for (const body of traced.bodies) {
    const isClear = [[], ...bodies.map((other) => [other])].every((others) => !polygonFault([...others, body]));
    if (isClear && bodies.length < MAX_PROFILE_BODIES) bodies.push(body);
    else omitted.push(body.name);
  }
  const notes = omitted.length > 0 ? [`Left out, since each would overlap another body: ${listed(omitted)}.`] : [];
  return { bodies, notes: [...traced.notes, ...notes] };
}
