import { schemeTableau10 } from 'd3-scale-chromatic';
import type { DocumentData } from '#main/contract/documents';
import { PICTURE_TILES, type MapShape } from '#main/contract/layers';
import type { Pixel } from '#main/figures/display-list';
import type { Ink } from '#window/state/theme';
import { dot, stroke, write, type Context } from '../canvas/canvas';
import { loadedLayers } from './loaded-layers';
import type { Viewport } from './viewport';

type Layer = DocumentData<'layer'>;
type Place = Viewport['toScreen'];

/** The colour of each of a field's values. */
export function coloursOf(shapes: readonly MapShape[], field: string): Map<string, string> {
  const values = [...new Set(shapes.map(({ fields }) => fields[field] ?? ''))].sort();
  return new Map(values.map((value, i) => [value, schemeTableau10[i % schemeTableau10.length]]));
}

function paintPicture(
  context: Context,
  toScreen: Place,
  nodes: readonly (readonly number[])[],
  image: ImageBitmap,
  opacity: number,
): void {
  // The tiles overlap to hide their seams, so they are gathered at full strength first.
  const whole = Object.assign(document.createElement('canvas'), {
    width: context.canvas.width,
    height: context.canvas.height,
  }).getContext('2d')!;
  const [width, height] = [image.width / PICTURE_TILES, image.height / PICTURE_TILES];
  for (let tile = 0; tile < PICTURE_TILES ** 2; tile++) {
    const [i, j] = [tile % PICTURE_TILES, Math.floor(tile / PICTURE_TILES)];
    const [corner, right, below] = [0, 1, PICTURE_TILES + 1].map((step) =>
      toScreen(nodes[j * (PICTURE_TILES + 1) + i + step]),
    );
    whole.setTransform(context.getTransform());
    whole.transform(right[0] - corner[0], right[1] - corner[1], below[0] - corner[0], below[1] - corner[1], ...corner);
    whole.drawImage(image, i * width, j * height, 1.1 * width, 1.1 * height, 0, 0, 1.1, 1.1);
  }
  context.save();
  context.resetTransform();
  context.globalAlpha = opacity;
  context.drawImage(whole.canvas, 0, 0);
  context.restore();
}

function paintShapes(
  context: Context,
  toScreen: Place,
  ink: Ink,
  { colour, colourBy, labelBy, opacity }: Layer,
  shapes: readonly MapShape[],
): void {
  const colours = colourBy ? coloursOf(shapes, colourBy) : undefined;
  const labels: [string, Pixel][] = [];
  for (const { type, parts, fields } of shapes) {
    const own = colours?.get(fields[colourBy!] ?? '') ?? colour;
    const lines = parts.map((part) => part.map(toScreen));
    context.globalAlpha = Math.min(1, opacity + 0.3);
    if (type === 'point') for (const pixel of lines[0]) dot(context, pixel, 3.5, own, ink.surface);
    else stroke(context, lines, own, type === 'line' ? 2 : 1.4);
    // Areas of one colour are tenements or outlines, which must not hide what is in them.
    if (type === 'area' && colours) Object.assign(context, { globalAlpha: opacity, fillStyle: own }).fill('evenodd');
    if (!labelBy || !fields[labelBy]) continue;
    const mean = (axis: number) => lines[0].reduce((sum, pixel) => sum + pixel[axis], 0) / lines[0].length;
    const [x, y] = type === 'area' ? [mean(0), mean(1)] : lines[0][lines[0].length >> 1];
    const isOnCanvas = x > 0 && y > 0 && x < context.canvas.width && y < context.canvas.height;
    if (isOnCanvas && labels.every(([, at]) => Math.abs(at[0] - x) > 60 || Math.abs(at[1] - y + 10) > 14))
      labels.push([fields[labelBy], [x, y - 10]]);
  }
  context.globalAlpha = 1;
  for (const [text, at] of labels) write(context, ink, text.slice(0, 40), at, { colour: ink.strong });
}

export function paintLayers(context: Context, { toScreen }: Pick<Viewport, 'toScreen'>, ink: Ink): void {
  for (const { content, ...layer } of loadedLayers.value) {
    if (content instanceof ImageBitmap) paintPicture(context, toScreen, layer.picture!.nodes, content, layer.opacity);
    else paintShapes(context, toScreen, ink, layer, content);
  }
}
