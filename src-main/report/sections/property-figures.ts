import { edgesOf } from '../../../native-workers/geometry/mesh';
import { seenAs } from '../../delivery/finished-run';
import { metresText } from '../../figures/body-text';
import { divergingScale, sequentialScale } from '../../figures/colour-scale';
import { rangeWithin, windowOn } from '../../figures/mesh-window';
import { figure, type Block } from '../blocks';
import { isInBody } from '../figures/dressed-model';
import { drawMaps } from '../figures/maps';
import { drawSection } from '../figures/section';
import type { Study } from '../study';
import { exaggerationText, linesThroughMainBody } from './cross-sections';
import { slicePanel } from './slices';

/** A level slice and a section of any of the run's cell properties, through the main body and with its outline. */
export function propertyFigures(study: Study, name: string): Block[] {
  const { run, box, mainBodies, features } = study;
  const { model: plain, legend } = seenAs(run, name);
  const [low, high] = rangeWithin(windowOn(plain.mesh, false), plain.values);
  const colouring = {
    scale: low < 0 ? divergingScale(Math.max(-low, high)) : sequentialScale([0, high || 1]),
    barTitle: legend.unit ? `${legend.title} (${legend.unit})` : legend.title,
  };
  const colour = low < 0 ? [45, 45, 45] : [255, 255, 255];
  const model = { ...plain, outlines: [{ values: study.model.bodies, isInside: isInBody, colour }] };
  const edges = edgesOf(plain.mesh).elevation;
  const elevation = mainBodies[0]?.anchor[2] ?? (edges[0] + edges.at(-1)!) / 2;
  const [{ vertices, name: through }] = linesThroughMainBody(study);
  const { image, exaggeration } = drawSection({ model, vertices, ends: ['A', 'A′'], ...colouring, features });
  const outlined = mainBodies.length > 0 ? ' The model’s bodies are outlined.' : '';
  return [
    figure(
      drawMaps({ box, panels: [slicePanel(model, elevation, '')], ...colouring, maxHeight: 215 }),
      `${legend.title} at an elevation of ${metresText(elevation)} m.${outlined}`,
    ),
    figure(image, `${legend.title} on section A–A′, which runs ${through}. ${exaggerationText(exaggeration)}`),
  ];
}
