// Where a report's own sections run.
import { cellFinder, coreMesh } from '#engine/geometry/cell-model';
import { edgesOf } from '#engine/geometry/mesh';
import { frameOf, type PlanPoint } from '#engine/geometry/mesh-frame';
import { rangeOf, spanOf } from '#engine/geometry/points';
import { listText } from '#main/figures/number-text';
import { lineThrough } from '#main/figures/section-line';
import type { MainBody, ReportContext } from '../context';
import { CORRIDOR } from '../figures/section';

export interface NamedLine {
  readonly name: string;
  readonly vertices: readonly PlanPoint[];
}

const MAX_HOLE_SECTIONS = 4;

/** Across the mesh's core, or as far as a place outside it: through that place, along a direction in the mesh's frame. */
function across({ run }: ReportContext, [east, north]: readonly number[], direction: readonly number[]): PlanPoint[] {
  const core = coreMesh(run.model.mesh);
  const [edges, { toMap, toMesh }] = [edgesOf(core), frameOf(core)];
  const place = toMesh(east, north);
  const spans = [edges.east, edges.north].flatMap((own, axis) =>
    Math.abs(direction[axis]) < 1e-9
      ? []
      : [rangeOf([own[0], own.at(-1)!, place[axis]].map((edge) => (edge - place[axis]) / direction[axis]))],
  );
  const ends = [Math.max(...spans.map(([from]) => from)), Math.min(...spans.map(([, to]) => to))];
  return ends.map((along) => toMap(place[0] + along * direction[0], place[1] + along * direction[1]));
}

const AXES = [
  [1, 0],
  [0, 1],
];

/** Along each of the mesh's axes. */
export function linesThroughMainBody(context: ReportContext): NamedLine[] {
  const [main] = context.mainBodies;
  const place = main?.innerCentre ?? context.box.map(([low, high]) => (low + high) / 2);
  const name = main ? `through ${main.name}` : 'through the middle of the mesh';
  return AXES.map((axis) => ({ name, vertices: across(context, place, axis) }));
}

/** Two through the main body, one along each other body that the summary names, and those that planned holes need. */
export function linesOfReport(context: ReportContext, bodies: readonly MainBody[]): NamedLine[] {
  const { toMesh } = frameOf(context.run.model.mesh);
  const cellAt = cellFinder(context.run.model.mesh);
  const cuts = linesThroughMainBody(context).map((line) => ({ ...line, through: bodies.slice(0, 1) }));
  for (const body of bodies.slice(1)) {
    const corners = body.footprint.map((corner) => toMesh(...corner));
    const [width, length] = [0, 1].map((axis) => spanOf(corners.map((corner) => corner[axis])));
    const near = cuts.find(({ vertices }) => {
      const line = lineThrough(vertices);
      const { distance, offset } = line.nearest(body.innerCentre[0], body.innerCentre[1]);
      const cell = cellAt(...line.pointAt(distance), body.innerCentre[2]);
      return offset < Math.min(width, length) / 4 && body.cells.includes(cell);
    });
    if (near) near.through.push(body);
    else
      cuts.push({
        name: '',
        vertices: across(context, body.innerCentre, AXES[width >= length ? 0 : 1]),
        through: [body],
      });
  }
  const lines = cuts.map(({ name, vertices, through }) => ({
    name: through.length > 0 ? `through ${listText(through.map((body) => body.name))}` : name,
    vertices,
  }));

  for (const { name, points } of context.traces.filter(({ isPlanned }) => isPlanned)) {
    const isShown = lines
      .map(({ vertices }) => lineThrough(vertices))
      .some((line) => points.every(([east, north]) => line.nearest(east, north).offset < CORRIDOR * line.length));
    if (isShown || lines.length >= cuts.length + MAX_HOLE_SECTIONS) continue;
    const [collar, end] = points.map(([east, north]) => toMesh(east, north));
    const heading = [end[0] - collar[0], end[1] - collar[1]];
    // West to east, as the others run. A vertical hole has no plane of its own.
    const direction = Math.hypot(...heading) < 1e-3 ? AXES[0] : heading.map((part) => (heading[0] < 0 ? -part : part));
    const middle = [0, 1].map((axis) => (points[0][axis] + points[1][axis]) / 2);
    const vertices = across(context, middle, direction);
    if (lineThrough(vertices).length > 0) lines.push({ name: `along the planned hole ${name}`, vertices });
  }
  return lines;
}
