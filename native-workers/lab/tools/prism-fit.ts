// Parametric inversion for one vertical prism, with its uncertainty: min ‖(d − g(p))/σ‖² over the seven parameters p,
// within limits, by Gauss–Newton (Pajić 2007, chapter 2).
import type { Range } from '#engine/geometry/points';
import { appraiseFit, gaussNewton, jacobianOf, type GaussNewtonOptions } from '#engine/numerics/linalg/gauss-newton';
import { box, type Body } from '#engine/geometry/solids';

export const PRISM_KEYS = ['east', 'north', 'width', 'length', 'depth', 'thickness', 'contrast'] as const;
export type PrismKey = (typeof PRISM_KEYS)[number];

/** In metres: its centre in plan, its size to the east and north, and its top below the datum. */
export type Prism = Readonly<Record<PrismKey, number>>;

export interface PrismProblem {
  /** The elevation that depths are measured from. */
  readonly datum: number;
  /** Those of the sizes, the depth and the contrast must not span zero. */
  readonly limits: Readonly<Record<PrismKey, Range>>;
  /** Data less prediction, in standard deviations. */
  residualsOf(body: Body): Float64Array;
}

/** A value within this fraction of its range from a limit counts as at that limit. */
const AT_LIMIT = 0.005;

const prismOf = (values: Float64Array) => Object.fromEntries(PRISM_KEYS.map((key, i) => [key, values[i]])) as Prism;
const isPosition = (key: PrismKey) => key === 'east' || key === 'north';

export const bodyOf = ({ east, north, width, length, depth, thickness, contrast }: Prism, datum: number) =>
  box(
    [east - width / 2, east + width / 2],
    [north - length / 2, north + length / 2],
    [datum - depth - thickness, datum - depth],
    contrast,
  );

/** Sizes and contrasts are solved for in logarithms, in which their trade-off at constant mass is linear. */
function valueAt(key: PrismKey, [low, high]: Range, fraction: number): number {
  return isPosition(key) ? low + fraction * (high - low) : low * (high / low) ** fraction;
}

function fractionAt(key: PrismKey, [low, high]: Range, value: number): number {
  return isPosition(key) ? (value - low) / (high - low) : Math.log(value / low) / Math.log(high / low);
}

export function fitPrism({ datum, limits, residualsOf }: PrismProblem, start: Prism, options?: GaussNewtonOptions) {
  const residuals = (values: Float64Array) => residualsOf(bodyOf(prismOf(values), datum));
  // A logistic map keeps each unknown within its limits.
  const valuesAt = (free: Float64Array) =>
    free.map((value, i) => valueAt(PRISM_KEYS[i], limits[PRISM_KEYS[i]], 1 / (1 + Math.exp(-value))));
  const first = Float64Array.from(PRISM_KEYS, (key) => {
    const fraction = Math.min(0.98, Math.max(0.02, fractionAt(key, limits[key], start[key])));
    return Math.log(fraction / (1 - fraction));
  });
  const { point, ...fit } = gaussNewton((free) => residuals(valuesAt(free)), first, options);

  const values = valuesAt(point);
  const prism = prismOf(values);
  const scales = PRISM_KEYS.map((key) => (isPosition(key) ? prism.width + prism.length : Math.abs(prism[key])));
  const { deviationOf, normalized } = appraiseFit(jacobianOf(residuals, values, scales), residuals(values));
  /** Contrast times volume: tonnes, for a density. */
  const amount = prism.width * prism.length * prism.thickness * prism.contrast;
  const amountSlopes = values.map((value, i) =>
    isPosition(PRISM_KEYS[i]) || PRISM_KEYS[i] === 'depth' ? 0 : amount / value,
  );
  return {
    ...fit,
    prism,
    deviations: prismOf(values.map((_, i) => deviationOf(values.map((__, j) => Number(i === j))))),
    amount: { value: amount, deviation: deviationOf(amountSlopes) },
    normalized,
    atLimits: PRISM_KEYS.filter((key) => Math.abs(fractionAt(key, limits[key], prism[key]) - 0.5) > 0.5 - AT_LIMIT),
  };
}

export type PrismFit = ReturnType<typeof fitPrism>;
