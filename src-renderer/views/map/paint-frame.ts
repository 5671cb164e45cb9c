import { lengthText, numberText, roundTicks } from '#main/figures/number-text';
import type { Ink } from '#window/state/theme';
import { stroke, trace, write, type Context, type Pixel } from '../canvas/canvas';
import type { Viewport } from './viewport';

/** Coordinates, scale bar and north arrow. */
export function paintFrame(context: Context, ink: Ink, { box, toMap, toScreen, perMetre }: Viewport): void {
  const [right, bottom] = [box.left + box.width, box.top + box.height];
  const [[west, north], [east, south]] = [toMap([box.left, box.top]), toMap([right, bottom])];
  const marks: Pixel[][] = [
    [
      [box.left, box.top],
      [right, box.top],
      [right, bottom],
      [box.left, bottom],
      [box.left, box.top],
    ],
  ];
  for (const easting of roundTicks(west, east, box.width / 105)) {
    const [x] = toScreen([easting, 0]);
    marks.push([
      [x, bottom],
      [x, bottom + 4],
    ]);
    if (x < right - 20) write(context, ink, numberText(easting, 9), [x, bottom + 12]);
  }
  for (const northing of roundTicks(south, north, box.height / 105)) {
    const [, y] = toScreen([0, northing]);
    marks.push([
      [box.left - 4, y],
      [box.left, y],
    ]);
    if (y > box.top + 24 && y < bottom - 16)
      write(context, ink, numberText(northing, 9), [box.left - 12, y], { angle: -90 });
  }
  stroke(context, marks, ink.frame);

  const metres = roundTicks(0, box.width / perMetre, 6)[1];
  const [start, end, base] = [box.left + 10, box.left + 10 + metres * perMetre, bottom - 6];
  const bar: Pixel[] = [
    [start, base - 4],
    [start, base],
    [end, base],
    [end, base - 4],
  ];
  stroke(context, [bar], ink.surface, 4);
  stroke(context, [bar], ink.strong, 1.5);
  write(context, ink, lengthText(metres), [end + 6, base - 2], { align: 'left', colour: ink.strong });

  const [x, y] = [right - 15, box.top + 21];
  stroke(
    context,
    [
      [
        [x, y],
        [x + 5, y + 15],
        [x, y + 11],
        [x - 5, y + 15],
        [x, y],
      ],
    ],
    ink.surface,
    3,
  );
  trace(context, [
    [
      [x, y],
      [x + 5, y + 15],
      [x, y + 11],
      [x - 5, y + 15],
    ],
  ]);
  context.fillStyle = ink.strong;
  context.fill();
  write(context, ink, 'N', [x, y - 8], { isBold: true, colour: ink.strong });
}
