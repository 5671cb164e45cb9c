import { edgesOf } from '#engine/geometry/mesh';
import { signName } from '#main/contract/cell-properties';
import { arrowsInSpace } from '#main/figures/arrows';
import { beyondText } from '#main/figures/body-text';
import { colourIndex, divergingScale } from '#main/figures/colour-scale';
import { isosurface } from '#main/figures/isosurface';
import { windowOn } from '#main/figures/mesh-window';
import { listText } from '#main/figures/number-text';
import { figure, TEXT_WIDTH, type Block } from '../blocks';
import { lowestElevation, type ReportContext } from '../context';
import { drawScene } from '../figures/scene';
import { pictureOf } from '../picture';
import { cutOffPhrase } from '../wording';
import { greyingText, holesText } from './slices';

/** Where each looks from, and the bearing that it looks toward. */
const VIEWPOINTS = { 'south-west': 35, 'north-east': 215 };

const COLOURS = divergingScale(1.5);

export function sceneSection(context: ReportContext): Block[] {
  const { run, mainBodies, traces, closeUp } = context;
  const { mesh, bodies, named, clarity, magnetization } = context.model;
  if (mainBodies.length === 0) return [];
  const window = windowOn(mesh, false);
  // A model may have lesser bodies by the hundred, which would hide these.
  const levels = bodies.map((level, cell) => (Math.abs(level) >= 1 && !named.owners[cell] ? 0 : level));
  const signs = [1, -1].filter((sign) => mainBodies.some(({ cutOff }) => cutOff * sign > 0));
  const shells = signs.map((sign) => {
    const shell = isosurface(window, levels, sign);
    return {
      shell,
      colour: COLOURS.table.subarray(colourIndex(COLOURS, sign)),
      clarity: clarity && Float32Array.from(shell.cells, (cell) => clarity[cell]),
    };
  });
  const scene = {
    extent: [...closeUp, [lowestElevation(context), edgesOf(mesh).elevation[0]] as const],
    shells,
    stations: run.stations,
    arrows: magnetization && arrowsInSpace(window, magnetization, (cell) => named.owners[cell] > 0),
    names: mainBodies.map(({ name, cellCentres }) => ({ name, points: cellCentres })),
    traces,
  };
  const colours = signs.map(
    (sign) => `${signName(run.property, sign).toLowerCase()} rock in ${sign > 0 ? 'red' : 'blue'}`,
  );
  const which =
    mainBodies.length > 1
      ? `Isosurfaces of the main bodies, enclosing rock ${cutOffPhrase(run)}`
      : `Isosurface of ${mainBodies[0].name}, enclosing rock ${beyondText(mainBodies[0].cutOff, run.legend.unit)}`;
  return Object.entries(VIEWPOINTS).map(([from, bearing]) =>
    figure(
      drawScene(scene, bearing),
      `${which}, with ${listText(colours)}. Viewed from the ${from} with no vertical exaggeration, showing the stations (dots)${magnetization ? ' and the magnetization (arrows)' : ''}.${holesText(context, 'in front')}${greyingText(context)}`,
    ),
  );
}

export const viewsSection = ({ views }: Pick<ReportContext, 'views'>): Block[] =>
  views.map(({ name, caption, image }) => ({
    type: 'figure',
    image: pictureOf(`The saved view “${name}”`, image, TEXT_WIDTH, 400),
    title: name,
    caption: caption === name ? '' : caption,
  }));
