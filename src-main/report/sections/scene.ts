import { edgesOf } from '../../../native-workers/geometry/mesh';
import { rangeOf } from '../../../native-workers/geometry/points';
import { colourIndex } from '../../figures/colour-scale';
import { isosurface } from '../../figures/isosurface';
import { windowOn } from '../../figures/mesh-window';
import { figure, TEXT_WIDTH, type Block } from '../blocks';
import { drawScene } from '../figures/scene';
import { pictureOf } from '../picture';
import type { Study } from '../study';
import { cutOffsText } from '../wording';

/** Where each looks from, and the bearing that it looks toward. */
const VIEWPOINTS = { 'south-west': 35, 'north-east': 215 };

export function sceneSection(study: Study): Block[] {
  const { run, appraisals, colouring, features, box } = study;
  const { mesh, values } = run.model;
  if (study.mainBodies.length === 0) return [];
  const shells = appraisals.map(({ cutOff }) => ({
    shell: isosurface(windowOn(mesh, false), values, cutOff),
    colour: colouring.scale.table.subarray(colourIndex(colouring.scale, cutOff)),
  }));
  const scene = {
    extent: [...box, rangeOf(edgesOf(mesh).elevation)],
    shells,
    stations: run.readings,
    features,
    ...colouring,
  };
  return Object.entries(VIEWPOINTS).map(([from, bearing]) =>
    figure(
      drawScene(scene, bearing),
      `Rock ${cutOffsText(appraisals)} in the mesh’s core, seen from the ${from} at true scale, with the stations (dots).`,
    ),
  );
}

export const viewsSection = ({ views }: Study): Block[] =>
  views.map(({ name, caption, image }) =>
    figure(pictureOf(`The saved view “${name}”`, image, TEXT_WIDTH, 400), caption),
  );
