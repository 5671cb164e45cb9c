import { groundOf } from '../../../native-workers/appraisal/bodies';
import { cellFinder } from '../../../native-workers/geometry/cell-model';
import { cellAt, centresOf, edgesOf } from '../../../native-workers/geometry/mesh';
import { medianOf } from '../../../native-workers/geometry/points';
import { beyondText, metresText } from '../../figures/body-text';
import { figure, type Block } from '../blocks';
import { isInBody, type DressedModel } from '../figures/dressed-model';
import { bodyLabels, drawMaps, type MapPanel } from '../figures/maps';
import { line } from '../figures/svg';
import type { Study } from '../study';
import { cutOffsText, OWN_CUT_OFFS, roughText } from '../wording';

const SLICES = 6;

export const fadingText = ({ model }: Study) => (model.clarity ? ' Grey veils what the data do not constrain.' : '');

export const outlinesText = ({ appraisals }: Study) =>
  appraisals.length > 0 ? ` Black lines enclose rock ${cutOffsText(appraisals)}.` : '';

/** What is drawn over the colours. */
export function dressingText(study: Study): string {
  const { other, model } = study;
  const levels = other?.cutOffs
    .map((cutOff) => (cutOff === undefined ? OWN_CUT_OFFS : beyondText(cutOff, other.run.legend.unit)))
    .join(' or ');
  return [
    outlinesText(study),
    levels ? ` Gold lines enclose ${other!.run.legend.title.toLowerCase()} ${levels}.` : '',
    model.magnetization ? ' Arrows show the magnetization; in a ring, a cross points away and a dot toward you.' : '',
    fadingText(study),
  ].join('');
}

export const slicePanel = (model: DressedModel, elevation: number, title: string): MapPanel => ({
  title,
  slice: { model, elevation },
});

/** Two to a figure, so that they can run over the end of a page. */
export const pairedMaps = ({ box, colouring }: Study, panels: readonly MapPanel[]) =>
  panels.flatMap((_, at) =>
    at % 2 ? [] : drawMaps({ box, panels: panels.slice(at, at + 2), ...colouring, maxHeight: 215 }),
  );

/** The middles of layers, spread evenly over the main bodies. A thin body gets the layers around it too. */
function levelsOf({ run: { model }, mainBodies }: Study): number[] {
  const [edges, centres] = [edgesOf(model.mesh).elevation, centresOf(model.mesh).elevation];
  const weighty = mainBodies.filter(({ explains }) => explains >= mainBodies[0].explains / 4);
  const top = weighty.length > 0 ? Math.max(...weighty.map((body) => body.top)) : edges[0];
  const base = weighty.length > 0 ? Math.min(...weighty.map((body) => body.base)) : edges.at(-1)!;
  const layers = new Set(
    Array.from({ length: SLICES }, (_, at) => cellAt(edges, top - ((at + 0.5) * (top - base)) / SLICES)),
  );
  while (layers.size % 2 === 1 && Math.max(...layers) + 1 < centres.length) layers.add(Math.max(...layers) + 1);
  return [...layers].map((layer) => centres[layer]);
}

export function slicesSection(study: Study): Block[] {
  const { run, mainBodies } = study;
  const cellAtPlace = cellFinder(run.model.mesh);
  const ground = medianOf(groundOf(run.model).filter(Number.isFinite));
  const panels = levelsOf(study).map((elevation): MapPanel => {
    const depth = ground > elevation ? `, about ${roughText(ground - elevation)} m deep` : '';
    const cut = mainBodies.filter(
      ({ top, base, anchor: [east, north] }) =>
        elevation < top && elevation > base && isInBody(study.model.bodies[cellAtPlace(east, north, elevation)]),
    );
    return {
      ...slicePanel(study.model, elevation, `Elevation ${metresText(elevation)} m${depth}`),
      marks: (plot) => [
        (run.result.holes ?? []).map(({ trace }) =>
          line(
            trace.map(([east, north]) => plot.toPixel(east, north)),
            { 'stroke-width': 1.4, 'stroke-linecap': 'round' },
          ),
        ),
        bodyLabels(plot, cut),
      ],
    };
  });
  const holes = run.result.holes?.length ? ' Drill holes are shown in plan.' : '';
  const caption = `Level slices through the model. Depths are below the median ground level, and air is blank.${dressingText(study)}${holes}`;
  return pairedMaps(study, panels).map((maps, at) =>
    figure(maps, at === 0 ? caption : 'Deeper slices, on the same scale.'),
  );
}
