import type { MapPoint } from '#engine/geometry/cell-model';
import { edgesOf } from '#engine/geometry/mesh';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { rangeOf, type Range } from '#engine/geometry/points';
import { onSection } from '#main/figures/arrows';
import {
  bottomAxis,
  COLOUR_BAR_ROOM,
  colourBar,
  leftAxis,
  legend,
  padded,
  plotIn,
  scaleBar,
  ticksOver,
} from '#main/figures/axes';
import { box, clip, lines, text, type Marks } from '#main/figures/display-list';
import { windowOn } from '#main/figures/mesh-window';
import { probeOf } from '#main/figures/model-probe';
import { lineThrough } from '#main/figures/section-line';
import { TEXT_WIDTH } from '../blocks';
import { keyBelow, labels, traceMarks, type Trace } from './annotations';
import { bodyNames, modelMarks, type Colouring, type DrawnModel } from './model-cut';
import { drawing, RASTER_SCALE } from './svg';

export interface SectionFigure extends Colouring {
  readonly model: DrawnModel;
  readonly vertices: readonly PlanPoint[];
  /** The names of its two ends. */
  readonly ends: readonly [string, string];
  /** The observed and predicted reading at a place, or NaN where there are no stations. */
  readonly data?: { readonly unit: string; readonly at: (place: PlanPoint) => readonly [number, number] };
  /** Only the parts near the section are drawn. */
  readonly traces: readonly Trace[];
  /** The lowest elevation to draw, if not the mesh's floor. */
  readonly floor?: number;
}

const [LEFT, PROFILE_HEIGHT, MAX_HEIGHT, MIN_HEIGHT] = [62, 60, 210, 110];
/** Holes are drawn within this fraction of the section's length from it. */
export const CORRIDOR = 0.03;
const OBSERVED = { lineWidth: 1.4 };
const PREDICTED = { stroke: '#d9730d', lineWidth: 1.4, dashes: [4, 3] };

/** With points no farther apart in plan than `step`, so that a straight hole shows where it passes near. */
const subdivided = (points: readonly MapPoint[], step: number) =>
  points.flatMap((to, at) => {
    const from = points[at - 1] ?? to;
    const count = Math.min(200, Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / step)) || 1;
    const between = (axis: number, part: number) => from[axis] + ((to[axis] - from[axis]) * (part + 1)) / count;
    return Array.from({ length: count }, (_, part): MapPoint => [between(0, part), between(1, part), between(2, part)]);
  });

/** A straight line east or north is marked in map coordinates, and any other by distance. */
function axisOf(vertices: readonly PlanPoint[], length: number): { across: Range; title: string } {
  const axis = [0, 1].find((axis) => vertices.length === 2 && vertices[0][1 - axis] === vertices[1][1 - axis]);
  if (axis === undefined) return { across: [0, length], title: 'Distance along the section (m)' };
  return { across: [vertices[0][axis], vertices[1][axis]], title: axis === 0 ? 'Easting (m)' : 'Northing (m)' };
}

export function drawSection({ model, vertices, ends, data, traces, floor, ...colouring }: SectionFigure) {
  const path = lineThrough(vertices);
  const distanceOf = ([east, north]: MapPoint) => {
    const { distance, offset } = path.nearest(east, north);
    return offset < CORRIDOR * path.length ? distance : NaN;
  };
  const edges = edgesOf(model.mesh).elevation;
  const up = [floor ?? edges.at(-1)!, edges[0]] as const;
  const aspect = (up[1] - up[0]) / path.length;
  const room = TEXT_WIDTH - LEFT - COLOUR_BAR_ROOM;
  const width = Math.min(room, Math.max(room / 2, MAX_HEIGHT / aspect));
  const trueHeight = width * aspect;
  const exaggeration = trueHeight > MAX_HEIGHT + 1 ? MAX_HEIGHT / trueHeight : Math.ceil(MIN_HEIGHT / trueHeight);
  const x = LEFT + (room - width) / 2;
  const rect = { x, y: data ? PROFILE_HEIGHT + 26 : 18, width, height: trueHeight * exaggeration };
  const { across, title } = axisOf(vertices, path.length);
  const plot = plotIn(rect, across, up);
  const { toPixel } = plotIn(rect, [0, path.length], up);

  const columns = Math.ceil(rect.width * RASTER_SCALE);
  const places = Array.from({ length: columns }, (_, column) => path.pointAt(((column + 0.5) * path.length) / columns));
  const { cellAt } = probeOf(windowOn(model.mesh, true), model.values);
  const cellOnPage = (u: number, v: number) => {
    const place = places[Math.floor(u * columns)];
    return place ? cellAt(place[0], place[1], up[1] - v * (up[1] - up[0])) : -1;
  };
  const onPage = (vector: readonly number[], pixel: number) =>
    onSection(path.legAt(((pixel - x) / width) * path.length))(vector);

  function profile(unit: string, readings: readonly (readonly [number, number])[]): Marks {
    const range = rangeOf(readings.flat());
    const above = plotIn(
      { x, y: 18, width, height: PROFILE_HEIGHT },
      [0, readings.length - 1],
      padded(range[0] <= range[1] ? range : [0, 0], 0.1),
    );
    return [
      [OBSERVED, PREDICTED].map((style, which) =>
        lines([readings.map((pair, at) => above.toPixel(at, pair[which]))], style),
      ),
      box(above.rect),
      leftAxis(above, unit, ticksOver(above.yRange, PROFILE_HEIGHT, 20)),
      legend([x + width / 2 - 85, 12], { Observed: OBSERVED, Predicted: PREDICTED }),
    ];
  }

  const holes = traceMarks(
    traces.map((trace) => ({ ...trace, points: subdivided(trace.points, (CORRIDOR * path.length) / 4) })),
    (point) => toPixel(distanceOf(point), point[2]),
  );
  const bends = path.legs.slice(1).map(({ start }) => up.map((z) => toPixel(start, z)));
  const marks = [
    clip(rect, [
      modelMarks(rect, model, colouring, cellOnPage, onPage),
      lines(bends, { stroke: 'frame', dashes: [2, 2] }),
      holes.marks,
      labels([...bodyNames(rect, model, cellOnPage), ...holes.names], rect),
    ]),
    box(rect),
    [
      bottomAxis(plot, title),
      leftAxis(plot, 'Elevation (m)'),
      scaleBar(plot),
      colouring.barTitle !== '' && colourBar(rect, colouring.scale, colouring.barTitle),
    ],
    [text([x, 12], ends[0], { size: 12 }), text([x + width, 12], ends[1], { align: 'end', size: 12 })],
    data && profile(data.unit, places.filter((_, at) => at % 4 === 0 || at === columns - 1).map(data.at)),
  ];
  const key = keyBelow(rect.y + rect.height + 32, colouring.key);
  return { image: drawing(key.bottom, [marks, key.marks]), exaggeration };
}
