// The geometry that fits an anomaly best: min ‖r(p)‖²/s² + a weak prior, by Gauss–Newton from starts that the data choose.
// r is the residual in standard deviations, and s² the variance that it has in effect. Sizes are in logarithms. The prior
// only picks among bodies that the data cannot tell apart, such as thin plates of one strength.
import { DEGREE } from '#engine/base/angles';
import { centreOf, type BodyShape, type SimpleBody } from '#engine/geometry/simple-body';
import { gaussNewton } from '#engine/numerics/linalg/gauss-newton';
import { dot } from '#engine/numerics/linalg/vectors';
import { bestContrast, type Anomaly, type Rock } from './contrast';

export const UNKNOWNS = [
  'east',
  'north',
  'top',
  'dip',
  'dipDirection',
  'thickness',
  'extent',
  'length',
  'pitch',
] as const;
export type Unknown = (typeof UNKNOWNS)[number];
const COUNTS: Readonly<Record<BodyShape, number>> = { pipe: 7, box: 8, plate: 8, ellipsoid: 9 };
export const placeOf = (name: Unknown) => UNKNOWNS.indexOf(name);

/** Where an anomaly is, and how large. */
export interface Site {
  readonly east: number;
  readonly north: number;
  /** The ground's elevation there. */
  readonly ground: number;
  /** In metres: the distance from the stations to the source, and the width of the area. */
  readonly scale: number;
  readonly width: number;
}

export interface Model {
  readonly shape: BodyShape;
  readonly site: Site;
  readonly anomaly: Anomaly;
  readonly rock: Rock;
  /** A usual contrast. */
  readonly usual: number;
  /** s². */
  readonly variance: number;
  /** Keeps an ellipsoid thinnest across its plane, so that its axes cannot swap names. */
  readonly isOrdered?: boolean;
  poll(): void;
}

export interface Fit {
  readonly point: Float64Array;
  /** The objective. */
  readonly chiSquared: number;
  readonly converged: boolean;
}

/** In degrees. A level top has no meaning for a flatter plate or pipe. */
const LEAST_DIP = 5;
/** The least size as a fraction of the scale, and the greatest size and depth in widths of the area. */
const [LEAST_SIZE, MOST_SIZE, MOST_DEPTH] = [0.002, 10, 1.5];
/** A depth is taken from this many scales above the ground, so that its logarithm can reach the ground. */
const DEPTH_OFFSET = 0.25;
/** The prior's mean and standard deviation of some logarithms, in scales. */
const PRIORS: Partial<Record<Unknown, readonly number[]>> = {
  top: [-0.2, 2],
  thickness: [-1, 4],
  extent: [0.5, 4],
  length: [0.5, 4],
};
/** Its standard deviations of the contrast's logarithm, and of a position or an angle about its start. */
const [CONTRAST_PRIOR, OTHER_PRIOR] = [2.5, 30];
/** The weight of a step beyond a limit. */
const WALL = 300;

/** The least and greatest of each unknown. */
export function limitsOf({ shape, site: { scale, width } }: Pick<Model, 'shape' | 'site'>): [number, number][] {
  const size: [number, number] = [Math.log(LEAST_SIZE), Math.log((MOST_SIZE * width) / scale)];
  const [place, any] = [width / scale, Infinity].map((most): [number, number] => [-most, most]);
  const depth: [number, number] = [Math.log(DEPTH_OFFSET), Math.log(DEPTH_OFFSET + (MOST_DEPTH * width) / scale)];
  const dip: [number, number] = shape === 'ellipsoid' ? any : [LEAST_DIP * DEGREE, Math.PI - LEAST_DIP * DEGREE];
  return [place, place, depth, dip, any, size, size, size, any].slice(0, COUNTS[shape]);
}

export function bodyAt(model: Pick<Model, 'shape' | 'site'>, point: Float64Array): SimpleBody {
  const { shape, site } = model;
  // The walls hold the search only nearly within its limits.
  const [east, north, depth, dip, dipDirection, thickness, extent, length = thickness, pitch = 0] = limitsOf(model).map(
    ([low, high], i) => Math.min(high + 0.02, Math.max(low - 0.02, point[i])),
  );
  const size = (logarithm: number) => site.scale * Math.exp(logarithm);
  return {
    ...{ shape, east: site.east + site.scale * east, north: site.north + site.scale * north },
    top: site.ground + site.scale * DEPTH_OFFSET - size(depth),
    ...{ dip: dip / DEGREE, dipDirection: dipDirection / DEGREE, pitch: pitch / DEGREE },
    ...{ thickness: size(thickness), extent: size(extent), length: size(length) },
  };
}

export function pointOf(site: Site, body: SimpleBody): Float64Array {
  const size = (metres: number) => Math.log(metres / site.scale);
  return Float64Array.of(
    ...[(body.east - site.east) / site.scale, (body.north - site.north) / site.scale],
    size(Math.max(0, site.ground - body.top) + site.scale * DEPTH_OFFSET),
    ...[body.dip * DEGREE, body.dipDirection * DEGREE],
    ...[size(body.thickness), size(body.extent), size(body.length), body.pitch * DEGREE],
  ).slice(0, COUNTS[body.shape]);
}

/** The data's residuals, and then the priors' and the walls'. */
export function residualsOf(model: Model, centre: Float64Array) {
  const { anomaly, rock, usual, variance } = model;
  const limits = limitsOf(model);
  const priors = UNKNOWNS.map((name, i) => PRIORS[name] ?? [centre[i], OTHER_PRIOR]);
  return (point: Float64Array) => {
    model.poll();
    const { residuals, value } = bestContrast(bodyAt(model, point), anomaly, rock);
    const all = new Float64Array(residuals.length + 2 * point.length + 2);
    for (let i = 0, weight = 1 / Math.sqrt(variance); i < residuals.length; i++) all[i] = weight * residuals[i];
    limits.forEach(([low, high], i) => {
      all[residuals.length + 2 * i] = (point[i] - priors[i][0]) / priors[i][1];
      all[residuals.length + 2 * i + 1] = WALL * (Math.max(0, point[i] - high) + Math.min(0, point[i] - low));
    });
    const [thickness, ...others] = point.subarray(placeOf('thickness'), placeOf('pitch'));
    if (model.isOrdered) all[all.length - 2] = WALL * Math.max(0, thickness - Math.min(...others));
    all[all.length - 1] = Math.log(Math.abs(value) / usual + 1e-6) / CONTRAST_PRIOR;
    return all;
  };
}

/** The steps between checks, and the fall in the objective over them that counts as none. */
const [STEPS_PER_CHECK, NO_GAIN] = [4, 0.05];

/** `held` are the unknowns that stay as they are. It has converged once a few steps gain nothing that matters. */
export function refined(model: Model, start: Float64Array, maxSteps: number, held: readonly number[] = []): Fit {
  const fixed = model.shape === 'box' ? [...held, placeOf('dip'), placeOf('dipDirection')] : held;
  const free = [...start.keys()].filter((i) => !fixed.includes(i));
  const whole = (part: Float64Array) => start.map((value, i) => part[free.indexOf(i)] ?? value);
  const residuals = residualsOf(model, start);
  let before = Infinity;
  const fit = gaussNewton(
    (part) => residuals(whole(part)),
    Float64Array.from(free, (i) => start[i]),
    {
      maxSteps,
      hasSettled(chiSquared, steps) {
        if (steps % STEPS_PER_CHECK > 0) return false;
        const gain = before - chiSquared;
        before = chiSquared;
        return gain < NO_GAIN;
      },
    },
  );
  return { ...fit, point: whole(fit.point) };
}

export const byMisfit = (a: Fit, b: Fit) => a.chiSquared - b.chiSquared;

const START_DIPS = [40, 90, 140];
const START_DIRECTIONS = [0, 30, 60, 90, 120, 150];
/** Thickness, extent and length, in scales. */
const START_SIZES = [
  [0.3, 1.2, 1.5],
  [0.3, 3, 6],
  [1, 1.5, 2.5],
  [0.2, 15, 30],
];
/** How many starts go on at each stage, and for how many steps. */
const STAGES = [
  [9, 7],
  [4, 25],
];

/** Bodies of many attitudes and sizes about a point source, of which the best few are refined. Best first. */
export function searched(model: Model, sourceElevation: number, others: readonly Float64Array[] = []): Fit[] {
  const { shape, site } = model;
  const [dips, directions] = shape === 'box' ? [[90], [90]] : [START_DIPS, START_DIRECTIONS];
  const byDip = dips.map((dip) =>
    directions
      .map((dipDirection) => {
        const fits = START_SIZES.map((sizes) => {
          const [thickness, extent, length] = sizes.map((size) => size * site.scale);
          const top = Math.min(site.ground - 0.05 * site.scale, sourceElevation + 0.4 * site.scale);
          const body = { shape, ...site, top, dip, dipDirection, thickness, extent, length, pitch: 0 };
          // The source that was found is a little way down its dip.
          const [east, north] = centreOf({ ...body, extent: site.scale });
          const point = pointOf(site, { ...body, east: 2 * site.east - east, north: 2 * site.north - north });
          const residuals = residualsOf(model, point)(point);
          return { point, chiSquared: dot(residuals, residuals), converged: false };
        });
        return fits.sort(byMisfit)[0];
      })
      .sort(byMisfit),
  );
  const first = byDip.flatMap((fits) => fits.slice(0, STAGES[0][0] / dips.length)).map(({ point }) => point);
  const tried = [...others, ...first].map((point) => refined(model, point, STAGES[0][1])).sort(byMisfit);
  return tried
    .slice(0, STAGES[1][0])
    .map(({ point }) => refined(model, point, STAGES[1][1]))
    .sort(byMisfit);
}
