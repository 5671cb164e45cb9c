// A survey's chart above the section: its readings, the model's response, and the residual beneath.
import { rangeOf, type Range } from '#engine/geometry/points';
import { COMPONENTS } from '#main/contract/quantities';
import { leftAxis, padded } from '#main/figures/axes';
import { box as frameMark, type Pixel } from '#main/figures/display-list';
import { numberText, roundTicks } from '#main/figures/number-text';
import type { Ink } from '#window/state/theme';
import { clipped, dot, paintMarks, plotOf, stroke, write, type Context } from '#window/views/canvas/canvas';
import type { Curves } from './use-editor';
import { TITLE_HEIGHT, type Layout } from './use-frame';

export const rmsText = ({ rms, survey }: Curves) => `RMS ${numberText(rms, 3)} ${COMPONENTS[survey.component].unit}`;

/** The range of a chart, and the size of its largest residual. */
export function scalesOf({ survey, calculated, own, residual }: Curves) {
  const range = padded(
    rangeOf([survey.observed, calculated, own ?? []].flatMap((values) => (values.length > 0 ? rangeOf(values) : []))),
    0.08,
  );
  const [low, high] = rangeOf(residual);
  return { range, peak: Number(Math.max(-low, high).toPrecision(2)) || 1 };
}

export function paintCurves(
  context: Context,
  ink: Ink,
  { across, charts }: Layout,
  index: number,
  curves: Curves,
  { range, peak }: { range: Range; peak: number },
  body?: { name: string; colour: string },
): void {
  const [{ main, residual: strip }, { survey, distances }] = [charts[index], curves];
  const [plot, lower] = [plotOf(main, across, range), plotOf(strip, across, [-1.25 * peak, 1.25 * peak])];
  const pixelsOf = (values: Float64Array, on = plot) =>
    Array.from(values, (value, i) => on.toPixel(distances[i], value));
  const radius = distances.filter((x) => x > across[0] && x < across[1]).length > main.width / 4 ? 1.2 : 2.4;
  const isSeen = curves.regional?.some((value) => value > range[0] && value < range[1]);
  const series = [
    {
      name: isSeen ? 'regional' : 'regional, off the chart',
      values: curves.regional,
      colour: ink.text,
      width: 1,
      dashes: [6, 4],
    },
    { name: 'computed', values: curves.calculated, colour: ink.primary, width: 2, dashes: [] },
    { name: `${body?.name} alone`, values: curves.own, colour: body?.colour ?? '', width: 2, dashes: [4, 3] },
  ].filter(({ values }) => values);

  clipped(context, main, () => {
    const observed = pixelsOf(survey.observed);
    if (survey.deviations && radius > 2) {
      const bar = (value: number, i: number) =>
        [-1, 1].map((way) => plot.toPixel(distances[i], value + way * survey.deviations![i]));
      stroke(context, Array.from(survey.observed, bar), ink.frame);
    }
    for (const pixel of observed) dot(context, pixel, radius, ink.strong);
    for (const { values, colour, width, dashes } of series) stroke(context, [pixelsOf(values!)], colour, width, dashes);
  });
  clipped(context, strip, () => {
    stroke(context, [across.map((x) => lower.toPixel(x, 0))], ink.grid);
    stroke(context, [pixelsOf(curves.residual, lower)], ink.error, 1.3);
  });
  const ticks = roundTicks(...range, Math.max(2, main.height / 32));
  paintMarks(context, ink, [frameMark(plot.rect), frameMark(lower.rect), leftAxis(plot, '', ticks)]);
  write(context, ink, COMPONENTS[survey.component].unit, [10, main.top + main.height / 2], { angle: -90 });
  write(context, ink, `±${numberText(peak)}`, [strip.left - 6, strip.top + strip.height / 2], {
    align: 'right',
    colour: ink.error,
  });

  // The key is set from the right, and the title has the room that is left.
  const y = main.top - TITLE_HEIGHT / 2 + 1;
  let x = main.left + main.width;
  const key = [{ name: 'residual', colour: ink.error, width: 1.3, dashes: [] }, ...series, undefined];
  for (const entry of key) {
    const name = entry?.name ?? 'observed';
    write(context, ink, name, [x, y], { align: 'right' });
    x -= context.measureText(name).width + 5;
    const sample = [x - 16, x].map((end): Pixel => [end, y]);
    if (entry) stroke(context, [sample], entry.colour, entry.width, entry.dashes);
    else dot(context, [x - 4, y], 2.4, ink.strong);
    x -= 28;
  }
  clipped(context, { left: main.left, top: y - 9, width: x + 14 - main.left, height: 18 }, () => {
    const title = `${rmsText(curves)}  ·  ${survey.name}`;
    write(context, ink, title, [main.left, y], { align: 'left', isBold: true, colour: ink.strong });
  });
}
