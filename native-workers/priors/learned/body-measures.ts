import { peakOf } from '#engine/numerics/linalg/vectors';
import { blurInPlan } from '../blur';
import type { Course, Setting } from './course';

/** Bodies count as near a column within about this share of their depth. */
const REACH = 0.7;
/** Far from any body, the measures give way to those of the whole model, which has this share of the peak's say. */
const FALLBACK = 1e-3;

/**
 * For each column, means over the bodies near it, with each cell counted by its squared value. `levels` are the
 * model and its blurs on the whole mesh, in units of its peak. `ranges` and `scale` are in metres.
 */
export function bodyMeasures(
  { domain, lower, upper }: Setting,
  course: Course,
  levels: readonly Float32Array[],
  ranges: Float32Array,
  scale: number,
) {
  const { mesh, topLayers, columnStarts } = domain;
  const { dx, dy, dz } = mesh;
  const [model, fine, , coarse, coarsest] = levels;
  const sums = Array.from({ length: 10 }, () => new Float32Array(topLayers.length));
  const [presence, square, firmness, bulk, breadth, range, squareRange, plainness, surprise, saturation] = sums;
  for (let column = 0; column < topLayers.length; column++) {
    for (let k = topLayers[column], cell = columnStarts[column]; k < dz.length; k++, cell++) {
      const at = column * dz.length + k;
      const say = (model[at] * model[at] * dz[k]) / scale;
      if (say < 1e-12) continue;
      presence[column] += say;
      square[column] += say * model[at] * model[at];
      firmness[column] += say * Math.abs(fine[at]);
      bulk[column] += say * Math.abs(coarse[at]);
      breadth[column] += say * Math.abs(coarsest[at]);
      range[column] += (say * ranges[cell]) / scale;
      squareRange[column] += say * (ranges[cell] / scale) ** 2;
      const value = course.model[cell];
      plainness[column] += say * Math.max(-1, Math.min(2, course.first[cell] / value));
      surprise[column] += say * Math.max(-1, Math.min(1, 1 - course.expected[cell] / value));
      saturation[column] += say * Math.min(1, (value / (value > 0 ? upper[cell] : lower[cell])) ** 4);
    }
  }
  const totals = sums.map((sum) =>
    sum.reduce(
      (total, value, column) => total + value * dx[column % dx.length] * dy[Math.floor(column / dx.length)],
      0,
    ),
  );
  const fallback = (FALLBACK * peakOf(presence)) / totals[0];
  sums.forEach((sum, which) => {
    for (let column = 0; column < sum.length; column++) sum[column] += fallback * totals[which];
    blurInPlan(mesh, sum, REACH * scale);
  });
  for (const sum of sums.slice(1)) for (let column = 0; column < sum.length; column++) sum[column] /= presence[column];
  return {
    /** The typical contrast, of all bodies and of those nearby. */
    overallAmplitude: Math.sqrt(totals[1] / totals[0]),
    amplitude: square.map(Math.sqrt),
    /** The share of the mass nearby against the most anywhere. */
    presence: presence.map((value) => (value * FALLBACK) / (fallback * totals[0])),
    /** What is left of that contrast after a fine, a coarse and the coarsest blur. */
    firmness,
    bulk,
    breadth,
    /** As shares of the model: the first model, what the last fit added, and nearness to the bound. */
    plainness,
    surprise,
    saturation,
    /** In units of the scale. */
    range,
    thickness: squareRange.map((value, column) => Math.sqrt(Math.max(0, value - range[column] ** 2))),
  };
}
