// The cells that hold equivalent sources, their sensitivity, and the family of damped fits to them. They fill a volume,
// and not one layer, so that long wavelengths are fitted by deep sources.
import { DEPTH_EXPONENT, depthsBelowSensor, toWeights } from '#engine/forward/depth-weight';
import { GRAVITY_KERNELS, type FieldKernel } from '#engine/forward/fields/field-kernel';
import { operatorCandidates, OPERATORS } from '#engine/forward/operators/choice';
import { domainBelow, type Domain } from '#engine/geometry/domain';
import { growingWidths } from '#engine/geometry/mesh';
import { rangeOf, type Points } from '#engine/geometry/points';
import { surfaceThrough } from '#engine/geometry/surface';
import type { Operator } from '#engine/numerics/linalg/operator';
import type { Spectrum } from '#engine/numerics/linalg/spectrum';
import { dot } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { extentOf } from './coverage';

/** Fractions of the survey's extent. Larger ones fit long wavelengths better, and cost more cells. */
const PADDING = 0.15;
const DEPTH = 0.3;
const MAX_RELIEF_LAYERS = 10;
const LAYER_GROWTH = 1.5;

/** Square columns, `cell` metres wide, that start about `clearance` metres below the stations. */
export function sourceVolume(stations: Points, cell: number, clearance: number) {
  const extent = extentOf(stations);
  const padding = Math.max(3, Math.ceil((PADDING * extent) / cell));
  const [east, north] = [stations.x, stations.y].map((coordinates) => {
    const [low, high] = rangeOf(coordinates);
    const count = Math.ceil((high - low) / cell - 1e-6) + 1 + 2 * padding;
    return { start: (low + high - count * cell) / 2, widths: Array<number>(count).fill(cell) };
  });

  const [lowest, highest] = rangeOf(stations.z);
  const thickness = Math.max(cell, clearance, (highest - lowest) / MAX_RELIEF_LAYERS);
  let count = 2;
  while (thickness * (LAYER_GROWTH ** count - 1) < DEPTH * extent * (1 - 1 / LAYER_GROWTH)) count++;
  const dz = [
    ...Array<number>(Math.ceil((highest - lowest) / thickness) + 1).fill(thickness),
    ...growingWidths(thickness, LAYER_GROWTH, count - 1),
  ];

  // A cell's top may be half its thickness above the surface that its centre is under, and must not reach a station.
  const drop = Math.max(clearance, 0.75 * thickness);
  const ground = surfaceThrough(stations);
  const domain = domainBelow(
    { origin: [east.start, north.start, highest - drop], dx: east.widths, dy: north.widths, dz },
    (x, y) => ground(x, y) - drop,
  );
  return {
    domain,
    /** Columns beyond the stations on each side. */
    padding,
    /** Each cell's relative prior standard deviation: the inverse of its depth weight. */
    scales: toWeights(domain, depthsBelowSensor(domain, drop), DEPTH_EXPONENT).map((weight) => 1 / weight),
  };
}

export interface OperatorNeeds {
  readonly products: number;
  /** The forward-modelling error allowed, relative to the largest datum. */
  readonly errorLimit: number;
  readonly prefersDense?: boolean;
  /** By default that of gz. */
  readonly kernel?: FieldKernel;
}

/** Fixed, so that the choice of operator, and with it the result, is the same on every machine. */
const MEMORY_BYTES = 2 ** 31;

/** Calls `use` with the fastest operator from the cells' values to the field at the stations, then frees it. */
export function withSensitivity<Result>(
  pool: Pool,
  domain: Domain,
  stations: Points,
  { errorLimit, kernel = GRAVITY_KERNELS.gz, ...work }: OperatorNeeds,
  use: (operator: Operator) => Result,
): Result {
  const layout = { kernel, stations, domain };
  const demands = { kind: null, errorLimit, memoryBytes: MEMORY_BYTES };
  const [{ kind, level }] = operatorCandidates([layout], { ...work, bytes: 0, seconds: 0 }, demands);
  const operator = OPERATORS[kind].build(pool, layout, level);
  try {
    return use(operator);
  } finally {
    operator.release();
  }
}

const DECADES = 7;

const FITS_PER_DECADE = 30;

/**
 * Tikhonov fits to `data`, from one that is damped to almost nothing down to one that is hardly damped. `parameters` is
 * T, the sum of the filter factors: how many the fit has in effect.
 */
export function dampedFits({ sigma, coefficients }: Spectrum, data: Float64Array) {
  const unreachable = Math.max(0, dot(data, data) - dot(coefficients, coefficients));
  return Array.from({ length: DECADES * FITS_PER_DECADE }, (_, place) => {
    const alpha = 10 * (sigma[0] ?? 1) * 10 ** (-place / FITS_PER_DECADE);
    let [squaredMisfit, parameters] = [unreachable, 0];
    for (let i = 0; i < sigma.length; i++) {
      const factor = sigma[i] ** 2 / (sigma[i] ** 2 + alpha ** 2);
      squaredMisfit += ((1 - factor) * coefficients[i]) ** 2;
      parameters += factor;
    }
    return { alpha, squaredMisfit, parameters };
  });
}

export type DampedFit = ReturnType<typeof dampedFits>[number];
