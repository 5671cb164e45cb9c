// Depth, distance and sensitivity weighting: w = range^−β·√volume. A cell's field decays with its range from the
// stations, so an unweighted model would lie just under them (Li and Oldenburg 1996, 1998).
import { depthsBelowSensor, toWeights } from '#engine/forward/depth-weight';
import { hasSecondDerivatives, type FieldKernel } from '#engine/forward/fields/field-kernel';
import type { Placement } from '#engine/forward/fields/quantities';
import { pointsWithin, type Stack } from '#engine/forward/operators/stack';
import { forEachCell } from '#engine/geometry/domain';
import { centresOf } from '#engine/geometry/mesh';
import { CRUSTAL_THICKNESS } from '#engine/geometry/mesh-design';
import { within } from '#engine/numerics/linalg/operator';
import { StationSums, type Falloff } from './station-sums';

export interface Sensing extends Stack {
  readonly deviations: Float64Array;
  readonly channels: readonly { readonly placement: Placement }[];
  /** Typical height of the stations above the ground. */
  readonly sensorHeight: number;
}

/** Gradients and magnetic fields decay by one more power of the range than gravity. */
export const hasFastDecay = ({ blocks }: Stack) => blocks.every(({ kernels }) => hasSecondDerivatives(kernels[0]));

/** Added to β for such data. The usual 0.5 or 0.6 puts compact bodies too deep. */
export const extraExponent = (stack: Stack) => (hasFastDecay(stack) ? 0.3 : 0);

/**
 * The factor on β for a survey this many metres across. An anomaly wider than the crust is thick hardly decays through
 * it, and the full weighting would put its source at the bottom of the mesh.
 */
export const regionalFactor = (aperture: number) => Math.min(1, (2.5 * CRUSTAL_THICKNESS) / aperture);

/** Depth says nothing of the range from a station down a hole. */
export const defaultWeighting = ({ channels }: Sensing): WeightingName =>
  channels.some(({ placement }) => placement === 'borehole') ? 'distance' : 'depth';

/** A point source's field, squared. The term in `spread` keeps it above zero where the kernel changes sign. */
function squaredField(kernel: FieldKernel): Falloff {
  const [e, n, d, ee, en, ed, nn, nd, dd] = kernel;
  const strength = kernel.reduce((sum, weight) => sum + weight ** 2, 0);
  const isSecond = hasSecondDerivatives(kernel);
  return (east, north, down, spread) => {
    const squared = east ** 2 + north ** 2 + down ** 2 + spread;
    if (!isSecond) return ((e * east + n * north + d * down) ** 2 + (strength * spread) / 4) / squared ** 3;
    const form = east * (ee * east + en * north + ed * down) + north * (nn * north + nd * down) + dd * down * down;
    return (
      (((3 * form - (ee + nn + dd) * (squared - spread)) / squared) ** 2 + (strength * spread) / squared) / squared ** 3
    );
  };
}

/** (Σ strength·falloff)^(−1/power) over the stations. Under a wide, even survey it grows as the depth does. */
function rangesFrom({ domain }: Sensing, sums: readonly StationSums[], power: number): Float64Array {
  const { east, north, elevation } = centresOf(domain.mesh);
  const { dx, dy, dz } = domain.mesh;
  const ranges = new Float64Array(domain.count);
  forEachCell(domain, (cell, i, j, k) => {
    const spread = (dx[i] ** 2 + dy[j] ** 2 + dz[k] ** 2) / 36;
    let total = 0;
    for (const sum of sums) total += sum.at(east[i], north[j], elevation[k], spread);
    ranges[cell] = total ** (-1 / power);
  });
  return ranges;
}

export type WeightingName = 'depth' | 'distance' | 'sensitivity';

/** Each gives every rock cell's range from the survey, up to a common factor. */
export const WEIGHTINGS = {
  depth: {
    label: 'Depth below the sensor',
    ranges: ({ domain, sensorHeight }) => depthsBelowSensor(domain, sensorHeight),
  },
  /**
   * (Σ 1/r⁸)^(−1/6), after Li and Oldenburg (2000). Their (Σ 1/r⁴)^(−1/2) grows as r² once a cell is farther than the
   * survey is wide, which doubles β there and draws mass to the bottom and sides of the mesh. This grows as r^(4/3).
   */
  distance: {
    label: 'Distance from the stations',
    ranges(sensing) {
      const falloff: Falloff = (east, north, down, spread) => 1 / (east ** 2 + north ** 2 + down ** 2 + spread) ** 4;
      const strengths = sensing.deviations.map(() => 1);
      return rangesFrom(sensing, [new StationSums(sensing.stations, strengths, falloff)], 6);
    },
  },
  /** The norm of the cell's column in the weighted operator, for each unit of volume. */
  sensitivity: {
    label: 'Sensitivity of the data',
    ranges(sensing) {
      const { blocks, stations, deviations } = sensing;
      const sums = blocks.flatMap((block) => {
        const strengths = within(deviations, block).map((sd) => 1 / sd ** 2);
        return block.kernels.map(
          (kernel) => new StationSums(pointsWithin(stations, block), strengths, squaredField(kernel)),
        );
      });
      return rangesFrom(sensing, sums, hasFastDecay(sensing) ? 4 : 2);
    },
  },
} satisfies Record<WeightingName, { label: string; ranges: (sensing: Sensing) => Float64Array }>;

export function cellWeights(sensing: Sensing, weighting: WeightingName, exponent: number): Float64Array {
  return toWeights(sensing.domain, WEIGHTINGS[weighting].ranges(sensing), exponent);
}
