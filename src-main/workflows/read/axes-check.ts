// Whether gradients agree with the axes that they were read in. The horizontal change of gz is (gxz, gyz), and gzz has
// its highs and lows in nearly the same places, so between neighbours gzz mostly changes the way that those two point.
import Delaunator from 'delaunator';
import type { Points } from '#engine/geometry/points';
import { sampleIndices } from '#engine/survey/field/coverage';
import { axesText, componentFromAxes } from '#main/contract/axes';
import { AXES, type Axes } from '#main/contract/imports';
import type { Component } from '#main/contract/quantities';

const MOST_STATIONS = 50_000;
const FEWEST_STATIONS = 50;
/** Other axes are suggested if their correlation is higher by this. A judgement: less would let noise raise questions. */
const CLEARLY_BETTER = 0.3;

type Columns = Partial<Record<Component, Float64Array>>;

/** Pairs of neighbours, without the longest tenth of the Delaunay edges, which lie along the hull. */
function neighboursAmong({ x, y }: Points): (readonly [number, number])[] {
  const picks = sampleIndices(x.length, MOST_STATIONS);
  const plan = new Float64Array(2 * picks.length).map((_, i) =>
    i & 1 ? y[picks[i >> 1]] - y[0] : x[picks[i >> 1]] - x[0],
  );
  const { triangles } = new Delaunator(plan);
  const sides = Array.from(
    triangles,
    (from, i) => [picks[from], picks[triangles[i % 3 === 2 ? i - 2 : i + 1]]] as const,
  );
  const lengths = Float64Array.from(sides, ([a, b]) => Math.hypot(x[b] - x[a], y[b] - y[a]));
  const longest = lengths.toSorted()[Math.floor(0.9 * lengths.length)];
  return sides.filter((_, i) => lengths[i] <= longest);
}

/** `columns` are as they came out of being read in `axes`. */
export function axesWarning(name: string, stations: Points, columns: Columns, axes: Axes): string | undefined {
  const { x, y } = stations;
  const { gxx, gyy, gzz = gxx && gyy && gxx.map((value, i) => -value - gyy[i]) } = columns;
  const written = (['gxz', 'gyz'] as const).flatMap((named) => {
    const { component, sign } = componentFromAxes(axes, named);
    return columns[component] ? [{ named, values: columns[component], sign }] : [];
  });
  if (!gzz || written.length === 0 || x.length < FEWEST_STATIONS) return undefined;
  const pairs = neighboursAmong(stations);

  const agreementIn = (tried: Axes) => {
    let [both, expected, seen] = [0, 0, 0];
    const slopes = written.map(({ named, values, sign }) => {
      const turned = componentFromAxes(tried, named);
      return { along: turned.component === 'gxz' ? x : y, values, sign: sign * turned.sign };
    });
    for (const [a, b] of pairs) {
      const change = slopes.reduce(
        (sum, { along, values, sign }) => sum + sign * (values[a] + values[b]) * (along[b] - along[a]),
        0,
      );
      both += change * (gzz[b] - gzz[a]);
      expected += change ** 2;
      seen += (gzz[b] - gzz[a]) ** 2;
    }
    return both / Math.sqrt(expected * seen) || 0;
  };
  const scores = AXES.map(agreementIn);
  const highest = Math.max(...scores);
  if (highest - Math.max(0, scores[AXES.indexOf(axes)]) < CLEARLY_BETTER) return undefined;
  const best = AXES[scores.indexOf(highest)];
  return `${name}: the readings do not agree with one another in ${axes}, and do in ${best} (${axesText(best)}). Check the survey's report, and correct the axes (--axes ${best}).`;
}
