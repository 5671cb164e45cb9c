// A slice or section through a model, with its overlays.
import type { CellModel } from '#engine/geometry/cell-model';
import { arrowsOnCut, type Cut, type Magnetization } from '#main/figures/arrows';
import type { ColourScale } from '#main/figures/colour-scale';
import { haloLines, image, type Marks, type Pixel, type Rect } from '#main/figures/display-list';
import { modelRaster, type Overlays } from '#main/figures/model-raster';
import type { KeyEntry, Name } from './annotations';
import { RASTER_SCALE } from './svg';

export interface DrawnModel extends CellModel, Overlays {
  readonly magnetization?: Magnetization;
  /** Levels that reach ±1 in the bodies, which are outlined. */
  readonly bodies?: Float32Array;
  /** The bodies that are named where they are cut. `owners` has each cell's place among `names` from 1, or zero. */
  readonly named?: { readonly names: readonly string[]; readonly owners: Uint8Array };
}

export const isInBody = (level: number) => Math.abs(level) >= 1;

export interface Colouring {
  readonly scale: ColourScale;
  /** With none, there is no colour bar. */
  readonly barTitle: string;
  /** The legend of a model of rock units. */
  readonly key?: readonly KeyEntry[];
}

const OUTLINE_COLOUR = [45, 45, 45];
const ARROW_STEP = 15;

/** `cellAt` is given fractions of the rectangle's width and height. */
export function modelMarks(
  rect: Rect,
  model: DrawnModel,
  { scale }: Colouring,
  cellAt: (u: number, v: number) => number,
  onPage: Cut['onPage'],
): Marks {
  const [width, height] = [rect.width, rect.height].map((pixels) => Math.ceil(pixels * RASTER_SCALE));
  const own = model.bodies ? [{ values: model.bodies, isInside: isInBody, colour: OUTLINE_COLOUR }] : [];
  const outlines = [...(model.outlines ?? []), ...own];
  const cut: Cut = {
    ...{ ...rect, left: rect.x, top: rect.y, step: ARROW_STEP, onPage },
    cellAt: (x, y) => cellAt((x - rect.x) / rect.width, (y - rect.y) / rect.height),
  };
  return [
    image(rect, modelRaster({ width, height }, { ...model, outlines }, scale, cellAt)),
    model.magnetization && haloLines(arrowsOnCut(cut, model.magnetization, scale.range[1])),
  ];
}

/** Just below each named body that a cut passes through, so that the name hides none of it. */
export function bodyNames(rect: Rect, { named }: DrawnModel, cellAt: (u: number, v: number) => number): Name[] {
  if (!named) return [];
  const cuts = named.names.map((): Pixel[] => []);
  for (let y = 0.5; y < rect.height; y++)
    for (let x = 0.5; x < rect.width; x++)
      cuts[named.owners[cellAt(x / rect.width, y / rect.height)] - 1]?.push([rect.x + x, rect.y + y]);
  return cuts.flatMap((pixels, at): Name[] => {
    if (pixels.length === 0) return [];
    const middle = pixels.reduce((sum, [x]) => sum + x, 0) / pixels.length;
    const [top, bottom] = [pixels[0][1], pixels.at(-1)![1]];
    return [{ name: named.names[at], at: [middle, bottom + 15 < rect.y + rect.height ? bottom + 11 : top - 4] }];
  });
}
