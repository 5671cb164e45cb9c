// Rock units against the samples and the model's cells: a cross-plot, or a histogram of one property.
import type { ModelledUnit } from '#main/contract/rock-units';
import { bottomAxis, curve, leftAxis, plotIn, type Plot } from '#main/figures/axes';
import { box, clip, dots, segment, type Marks } from '#main/figures/display-list';
import { unitColours, UNMATCHED_COLOUR } from '#main/figures/unit-colours';
import { AXIS_TITLES, type PlottedPoint, type UnitPlot } from '#main/figures/unit-plot';
import { INK, type Drawing } from '../blocks';
import { keyBelow } from './annotations';
import { bar } from './charts';
import { drawing } from './svg';

const RECT = { x: 70, y: 6, width: 510, height: 220 };

function crossPlot(plot: Plot, { units, samples, cells }: UnitPlot, colours: readonly string[]): Marks {
  const placesOf = (points: readonly PlottedPoint[], wanted: number) =>
    points.filter(({ row }) => row === wanted).map(({ at: [x, y] }) => plot.toPixel(x, y));
  return [
    colours.map((fill, row) => dots(placesOf(cells, row), 1.2, { fill, opacity: 0.6 })),
    [UNMATCHED_COLOUR, ...colours].map((stroke, at) =>
      dots(placesOf(samples, at - 1), 2.2, { fill: 'surface', stroke, lineWidth: 0.9 }),
    ),
    units.map(({ row, outline }) => [
      curve(plot, outline, { stroke: colours[row], lineWidth: 1.5 }),
      dots(placesOf(units, row), 3, { fill: colours[row], stroke: 'strong', lineWidth: 0.8 }),
    ]),
  ];
}

/** Counts are on a logarithmic scale, since most cells are host. A bin takes the colour of its commonest unit. */
function histogramPlot(plot: Plot, { units, samples, cells, histogram }: UnitPlot, colours: readonly string[]): Marks {
  const { centres, cells: counts } = histogram!;
  const [half, [bottom, top]] = [(centres[1] - centres[0]) / 2, plot.yRange];
  const byCount = cells.toSorted((a, b) => b.count - a.count);
  return [
    units.map(({ row, at: [mean], spread }) => [
      bar(plot, spread[0], [top, bottom], { fill: colours[row], opacity: 0.18, lineWidth: 0 }),
      segment(plot.toPixel(mean, bottom), plot.toPixel(mean, top), { stroke: colours[row], dashes: [4, 3] }),
    ]),
    centres.map((centre, bin) => {
      const commonest = byCount.find(({ at: [value] }) => Math.abs(value - centre) <= half);
      const style = { fill: colours[commonest?.row ?? -1] ?? UNMATCHED_COLOUR, stroke: 'surface' };
      return counts[bin] > 0 && bar(plot, [centre - half, centre + half], [Math.log10(counts[bin]), bottom], style);
    }),
    samples.map(({ at: [value], row }) => {
      const [x, y] = plot.toPixel(value, top);
      return segment([x, y], [x, y + 8], { stroke: colours[row] ?? UNMATCHED_COLOUR });
    }),
  ];
}

export function drawUnitPlot(unitPlot: UnitPlot, units: readonly ModelledUnit[]): Drawing {
  const { axes, ranges, histogram } = unitPlot;
  // The host's own colour is too pale for lines and dots.
  const colours = unitColours(units).map((colour, row) => (units[row].isHost ? INK.muted : colour));
  const decades = Math.log10(Math.max(1, ...(histogram?.cells ?? [])));
  const plot = plotIn(RECT, ranges[0], ranges[1] ?? [-0.3, decades + 0.5]);
  const counts = Array.from({ length: Math.floor(decades + 0.5) + 1 }, (_, power) => 10 ** power);
  const key = keyBelow(
    RECT.y + RECT.height + 32,
    units.map(({ name }, row) => ({ name, colour: colours[row] })),
  );
  return drawing(key.bottom, [
    clip(RECT, (histogram ? histogramPlot : crossPlot)(plot, unitPlot, colours)),
    [box(RECT), bottomAxis(plot, AXIS_TITLES[axes[0]]), key.marks],
    histogram
      ? leftAxis({ ...plot, toPixel: (x, count) => plot.toPixel(x, Math.log10(count)) }, 'Cells', counts)
      : leftAxis(plot, AXIS_TITLES[axes[1]]),
  ]);
}
