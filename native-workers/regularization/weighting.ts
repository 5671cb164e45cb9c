// A cell's field fades with its distance from the stations, so an unweighted model would lie just under them.
import { forEachCell } from '../geometry/domain';
import { centresOf } from '../geometry/mesh';
import type { Layout } from '../operators/sensitivity';
import { depthsBelowSensor, toWeights } from './depth-weight';
import { StationSums, type Falloff } from './station-sums';

export interface Sensing extends Layout {
  readonly deviations: Float64Array;
  /** Typical height of the stations above the ground. */
  readonly sensorHeight: number;
}

/** (Σ strength·falloff)^−½ over the stations. Under a wide, even survey it grows as the depth does. */
function rangesFrom({ domain, stations }: Sensing, strengths: Float64Array, falloff: Falloff): Float64Array {
  const { east, north, elevation } = centresOf(domain.mesh);
  const { dx, dy, dz } = domain.mesh;
  const sums = new StationSums(stations, strengths, falloff);
  const ranges = new Float64Array(domain.count);
  forEachCell(domain, (cell, i, j, k) => {
    const spread = (dx[i] ** 2 + dy[j] ** 2 + dz[k] ** 2) / 36;
    ranges[cell] = 1 / Math.sqrt(sums.at(east[i], north[j], elevation[k], spread));
  });
  return ranges;
}

/** Each gives every rock cell's range from the survey, up to a common factor. */
export const WEIGHTINGS = {
  depth: {
    label: 'Depth below the sensor',
    ranges: ({ domain, sensorHeight }) => depthsBelowSensor(domain, sensorHeight),
  },
  /** Li and Oldenburg (2000). */
  distance: {
    label: 'Distance from the stations',
    ranges: (sensing) =>
      rangesFrom(
        sensing,
        sensing.deviations.map(() => 1),
        (east, north, down, spread) => 1 / (east ** 2 + north ** 2 + down ** 2 + spread) ** 2,
      ),
  },
  /** The norm of the cell's column in the weighted operator, for each unit of volume. */
  sensitivity: {
    label: 'Sensitivity of the data',
    ranges(sensing) {
      const [toEast, toNorth, toDown] = sensing.kernel;
      const strength = toEast ** 2 + toNorth ** 2 + toDown ** 2;
      return rangesFrom(
        sensing,
        sensing.deviations.map((sd) => 1 / (strength * sd ** 2)),
        (east, north, down, spread) => {
          const squared = east ** 2 + north ** 2 + down ** 2 + spread;
          // The last term keeps a cell that is level with a station, or holds it, from seeming unseen.
          const along = (toEast * east + toNorth * north + toDown * down) ** 2 + (strength * spread) / 4;
          return along / (squared * squared * squared);
        },
      );
    },
  },
} satisfies Record<string, { label: string; ranges: (sensing: Sensing) => Float64Array }>;

export type WeightingName = keyof typeof WEIGHTINGS;

export function cellWeights(sensing: Sensing, weighting: WeightingName, exponent: number): Float64Array {
  return toWeights(sensing.domain, WEIGHTINGS[weighting].ranges(sensing), exponent);
}
