import { edgesOf } from '../../../native-workers/geometry/mesh';
import { rangeOf } from '../../../native-workers/geometry/points';
import { arrowsInSpace } from '../../figures/arrows';
import { colourIndex } from '../../figures/colour-scale';
import { isosurface } from '../../figures/isosurface';
import { windowOn } from '../../figures/mesh-window';
import { figure, TEXT_WIDTH, type Block } from '../blocks';
import { isInBody } from '../figures/dressed-model';
import { drawScene } from '../figures/scene';
import { pictureOf } from '../picture';
import type { Study } from '../study';
import { cutOffsText } from '../wording';
import { fadingText } from './slices';

/** Where each looks from, and the bearing that it looks toward. */
const VIEWPOINTS = { 'south-west': 35, 'north-east': 215 };

export function sceneSection(study: Study): Block[] {
  const { run, appraisals, colouring, features, box } = study;
  const { mesh, bodies, clarity, magnetization } = study.model;
  if (study.mainBodies.length === 0) return [];
  const window = windowOn(mesh, false);
  const shells = [1, -1].flatMap((sign) => {
    const cutOff = appraisals.flatMap((one) => one.bodies).find((body) => body.cutOff * sign > 0)?.cutOff;
    if (!cutOff) return [];
    const shell = isosurface(window, bodies, sign);
    return {
      shell,
      colour: colouring.scale.table.subarray(colourIndex(colouring.scale, cutOff)),
      clarity: clarity && Float32Array.from(shell.cells, (cell) => clarity[cell]),
    };
  });
  const scene = {
    extent: [...box, rangeOf(edgesOf(mesh).elevation)],
    shells,
    stations: run.stations,
    arrows: magnetization && arrowsInSpace(window, magnetization, (cell) => isInBody(bodies[cell])),
    features,
    ...colouring,
  };
  return Object.entries(VIEWPOINTS).map(([from, bearing]) =>
    figure(
      drawScene(scene, bearing),
      `Rock ${cutOffsText(appraisals)} in the mesh’s core, seen from the ${from} at true scale, with the stations (dots)${magnetization ? ' and the magnetization (arrows)' : ''}.${fadingText(study)}`,
    ),
  );
}

export const viewsSection = ({ views }: Study): Block[] =>
  views.map(({ name, caption, image }) =>
    figure(pictureOf(`The saved view “${name}”`, image, TEXT_WIDTH, 400), caption),
  );
