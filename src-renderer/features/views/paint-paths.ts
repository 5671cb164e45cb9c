import { cssColour, type ColourScale } from '../../../src-main/figures/colour-scale';
import type { Path, SpacePoint } from '../../app/overlays';
import type { Ink } from '../../app/theme';
import { dot, stroke, write, type Context, type Pixel } from './canvas';

/** More labels would hide the view. */
const MAX_LABELS = 40;

/** `place` gives NaN for a point that this view leaves out. With no scale, the paths are only faint lines. */
export function paintPaths(
  context: Context,
  ink: Ink,
  paths: readonly Path[],
  place: (point: SpacePoint) => Pixel,
  scale?: ColourScale,
): void {
  for (const { points, values, colour = ink.strong, label } of paths) {
    const line = points.map(place);
    stroke(context, [line], scale ? colour : `${colour}66`, scale ? 1.3 : 1);
    const valued = scale
      ? line
          .slice(1)
          .flatMap((end, i) => (Number.isNaN(values?.[i] ?? NaN) ? [] : [{ ends: [line[i], end], value: values![i] }]))
      : [];
    if (valued.length > 0)
      stroke(
        context,
        valued.map(({ ends }) => ends),
        colour,
        6,
      );
    for (const { ends, value } of valued) stroke(context, [ends], cssColour(scale!, value), 4);
    const first = line.find(([, y]) => !Number.isNaN(y));
    if (!first || !label) continue;
    dot(context, first, 2.5, colour, ink.surface);
    if (paths.length <= MAX_LABELS) write(context, ink, label, [first[0] + 6, first[1] - 8], { align: 'left', colour });
  }
}
