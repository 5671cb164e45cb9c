// Fits a plate, an ellipsoid, a pipe or a box to the strongest anomaly of some surveys, and says how well it is known.
import { InputError } from '#engine/base/input-error';
import { figure } from '#engine/base/wording';
import { angleBetween, directionOf } from '#engine/forward/fields/magnetic';
import { rangeOf, spanOf, type Range } from '#engine/geometry/points';
import { axesOf, centreOf, volumeOf, type BodyShape, type SimpleBody } from '#engine/geometry/simple-body';
import { DEGREE } from '#engine/base/angles';
import { dot3, scaled } from '#engine/geometry/convex-solid';
import { gaussNewton } from '#engine/numerics/linalg/gauss-newton';
import { dot, peakOf as greatestOf } from '#engine/numerics/linalg/vectors';
import { bestContrast, type Rock } from './contrast';
import { doubtsOfResultant, withEdges, type Doubt } from './edges';
import type { Estimate, Estimates } from './fitted-body';
import { deviationsAt, effectiveVariance, FOOTPRINT, profileOf, RANGE_REACH, varianceOfShape } from './ranges';
import { peakOf, rowsAbout, type Readings } from './readings';
import {
  bodyAt,
  byMisfit,
  limitsOf,
  placeOf,
  pointOf,
  refined,
  searched,
  type Fit,
  type Model,
  type Site,
} from './search';

export interface FitContext {
  stage(text: string): void;
  poll(): void;
}

/** How many readings the search and the final fit use. */
const [SEARCH_READINGS, FIT_READINGS] = [350, 2000];
const FINAL_STEPS = 80;
/** The greatest contrast that is tried unless bounds are given, and a usual one, in g/cm³ and in SI. */
const CONTRASTS = { density: { most: 5, usual: 0.5 }, susceptibility: { most: 20, usual: 0.1 } };
/** The fall in the objective that two more unknowns give by chance once in a thousand fits. */
const REMANENCE_GAIN = 13.8;
/** Any unevenness turns strong rock's direction by up to so many degrees, so a smaller turn takes this many times the gain. */
const [SLIGHT_TURN, SLIGHT_PENALTY] = [10, 10];
/** The least fall in the objective from no body to the best one. Noise alone gives up to about 30. */
export const LEAST_GAIN = 50;
/** The least share of the anomaly around it that a body must explain. */
const LEAST_EXPLAINED = 0.5;

/** In widths of the area. */
const ENDLESS = 1.5;
/** In degrees. */
const NEARLY_UPRIGHT = 80;
/** In degrees. A dip trades against the direction of the inducing field, which is known no better than this. */
const FIELD_ERROR = 1;
/** μ₀, in nT for each A/m. */
const PERMEABILITY = 400 * Math.PI;

const squared = (values: Float64Array) => dot(values, values);
const wrapped = (degrees: number) => ((degrees % 360) + 360) % 360;

/** The place and depth of the point source that fits best, which set the search's starts and its scale. */
function pointSource(readings: Readings, rock: Rock) {
  const { stations, ground } = readings;
  const width = Math.max(spanOf(stations.x), spanOf(stations.y), spanOf(stations.z));
  const peak = peakOf(readings, readings.anomalyOf([...stations.x.keys()]));
  const [east, north, level] = [stations.x[peak], stations.y[peak], stations.z[peak]];
  const anomaly = readings.anomalyOf(rowsAbout(readings, [east, north], width / 20, SEARCH_READINGS));
  const fits = [0.02, 0.06, 0.18].map((share) => {
    const at = ([u, v, depth]: Float64Array) => {
      const scale = Math.min(width / 2, Math.max(width / 500, share * width * Math.exp(depth)));
      return { east: east + share * width * u, north: north + share * width * v, top: level - scale, scale };
    };
    const sphere = {
      shape: 'ellipsoid',
      dip: 0,
      dipDirection: 0,
      pitch: 0,
      thickness: 1,
      length: 1,
      extent: 1,
    } as const;
    const residuals = (point: Float64Array) => bestContrast({ ...sphere, ...at(point) }, anomaly, rock).residuals;
    const { point, chiSquared } = gaussNewton(residuals, new Float64Array(3), { maxSteps: 12 });
    return { ...at(point), chiSquared };
  });
  const { top, chiSquared, ...best } = fits.reduce((a, b) => (b.chiSquared < a.chiSquared ? b : a));
  return { site: { ...best, width, ground: ground(best.east, best.north) } satisfies Site, elevation: top };
}

/** The same body with a dip of at most 90°. An ellipsoid is thinnest across its plane, and longest along its length. */
function canonical(body: SimpleBody): SimpleBody {
  const { shape, dip, dipDirection } = body;
  if (shape !== 'ellipsoid')
    return { ...body, dip: Math.min(dip, 180 - dip), dipDirection: wrapped(dipDirection + (dip > 90 ? 180 : 0)) };
  const sizes = [body.length, body.extent, body.thickness];
  const [long, middle, thin] = axesOf(body)
    .map((axis, i) => ({ axis, size: sizes[i] }))
    .sort((a, b) => b.size - a.size);
  const [east, north, up] = scaled(thin.axis[2] < 0 ? -1 : 1, thin.axis);
  const plane = {
    ...body,
    dip: Math.acos(Math.min(1, up)) / DEGREE,
    dipDirection: wrapped(Math.atan2(east, north) / DEGREE),
    pitch: 0,
  };
  const [strike, down] = axesOf(plane);
  const pitch = wrapped(Math.atan2(dot3(long.axis, down), dot3(long.axis, strike)) / DEGREE) % 180;
  return { ...plane, pitch, length: long.size, extent: middle.size, thickness: thin.size };
}

/** An upright plate that is thicker than it is long is the same plate turned a quarter round. */
function lengthwise(body: SimpleBody): SimpleBody {
  const { shape, dip, dipDirection, thickness, length } = body;
  if (shape !== 'plate' || dip < NEARLY_UPRIGHT || thickness < length) return body;
  return { ...body, dip: 90, dipDirection: dipDirection + 90, thickness: length, length: thickness };
}

/** The kinds of rock to try, the simplest first. */
function rocksOf({ property, bounds, field, magnetization, isVector, isInduced, demagnetizes }: Readings): Rock[] {
  const { most } = CONTRASTS[property];
  const [low, high] = [bounds?.[0] ?? (field ? 0 : -most), bounds?.[1] ?? Math.max(most, 2 * (bounds?.[0] ?? 0))];
  if (!field || magnetization) return [{ kind: 'fixed', direction: magnetization, bounds: [low, high] }];
  const free: Rock = { kind: 'free', bounds: [Math.max(0, low), high] };
  const induced: Rock = { kind: demagnetizes ? 'induced' : 'fixed', direction: field, bounds: [low, high] };
  return isVector ? [free] : isInduced ? [induced] : [induced, free];
}

export function fitSimpleBody(readings: Readings, shape: BodyShape, { stage, poll }: FitContext) {
  const { stations, deviations, ground, property, field, hasErrors } = readings;
  const unsettled = (reason: string) => new InputError(`No ${shape} was fitted: ${reason}`);
  const rocks = rocksOf(readings);
  stage('Finding the anomaly');
  const source = pointSource(readings, { ...rocks.at(-1)!, bounds: [-Infinity, Infinity] });
  const [few, many] = [SEARCH_READINGS, FIT_READINGS].map((count) =>
    readings.anomalyOf(rowsAbout(readings, [source.site.east, source.site.north], 2 * source.site.scale, count)),
  );
  const base = { shape, site: source.site, usual: CONTRASTS[property].usual, variance: 1, poll };
  const residualsAt = (model: Model, { point }: Fit) =>
    bestContrast(bodyAt(model, point), model.anomaly, model.rock).residuals;
  /** Errors that were given are never narrowed. */
  function varianceOf(model: Model, fit: Fit) {
    const count = model.anomaly.data.length;
    const variance =
      (effectiveVariance(model.anomaly, residualsAt(model, fit)) * count) / Math.max(1, count - fit.point.length - 4);
    return Math.max(variance, hasErrors ? 1 : 0.25);
  }

  // Each kind of rock also starts from the best of the other.
  const found: Fit[][] = [];
  for (const rock of rocks.toReversed()) {
    stage(rock.kind === 'free' ? 'Searching, with remanence' : 'Searching');
    const others = found.flatMap(([{ point }]) => [point]);
    found.unshift(searched({ ...base, anomaly: few, rock }, source.elevation, others));
  }
  stage('Refining');
  const variance = varianceOf({ ...base, anomaly: many, rock: rocks.at(-1)! }, found.at(-1)![0]);
  const models = rocks.map((rock): Model => ({ ...base, anomaly: many, rock, variance }));
  const polished: Fit[][] = [];
  for (const [i, model] of models.entries()) {
    const rivals = found[i].filter(
      ({ chiSquared }, j, all) =>
        j === 0 || (chiSquared > all[j - 1].chiSquared + 0.5 && chiSquared < all[0].chiSquared + 10 * variance),
    );
    polished.push(
      [...rivals, ...polished.map(([fit]) => fit)]
        .map(({ point }) => refined(model, point, FINAL_STEPS / 2))
        .sort(byMisfit),
    );
  }
  // Strong rock must have its edges before it is compared, or they would pass for remanence.
  const edged = withEdges(models[0], polished[0][0], varianceOf);
  if (edged) {
    models[0] = { ...edged.model, variance };
    polished[0] = [edged.fit, ...polished[0].slice(1)].map(({ point }, i) => refined(models[0], point, i && 8));
  }
  const gain =
    ((polished[0][0].chiSquared - polished.at(-1)![0].chiSquared) * variance) /
    Math.max(
      varianceOf(models.at(-1)!, polished.at(-1)![0]),
      edged ? varianceOfShape(models.at(-1)!, polished.at(-1)![0]) : 0,
    );
  const [induced, free] = models.map(
    (one, i) => bestContrast(bodyAt(one, polished[i][0].point), one.anomaly, one.rock).magnetization!,
  );
  const isSlight = edged && free && angleBetween(directionOf(induced), directionOf(free)) < SLIGHT_TURN;
  const chosen = gain > REMANENCE_GAIN * (isSlight ? SLIGHT_PENALTY : 1) ? 1 : 0;

  // Depths are now taken from the ground over the body itself.
  const [first, ...rivals] = polished[chosen].map(({ point }) => lengthwise(canonical(bodyAt(base, point))));
  const site = { ...source.site, ground: ground(first.east, first.north) };
  const model = {
    ...models[chosen],
    site,
    isOrdered: shape === 'ellipsoid',
    variance: varianceOf(models[chosen], polished[chosen][0]),
  };
  let best = refined(model, pointOf(site, first), FINAL_STEPS);
  best = { ...best, point: pointOf(site, canonical(bodyAt(model, best.point))) };
  const body = canonical(bodyAt(model, best.point));

  const whole = readings.anomalyOf([...stations.x.keys()]);
  const edges = chosen === 0 ? edged : undefined;
  const { value: contrast, magnetization } = bestContrast(body, model.anomaly, model.rock);
  const direction = magnetization && directionOf(scaled(Math.sign(contrast) || 1, magnetization));
  const size = magnetization ? Math.sign(contrast) * Math.hypot(...magnetization) : contrast;
  const own = bestContrast(body, edges?.corrected(whole) ?? whole, { kind: 'fixed', direction, bounds: [size, size] });
  const [ownField, peak] = [own.field(), greatestOf(own.field())];
  const around = (values: Float64Array) => values.filter((_, i) => Math.abs(ownField[i]) >= FOOTPRINT * peak);
  const noise = Math.min(around(own.residuals).length, squared(around(own.residuals)));
  const explained = 1 - (squared(around(own.residuals)) - noise) / (squared(around(whole.data)) - noise);
  const advice = 'Crop the survey to one anomaly, or try another shape (--crop, --shape).';
  if (!((squared(many.data) - squared(residualsAt(model, best))) / model.variance > LEAST_GAIN))
    throw unsettled(
      `no anomaly stands clear of the noise and the other geology${readings.bounds ? ', within the bounds' : ''}. ${advice}`,
    );
  if (!(explained > LEAST_EXPLAINED))
    throw unsettled(
      `the best one explains only ${figure(100 * Math.max(0, explained), 2)}% of the anomaly around it. ${advice}`,
    );
  if (!best.converged) throw unsettled(`the search did not settle. ${advice}`);

  stage('Finding the ranges');
  const wide = { ...model, variance: Math.max(model.variance, varianceOfShape(model, best)) };
  const centre = wide.variance > model.variance ? refined(wide, best.point, FINAL_STEPS / 2) : best;
  const doubts = edges?.doubts ?? (readings.demagnetizes ? doubtsOfResultant(model, best) : []);
  const deviationOf = deviationsAt(wide, centre);
  const others = rivals
    .map((rival) => refined(wide, pointOf(site, rival), 8))
    .filter(({ chiSquared }) => chiSquared < centre.chiSquared + RANGE_REACH ** 2);
  const names = (['top', 'dip', 'thickness'] as const).filter((name) => name !== 'dip' || shape !== 'box');
  const profiles = names.map((name) =>
    profileOf(
      wide,
      centre,
      name,
      deviationOf((at) => at[placeOf(name)]),
    ),
  );
  const ends = profiles.flatMap(({ range }, i) =>
    range.map((end) => ({ name: names[i], body: bodyAt(model, centre.point.with(placeOf(names[i]), end)) })),
  );
  if (profiles[0].range[1] >= limitsOf(model)[placeOf('top')][1])
    throw unsettled('the readings do not fix its depth. Take in more of the anomaly, out to its flanks.');
  const allowed = [best, centre, ...others, ...profiles.flatMap(({ within }) => within)].map(({ point }) =>
    bodyAt(model, point),
  );

  const spanning = (value: number, values: readonly number[]): Estimate => {
    const [low, high]: Range = rangeOf([value, ...values]);
    return { value, low, high };
  };
  /** A size or a contrast is widened by a factor, and so keeps its sign. */
  function widened({ value, low, high }: Estimate, of: (doubt: Doubt) => number, isPositive: boolean): Estimate {
    const shifts = doubts.map((doubt) => doubt.share * (isPositive ? Math.log(of(doubt) / value) : of(doubt) - value));
    const shift = Math.hypot(...shifts.filter(Number.isFinite));
    return isPositive
      ? { value, low: low / Math.exp(shift), high: high * Math.exp(shift) }
      : { value, low: low - shift, high: high + shift };
  }
  const over = (of: (one: SimpleBody) => number, ends: readonly number[], isPositive = false) =>
    widened(
      spanning(of(body), [...ends, ...allowed.map(of)]),
      (doubt) => of(lengthwise(canonical(doubt.body))),
      isPositive,
    );
  /** Over every body that was found to fit, and at least its linearized range. */
  function estimateOf(of: (one: SimpleBody) => number, isPositive = false): Estimate {
    const value = of(body);
    const spread = RANGE_REACH * deviationOf((at) => of(bodyAt(model, at)));
    const linear = [-1, 1].map((way) =>
      isPositive && value ? value * Math.exp(way * Math.min(3, spread / Math.abs(value))) : value + way * spread,
    );
    return over(of, linear, isPositive);
  }
  const profiled = (name: (typeof names)[number], of: (one: SimpleBody) => number) =>
    over(
      of,
      ends.filter((end) => end.name === name).map((end) => of(end.body)),
      name === 'thickness',
    );
  const turnOf = ({ dipDirection }: SimpleBody) => wrapped(dipDirection - body.dipDirection + 180) - 180;
  /** Over 90° for a body that leans the other way. */
  const dipOf = (one: SimpleBody) => (Math.abs(turnOf(one)) > 90 ? 180 - one.dip : one.dip);
  const contrastOf = (one: SimpleBody) => bestContrast(one, model.anomaly, model.rock).value;
  const clipped = ({ value, low, high }: Estimate, [least, most]: Range) =>
    Object.fromEntries(
      Object.entries({ value, low, high }).map(([key, one]) => [key, Math.min(most, Math.max(least, one))]),
    ) as unknown as Estimate;
  /** The readings say little of a size beyond their own width, whatever the search's limit makes of it. */
  function sizeOf(name: 'length' | 'extent'): Estimate {
    const { value, low, high } = estimateOf((one) => one[name], true);
    return spanning(value, [low, high, ...(value > ENDLESS * site.width ? [site.width, 10 * value] : [])]);
  }
  const isEndless = Math.max(body.length, body.extent) > ENDLESS * site.width;
  const dipRange = ({ value, low, high }: Estimate, more = field ? FIELD_ERROR : 0): Estimate =>
    clipped(
      { value, low: value - Math.hypot(value - low, more), high: value + Math.hypot(high - value, more) },
      [0, 180],
    );
  const depthOf = (elevation: number) => site.ground - elevation;
  const bearing = estimateOf((one) => body.dipDirection + (wrapped(turnOf(one) + 90) % 180) - 90);

  return {
    body: { ...body, top: Math.min(body.top, site.ground) },
    ground: site.ground,
    estimates: {
      east: estimateOf(({ east }) => east),
      north: estimateOf(({ north }) => north),
      depth: clipped(
        profiled('top', ({ top }) => depthOf(top)),
        [0, Infinity],
      ),
      ...(shape !== 'box' && {
        dip: dipRange(profiled('dip', dipOf)),
        dipDirection: clipped(bearing, [body.dipDirection - 180, body.dipDirection + 180]),
      }),
      thickness: profiled('thickness', ({ thickness }) => thickness),
      ...(shape !== 'pipe' && { length: sizeOf('length') }),
      extent: sizeOf('extent'),
      ...(shape === 'ellipsoid' && { centreDepth: estimateOf((one) => depthOf(centreOf(one)[2])) }),
      contrast: clipped(
        widened(spanning(contrast, allowed.map(contrastOf)), (doubt) => doubt.contrast, true),
        model.rock.bounds,
      ),
      ...(property === 'density' &&
        !isEndless && { mass: estimateOf((one) => (contrastOf(one) * volumeOf(one)) / 1e6, true) }),
    } as Estimates,
    /** The resultant, with its declination from grid north. */
    magnetization: field &&
      direction && {
        ...direction,
        strength: (Math.abs(size) * field.intensity) / PERMEABILITY,
        angleFromField: angleBetween(direction, field),
        kind:
          model.rock.kind === 'free'
            ? ('remanent' as const)
            : readings.magnetization
              ? ('given' as const)
              : ('induced' as const),
      },
    explained,
    /** It is strong enough for its ranges to allow for uneven magnetization. */
    isUneven: doubts.length > 0,
    /** It goes on far beyond the readings, along its strike or down its dip. */
    isEndless,
    chiSquared: squared(own.residuals),
    /** How many times wider the ranges are than the readings' errors alone would make them. */
    widening: Math.sqrt(wide.variance),
    normalized: own.residuals,
    predicted: readings.observed.map((value, i) => value - own.residuals[i] * deviations[i]),
  };
}

export type BodyFit = ReturnType<typeof fitSimpleBody>;
