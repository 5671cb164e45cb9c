// Vertical sections through the model, and where they run.
import { cellFinder, coreMesh } from '#engine/geometry/cell-model';
import { edgesOf } from '#engine/geometry/mesh';
import { frameOf, type PlanPoint } from '#engine/geometry/mesh-frame';
import { rangeOf, spanOf } from '#engine/geometry/points';
import { haloLines } from '#main/figures/display-list';
import { gridValueAt } from '#main/figures/map-grid';
import { listText, numberText } from '#main/figures/number-text';
import { lineThrough } from '#main/figures/section-line';
import type { FinishedSurvey } from '#main/workflows/export/finished-run';
import { figure, paragraph, subheading, type Block } from '../blocks';
import { lowestElevation, type MainBody, type ReportContext } from '../context';
import { CORRIDOR, drawSection, type SectionFigure } from '../figures/section';
import { modelPlaceText, unitOf } from '../wording';
import { dataMap, gridOf, primarySurvey, measureText, splitByPlacement, withoutRegional } from './data-maps';
import { overlayText, holesText } from './slices';

function profileOf(survey: FinishedSurvey) {
  const { surface } = splitByPlacement(survey);
  const [observed, predicted] = [surface.observed, surface.predicted].map((values) => gridOf(surface, values));
  if (!observed || !predicted) return undefined;
  const at = (place: PlanPoint) => [gridValueAt(observed, ...place), gridValueAt(predicted, ...place)] as const;
  return { unit: unitOf(survey), at };
}

export function sectionFigure(section: SectionFigure, caption: string): Block {
  const { image, exaggeration } = drawSection(section);
  const scale =
    exaggeration === 1 ? 'No vertical exaggeration' : `Vertical exaggeration ×${numberText(exaggeration, 2)}`;
  return figure(image, `${caption} ${scale}.`);
}

interface NamedLine {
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
function linesOfReport(context: ReportContext, bodies: readonly MainBody[]): NamedLine[] {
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

/** A joint run's properties are cut along the same lines, so that they can be compared. */
export function sectionsSection(first: ReportContext, contexts: readonly ReportContext[]): Block[] {
  const context = contexts.find(({ mainBodies }) => mainBodies.length > 0) ?? first;
  const { run } = context;
  const saved = context.lines
    .filter(({ vertices }) => new Set(vertices.map(String)).size > 1)
    .map(({ name, vertices }) => ({ name: `“${name}”`, vertices }));
  const bodies = contexts.flatMap(({ mainBodies }) => mainBodies);
  const lines = [...linesOfReport(context, bodies), ...saved].map((chosen, index) => {
    const letter = String.fromCharCode(65 + (index % 26)).repeat(1 + Math.floor(index / 26));
    return { ...chosen, ends: [letter, `${letter}′`] as const };
  });
  const mapped = withoutRegional(run, primarySurvey(run));
  const map = dataMap(mapped, 320, {
    marks: ({ toPixel }) => haloLines(lines.map(({ vertices }) => vertices.map((vertex) => toPixel(...vertex)))),
    names: ({ toPixel }) =>
      lines.flatMap(({ vertices, ends }) =>
        [vertices[0], vertices.at(-1)!].map((vertex, end) => ({ name: ends[end], at: toPixel(...vertex) })),
      ),
    traces: context.traces,
  });
  const holes = holesText(context, `where they lie within ${100 * CORRIDOR}% of the section’s length from its plane`);
  const floor = Math.min(...contexts.map(lowestElevation));
  const cutsOf = (one: ReportContext): Block[] => {
    const survey = withoutRegional(one.run, primarySurvey(one.run));
    const data = profileOf(survey);
    const profile = data
      ? ` The profile above each shows the observed and predicted ${measureText(run, survey)}, sampled from the grids.`
      : '';
    return [
      ...(contexts.length > 1 ? [subheading(one.run.legend.title)] : []),
      paragraph(`The figures below are vertical sections through the model.${profile}${overlayText(one)}${holes}`),
      ...lines.map(({ name, vertices, ends }) => {
        const { model, colouring, traces } = one;
        const [from, to] = [vertices[0], vertices.at(-1)!].map((end) => modelPlaceText(run, end));
        const caption = `Section ${ends.join('–')}, ${name}, from ${from} to ${to}.`;
        return sectionFigure({ model, vertices, ends, ...colouring, data, traces, floor }, caption);
      }),
    ];
  };
  return [
    figure(map, `Location of the sections, over the observed ${measureText(run, mapped)}.`),
    ...contexts.flatMap(cutsOf),
  ];
}
