import { edgesOf } from '#engine/geometry/mesh';
import { rangeOf } from '#engine/geometry/points';
import { placeIn } from '#main/figures/body-text';
import { modelScale, sequentialScale } from '#main/figures/colour-scale';
import { rangeWithin, windowOn } from '#main/figures/mesh-window';
import { seenAs } from '#main/workflows/export/finished-run';
import { figure, type Block } from '../blocks';
import { isInBody } from '../figures/dressed-model';
import { drawMaps } from '../figures/maps';
import { drawSection } from '../figures/section';
import type { Study } from '../study';
import { exaggerationText } from './cross-sections';
import { linesThroughMainBody } from './section-lines';
import { slicePanel } from './slices';

export interface Captioning {
  /** If it is another model of the run's own property: what to call it. */
  readonly modelTitle?: string;
  readonly remark?: string;
}

/**
 * A level slice and a section of any of the run's cell properties, through a body and with its outline. Another model
 * of the property itself has the run's colours, so that the two compare.
 */
export function propertyFigures(study: Study, name: string, { modelTitle, remark = '' }: Captioning): Block[] {
  const { run, closeUp: box, mainBodies, traces } = study;
  const { model: plain, legend } = seenAs(run, name);
  const [low, high] = rangeWithin(windowOn(plain.mesh, false), plain.values);
  const isSigned = modelTitle !== undefined || low < 0;
  const colouring = {
    scale: isSigned
      ? modelScale(rangeOf([low, high, ...(modelTitle ? study.colouring.scale.range : [])]))
      : sequentialScale([0, high || 1]),
    barTitle: modelTitle ? study.colouring.barTitle : legend.unit ? `${legend.title} (${legend.unit})` : legend.title,
  };
  const colour = isSigned ? [45, 45, 45] : [255, 255, 255];
  const title = modelTitle ?? legend.title;
  const model = {
    ...plain,
    named: study.model.named,
    outlines: [{ values: study.model.bodies, isInside: isInBody, colour }],
  };
  const edges = edgesOf(plain.mesh).elevation;
  const elevation = mainBodies[0]?.heart[2] ?? (edges[0] + edges.at(-1)!) / 2;
  const [{ vertices, name: through }] = linesThroughMainBody(study);
  const { image, exaggeration } = drawSection({ model, vertices, ends: ['', ''], ...colouring, traces });
  const outlined = mainBodies.length > 0 ? ' The bodies of the reported model are outlined.' : '';
  return [
    figure(
      drawMaps({ box, panels: [slicePanel(model, elevation, '')], ...colouring, maxHeight: 215 }),
      `${title}, at an elevation of ${placeIn(plain.mesh, [0, 0, elevation])[2]} m.${remark}${outlined}`,
    ),
    figure(image, `${title}, on a section ${through}.${remark}${outlined} ${exaggerationText(exaggeration)}`),
  ];
}
