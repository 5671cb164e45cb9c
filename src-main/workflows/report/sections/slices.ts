import { greatest, sum } from 'd3-array';
import { depthFinder, groundOf } from '#engine/appraisal/bodies';
import { medianOf } from '#engine/base/statistics';
import { columnFinder } from '#engine/geometry/cell-model';
import { cellAt, centresOf, edgesOf } from '#engine/geometry/mesh';
import { placeIn, roughText } from '#main/figures/body-text';
import { figure, type Block } from '../blocks';
import type { MainBody, ReportContext } from '../context';
import { drawMaps, type MapPanel } from '../figures/maps';
import type { DrawnModel } from '../figures/model-cut';
import { cutOffPhrase, capitalized, givesDepths } from '../wording';

const SLICES = 6;

export const greyingText = ({ model }: ReportContext) =>
  model.clarity ? ' Cells that the data do not constrain are greyed.' : '';

export const outlinesText = ({ run, mainBodies }: ReportContext) =>
  mainBodies.length > 0 ? ` Black lines enclose rock ${cutOffPhrase(run)}.` : '';

/** What is drawn over the colours. */
export function overlayText(context: ReportContext): string {
  const { other, model } = context;
  return [
    outlinesText(context),
    other ? ` Gold lines enclose ${other.legend.title.toLowerCase()} ${cutOffPhrase(other)}.` : '',
    model.magnetization
      ? ' Arrows show the magnetization direction; a circled cross points into the page, and a circled dot out of it.'
      : '',
    greyingText(context),
  ].join('');
}

/** `where` says how they are placed. */
export function holesText({ traces }: ReportContext, where: string): string {
  const kinds = new Set(traces.map(({ isPlanned }) => (isPlanned ? 'planned holes (magenta)' : 'drill holes (black)')));
  return kinds.size > 0 ? ` ${capitalized([...kinds].join(' and '))} are drawn ${where}.` : '';
}

export const slicePanel = (model: DrawnModel, elevation: number, title: string): MapPanel => ({
  title,
  slice: { model, elevation },
});

/** Two to a figure, so that they can run over the end of a page. */
export const pairedMaps = ({ closeUp: box, colouring }: ReportContext, panels: readonly MapPanel[]) =>
  panels.flatMap((_, at) =>
    at % 2 ? [] : drawMaps({ box, panels: panels.slice(at, at + 2), ...colouring, maxHeight: 300 }),
  );

/** From the top down: each named body's own layer, and then others spread over the main body or around it. */
function layersOf({ run: { model }, mainBodies }: ReportContext): number[] {
  const edges = edgesOf(model.mesh).elevation;
  const { top, base } = mainBodies[0] ?? { top: edges[0], base: edges.at(-1)! };
  const ground = medianOf(groundOf(model).filter(Number.isFinite));
  const layers = new Set(mainBodies.map(({ innerCentre }) => cellAt(edges, innerCentre[2])));
  const all = Array.from(model.mesh.dz.keys());
  const { elevation } = centresOf(model.mesh);
  const apart = (layer: number) =>
    Math.min(...Array.from(layers, (taken) => Math.abs(elevation[taken] - elevation[layer])));
  // A body's first and last layers show little of it, and a slice through the hilltops is mostly air.
  const within = all.filter((layer) => edges[layer] > base && edges[layer + 1] < top);
  const inner = within.length > SLICES + 1 ? within.slice(1, -1).filter((layer) => elevation[layer] < ground) : within;
  while (layers.size < SLICES && inner.some(apart)) layers.add(greatest(inner, apart)!);
  const beside = all.findLast((layer) => !layers.has(layer) && (layers.has(layer - 1) || layers.has(layer + 1)));
  if (layers.size % 2 === 1 && beside !== undefined) layers.add(beside);
  return [...layers].sort((a, b) => a - b);
}

/** Its elevation, and its depth at the body that it was cut for, or else at the first that it cuts. */
function titleOf({ run, mainBodies }: ReportContext, layer: number): string {
  const { mesh } = run.model;
  const elevation = centresOf(mesh).elevation[layer];
  const title = `Elevation ${placeIn(mesh, [0, 0, elevation])[2]} m`;
  const body: MainBody | undefined =
    mainBodies.find(({ innerCentre }) => innerCentre[2] === elevation) ??
    mainBodies.find(({ top, base }) => elevation < top && elevation > base) ??
    mainBodies[0];
  if (!body || !givesDepths(run)) return title;
  const depth = depthFinder(run.model)(columnFinder(mesh)(body.innerCentre[0], body.innerCentre[1]), elevation);
  return `${title}\n${depth > 0 ? `${roughText(depth)} m deep` : 'Above the ground'} at ${body.name}`;
}

export function slicesSection(context: ReportContext): Block[] {
  const { model, traces, box, closeUp } = context;
  const panels = layersOf(context).map((layer) => ({
    ...slicePanel(model, centresOf(model.mesh).elevation[layer], titleOf(context, layer)),
    traces,
  }));
  const part = closeUp.some(([low, high], axis) => high - low < 0.99 * (box[axis][1] - box[axis][0]));
  const caption = `Horizontal slices through the model${part ? ', enlarged around the main bodies' : ''}. Areas above ground are blank.${overlayText(context)}${holesText(context, 'in plan')}`;
  return pairedMaps(context, panels).map((maps, at) =>
    figure(maps, at === 0 ? caption : 'Deeper slices, on the same colour scale.'),
  );
}

/** For a single slice: through the main body, or else halfway down the mesh. */
export const mainElevation = ({ model: { mesh }, mainBodies: [main] }: ReportContext) =>
  main?.innerCentre[2] ?? mesh.origin[2] - sum(mesh.dz) / 2;
