// Parametric inversion: fits the position, size and contrast of one rectangular prism by nonlinear least squares.
import { InputError } from '#engine/base/input-error';
import { medianOf } from '#engine/base/statistics';
import { counted, figure, listed } from '#engine/base/wording';
import { prismField } from '#engine/forward/fields/prism-field';
import { PROPERTIES } from '#engine/forward/fields/quantities';
import { pointsWithin } from '#engine/forward/operators/stack';
import { cellAt, edgesOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { rangeOf, type Range } from '#engine/geometry/points';
import { targetFor } from '#engine/methods/target-misfit';
import type { GaussNewtonOptions } from '#engine/numerics/linalg/gauss-newton';
import { within } from '#engine/numerics/linalg/operator';
import { dot } from '#engine/numerics/linalg/vectors';
import type { Problem } from '#engine/problem/problem';
import { joined } from '#engine/problem/readings';
import type { Body } from '#engine/geometry/solids';
import type { SimpleBody } from '#engine/geometry/simple-body';
import type { FittedAnomaly, FittedBody } from '#engine/parametric/fitted-body';
import { LEAST_GAIN } from '#engine/parametric/fit';
import { holeThrough } from '#engine/parametric/hole';
import { RANGE_REACH } from '#engine/parametric/ranges';
import { extentOf } from '#engine/survey/field/coverage';
import { regionalField } from '#engine/survey/regional';
import { bodyOf, fitPrism, PRISM_KEYS, type PrismFit, type PrismKey } from './prism-fit';
import { mapOf, narrowed, problemOf, type ToolSetup } from './tool-setup';
import type { Findings } from './tool';

const MIN_READINGS = 20;
/** Of the first guesses, as shares of the survey's width. */
const STARTING_SIZES = [0.04, 0.1, 0.25];
const MAX_CONTRAST = 5;
/** After its usual steps, a search goes on only while it still gains. */
const [USUAL_STEPS, MAX_STEPS, STEPS_PER_CHECK] = [100, 400, 20];
/** It stands for a range with no end. */
const MOST_REACH = 1e6;
/** In SI. Above it, self-demagnetization matters. */
const STRONG = 0.1;
/**
 * The largest of m normal residuals is about √(2 ln m). An outlier must exceed that by this many standard deviations.
 */
const FLAG_MARGIN = 0.7;
const NAMES: Readonly<Record<PrismKey, string>> = {
  east: 'Centre, east',
  north: 'Centre, north',
  width: 'Width, west to east',
  length: 'Length, south to north',
  depth: 'Depth to the top',
  thickness: 'Thickness',
  contrast: 'Contrast',
};

/** Where the first survey's anomaly is greatest, and the ground there. A lone spike is not taken for it. */
function peakPlace({ stations, channels, domain, deviations }: Problem, data: Float64Array) {
  const { x, y } = pointsWithin(stations, channels[0]);
  const values = within(data, channels[0]).map((value, i) => value * deviations[i]);
  const level = medianOf(values);
  const strongest = [...values.keys()]
    .sort((a, b) => Math.abs(values[b] - level) - Math.abs(values[a] - level))
    .slice(0, 3);
  const apart = (i: number) => strongest.reduce((sum, j) => sum + Math.hypot(x[i] - x[j], y[i] - y[j]), 0);
  const peak = strongest.reduce((a, b) => (apart(b) < apart(a) ? b : a));
  const edges = edgesOf(domain.mesh);
  const column = cellAt(edges.north, y[peak]) * domain.mesh.dx.length + cellAt(edges.east, x[peak]);
  return { east: x[peak], north: y[peak], datum: edges.elevation[domain.topLayers[column]] };
}

/** Those of one sign that the bounds allow. */
function contrastLimits([low, high]: Range, sign: number): Range | undefined {
  const [near, far] = sign > 0 ? [low, high] : [-high, -low];
  const most = Math.min(far, Math.max(MAX_CONTRAST, 2 * near));
  return most > 0 ? [sign * Math.max(near, 1e-5 * most), sign * most] : undefined;
}

function stopping(): GaussNewtonOptions {
  let before = Infinity;
  function hasSettled(chiSquared: number, steps: number) {
    if (steps % STEPS_PER_CHECK > 0) return false;
    const gain = before - chiSquared;
    before = chiSquared;
    return steps >= USUAL_STEPS && gain < 1 + chiSquared / 1000;
  }
  return { maxSteps: MAX_STEPS, hasSettled };
}

function bestFit({ cache, stage }: ToolSetup, problem: Problem) {
  const { stations, blocks, observed, deviations } = problem;
  const { projected } = regionalField(problem);
  const weighted = (values: Float64Array) => projected(values.map((value, i) => value / deviations[i]));
  const data = weighted(observed);
  const fieldOf = ({ mesh, density }: Body) =>
    weighted(
      joined(
        blocks.map((block) => prismField(cache.pool, block.kernels[0], mesh, density, pointsWithin(stations, block))),
      ),
    );
  const residualsOf = (body: Body) => fieldOf(body).map((value, i) => data[i] - value);

  const { datum, ...place } = peakPlace(problem, data);
  const extent = Math.max(extentOf(stations), rangeOf(stations.z)[1] - rangeOf(stations.z)[0]);
  const around = ([low, high]: Range): Range => [low - extent / 4, high + extent / 4];
  const size: Range = [extent / 1000, 2 * extent];
  const shape = {
    east: around(rangeOf(stations.x)),
    north: around(rangeOf(stations.y)),
    width: size,
    length: size,
    thickness: size,
    depth: size,
  };
  const fits = STARTING_SIZES.flatMap((share, i): PrismFit[] => {
    stage(`Start ${i + 1} of ${STARTING_SIZES.length}`);
    const side = share * extent;
    const unit = { ...place, width: side, length: side, thickness: side, depth: side / 2, contrast: 1 };
    const field = fieldOf(bodyOf(unit, datum));
    const contrast = dot(field, data) / dot(field, field);
    const limits = contrast ? contrastLimits(problem.bounds, Math.sign(contrast)) : undefined;
    return limits
      ? [fitPrism({ datum, residualsOf, limits: { ...shape, contrast: limits } }, { ...unit, contrast }, stopping())]
      : [];
  });
  if (fits.length === 0)
    throw new InputError('No body within the bounds gives an anomaly of this sign. Widen the bounds.');
  const best = fits.reduce((a, b) => (b.chiSquared < a.chiSquared ? b : a));
  if (
    (dot(data, data) - best.chiSquared) / Math.max(1, best.chiSquared / data.length) <
    Math.min(LEAST_GAIN, data.length)
  )
    throw new InputError(
      'No box was fitted: no anomaly stands clear of the noise. Crop the survey to one anomaly (--crop).',
    );
  if (!best.converged)
    throw new InputError('No box was fitted: the search did not settle. Try another shape (--shape).');
  return { datum, ...best, residuals: residualsOf(bodyOf(best.prism, datum)) };
}

/** The box as the other shapes are kept, with ranges from its standard deviations. */
function recordOf(
  problem: Problem,
  fit: ReturnType<typeof bestFit>,
  spread: number,
  remarks: Pick<FittedBody, 'notes' | 'warnings'>,
): FittedAnomaly {
  const { prism, datum, chiSquared, residuals } = fit;
  const {
    property,
    observed,
    deviations,
    domain,
    channels: [first],
  } = problem;
  const [east, north] = frameOf(domain.mesh).toMap(prism.east, prism.north);
  const estimateOf = (key: PrismKey, value = prism[key]) => {
    const reach = Math.min(MOST_REACH, RANGE_REACH * spread * fit.deviations[key]);
    return {
      value,
      low: key === 'east' || key === 'north' || value < 0 ? value - reach : Math.max(0, value - reach),
      high: value + reach,
    };
  };
  const body: SimpleBody = {
    shape: 'box',
    ...{ east, north, top: datum - prism.depth, dip: 90, dipDirection: 90 + (domain.mesh.rotation ?? 0), pitch: 0 },
    ...{ thickness: prism.width, length: prism.length, extent: prism.thickness },
  };
  const { values: predicted, ...stations } = mapOf(
    problem,
    observed.map((value, i) => value - residuals[i] * deviations[i]),
  );
  return {
    record: {
      ...{
        body,
        property,
        survey: first.name,
        component: first.component,
        ground: datum,
        chiSquared,
        readings: observed.length,
        ...remarks,
      },
      estimates: {
        ...{ east: estimateOf('east', east), north: estimateOf('north', north), depth: estimateOf('depth') },
        ...{
          thickness: estimateOf('width'),
          length: estimateOf('length'),
          extent: estimateOf('thickness'),
          contrast: estimateOf('contrast'),
        },
      },
      hole: holeThrough(body, () => datum, stations),
    },
    readings: { ...stations, observed: within(observed, first), predicted, sd: within(deviations, first) },
  };
}

export function fitBox(whole: ToolSetup): Findings {
  const setup = narrowed(whole, 'property');
  const problem = problemOf(setup);
  const { observed, mapStations, property, domain } = problem;
  if (observed.length < MIN_READINGS)
    throw new InputError(`Fitting a box takes at least ${MIN_READINGS} readings, and there are ${observed.length}.`);
  const fit = bestFit(setup, problem);
  const { chiSquared, datum } = fit;
  const target = targetFor(observed.length);
  // A poor fit means that the standard deviations do not cover all that the box misses.
  const spread = Math.sqrt(Math.max(1, chiSquared / (observed.length - PRISM_KEYS.length)));
  const [east, north] = frameOf(domain.mesh).toMap(fit.prism.east, fit.prism.north);
  const estimates = PRISM_KEYS.map((key) => ({
    key,
    value: { ...fit.prism, east, north }[key],
    deviation: spread * fit.deviations[key],
  }));
  const mass =
    property === 'density' ? { value: fit.amount.value / 1e6, deviation: (spread * fit.amount.deviation) / 1e6 } : null;
  const limit = spread * (Math.sqrt(2 * Math.log(observed.length)) + FLAG_MARGIN);
  const flagged = [...fit.normalized.keys()]
    .filter((i) => Math.abs(fit.normalized[i]) > limit)
    .sort((a, b) => Math.abs(fit.normalized[b]) - Math.abs(fit.normalized[a]))
    .map((i) => ({ station: i + 1, x: mapStations.x[i], y: mapStations.y[i], normalized: fit.normalized[i] }));

  const warnings = [...setup.warnings, ...problem.warnings];
  if (chiSquared > target) {
    warnings.push(
      `One box does not fit these data: χ² is ${figure(chiSquared, 4)} against a target of ${figure(target, 4)}. The standard deviations are widened ${figure(spread, 2)} times, and may still be too small. A flagged station may be over other geology.`,
    );
  }
  if (property === 'susceptibility' && fit.prism.contrast > STRONG)
    warnings.push(
      'A box is fitted without self-demagnetization, which matters in rock this strong. Fit a plate (--shape).',
    );
  if (fit.atLimits.length > 0)
    warnings.push(
      `Held by a limit, and so not measured: ${fit.atLimits.map((key) => NAMES[key].toLowerCase()).join('; ')}.`,
    );
  const rowOf = (name: string, { value, deviation }: { value: number; deviation: number }, unit: string) => [
    name,
    value,
    Number.isFinite(deviation) ? Number(deviation.toPrecision(2)) : 'Not fixed',
    unit,
  ];
  const turned = domain.mesh.rotation ? ` Its sides are turned ${domain.mesh.rotation}° clockwise, with the mesh.` : '';
  const lines = [
    `The box has χ² ${figure(chiSquared, 4)} against a target of ${figure(target, 4)}. Depth is measured from an elevation of ${figure(datum, 5)} m.${turned}`,
    'The standard deviations hold only if the body is a box. Size and contrast trade against each other.',
    flagged.length > 0
      ? `Flagged ${counted(flagged.length, 'station')}, by place in the data and normalized residual: ${listed(flagged.map(({ station, normalized }) => `${station} (${normalized.toFixed(1)})`))}.`
      : 'No station stands out.',
  ];
  return {
    lines,
    warnings,
    table: {
      columns: ['Quantity', 'Value', 'Standard deviation', 'Unit'],
      rows: [
        ...estimates.map((estimate) =>
          rowOf(NAMES[estimate.key], estimate, estimate.key === 'contrast' ? PROPERTIES[property].unit : 'm'),
        ),
        ...(mass ? [rowOf('Excess mass', mass, 'Mt')] : []),
      ],
    },
    charts: [],
    fitted: recordOf(problem, fit, spread, { notes: lines, warnings }),
    map: { title: 'Normalized residuals', name: 'normalized', unit: 'sd', ...mapOf(problem, fit.normalized) },
    figures: {
      shape: 'box',
      chiSquared,
      target,
      datum,
      ...Object.fromEntries(estimates.map(({ key, ...estimate }) => [key, estimate])),
      mass,
      flagged,
    },
  };
}
