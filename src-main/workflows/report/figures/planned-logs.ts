import { rangeOf } from '#engine/geometry/points';
import type { PlannedHole } from '#main/contract/drill-plan';
import type { HoleLog } from '#main/figures/hole-log';
import { INK, TEXT_WIDTH, type Drawing } from '../blocks';
import { BELOW, curve, framed, GUIDE, slot, TOP } from './charts';
import { bottomAxis, key, leftAxis, ticksOver, widened } from './furniture';
import { box, drawing } from './svg';

const HEIGHT = 160;
const MODEL = { stroke: INK.accent, 'stroke-width': 1.6 };
const BAND = '#c5dde1';

/** The predicted log of each hole over the band of the other models, on one scale. */
export function drawPlannedLogs(
  logs: readonly { hole: PlannedHole; log: HoleLog; cutOff: number }[],
  axisTitle: string,
): Drawing {
  const abreast = Math.min(4, logs.length);
  const values = logs.flatMap(({ log, cutOff }) => [
    cutOff,
    ...log.steps.flatMap(({ value, spread = [] }) => [value, ...spread]),
  ]);
  const charts = logs.map(({ hole, cutOff, log: { steps } }, index) => {
    const plot = slot(index, abreast, widened(rangeOf([0, ...values])), [hole.length, 0], HEIGHT);
    const bands = steps.flatMap(({ from, to, spread }) => {
      if (!spread) return [];
      const [[x, y], [right, bottom]] = [plot.toPixel(spread[0], from), plot.toPixel(spread[2], to)];
      return [box({ x, y, width: right - x, height: bottom - y }, { fill: BAND, stroke: 'none' })];
    });
    const points = steps.flatMap(({ from, to, value }) => [from, to].map((distance) => [value, distance]));
    return [
      framed(plot, hole.name.slice(0, 14), [
        bands,
        curve(
          plot,
          plot.up.map((distance) => [cutOff, distance]),
          GUIDE,
        ),
        curve(plot, points, MODEL),
      ]),
      bottomAxis(plot, axisTitle, ticksOver(plot.across, plot.rect.width, 45)),
      leftAxis(plot, 'Down the hole (m)'),
    ];
  });
  const bottom = Math.ceil(logs.length / abreast) * (HEIGHT + TOP + BELOW);
  const spread = logs[0].log.models > 1 && { 'Other models': { stroke: BAND, 'stroke-width': 7 } };
  return drawing(bottom + 16, [
    charts,
    key([TEXT_WIDTH / 2 - (spread ? 110 : 55), bottom + 12], { Model: MODEL, 'Cut-off': GUIDE, ...spread }),
  ]);
}
