// Every choice and check that needs no solve: the readings, the top, the grid, the fill and the ties.
import { InputError } from '#engine/base/input-error';
import { medianOf } from '#engine/base/statistics';
import { inMetres, integerText } from '#engine/base/wording';
import { kernelOf } from '#engine/forward/fields/magnetic';
import { COMPONENTS } from '#engine/forward/fields/quantities';
import { latticeOf } from '#engine/geometry/lattice';
import type { GridShape } from '#engine/geometry/level-grid';
import { apertureOf, meshRequirementsOf, roundSize } from '#engine/geometry/mesh-design';
import { Neighbours } from '#engine/geometry/neighbours';
import { pickPoints, rangeOf, spanOf, type Points } from '#engine/geometry/points';
import { surfaceThrough, type Surface } from '#engine/geometry/surface';
import { profileBearing } from '#engine/geometry/survey-shape';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { channelsOf } from '#engine/problem/channels';
import { estimateErrors, fallbackErrors } from '#engine/problem/error-estimate';
import { joined } from '#engine/problem/readings';
import { errorFor } from '#engine/problem/settings';
import { placeReadings } from '#engine/problem/site';
import { setErrors } from '#engine/problem/survey-errors';
import { byPosition, pickSample, type PointReadings } from '#engine/survey/placement/patches';
import { spansOf } from '#engine/survey/placement/placement';
import type { Survey } from '#engine/survey/survey';
import { fillOf } from './fill';
import type { BasementInputs } from './inputs';
import { atNodes, gridded, nodeCount, Sampler } from './nodes';
import type { BasementSettings } from './settings';
import { cutsOf, tiesOf } from './ties';

const [USUAL_NODES, MAX_NODES] = [40_000, 1_000_000];
const MIN_STATIONS = 12;
const [SCATTER_PARTS, SCATTER_STATIONS] = [7, 2100];
/** Of the survey's width, on each side. The fill beyond has the mean depth of the nearest edge. */
const PADDING = 0.08;
/** In nodes. */
const MAX_PADDING = 8;

/** One component serves: the one that sees deepest. */
function surveysUsed(surveys: readonly Survey[], notes: string[]): Survey[] {
  if (surveys.length === 0) throw new InputError('Depth to basement needs a gravity or magnetic survey.');
  const component = (['gz', 'gzz', 'tmi'] as const).find((one) => surveys.some((survey) => survey.component === one));
  if (!component)
    throw new InputError(
      `${surveys[0].name}: depth to basement needs gravity, its vertical gradient or the total field.`,
    );
  const others = surveys.filter((survey) => survey.component !== component).map(({ name }) => name);
  if (others.length > 0)
    notes.push(`Only the ${COMPONENTS[component].label.toLowerCase()} is used, and not ${others.join(' or ')}.`);
  return surveys.filter((survey) => survey.component === component);
}

/** Stations on a grid of their own lie on nodes. */
function nodeSpacingFor(stations: Points, spacing: number, height: number): number {
  const [width, length] = [spanOf(stations.x), spanOf(stations.y)];
  const finest = Math.max(Math.sqrt((width * length) / USUAL_NODES), Math.max(width, length) / 1000);
  const wanted = Math.max(
    finest,
    Math.min(Math.max(spacing / 2, Math.min(spacing, height)), Math.max(width, length) / 40),
  );
  const steps = [stations.x, stations.y].map((axis) => latticeOf(axis)?.step ?? 0);
  if (steps[0] < spacing / 2 || Math.abs(steps[0] - steps[1]) > 1e-3 * steps[0]) return roundSize(wanted);
  return steps[0] < 0.95 * finest
    ? steps[0] * Math.ceil(finest / steps[0])
    : steps[0] / Math.max(1, Math.floor(steps[0] / wanted + 0.1));
}

function gridsOver(stations: Points, step: number) {
  const [[west, east], [south, north]] = [rangeOf(stations.x), rangeOf(stations.y)];
  const [columns, rows] = [east - west, north - south].map((span) => Math.ceil(span / step - 1e-6) + 1);
  if (columns * rows > MAX_NODES)
    throw new InputError(
      `A node every ${inMetres(step)} makes ${integerText(columns * rows)} nodes, and the limit is ${integerText(MAX_NODES)}. Space them more widely (--node-spacing).`,
    );
  if (Math.min(columns, rows) < 4)
    throw new InputError(
      `A node every ${inMetres(step)} leaves under four across the survey. Space them more closely (--node-spacing).`,
    );
  const padding = Math.min(MAX_PADDING, Math.max(4, Math.round(PADDING * Math.min(columns, rows))));
  const widened = (by: number): GridShape => ({
    columns: columns + 2 * by,
    rows: rows + 2 * by,
    origin: [west - by * step, south - by * step],
    spacing: [step, step],
    rotation: 0,
  });
  return { shape: widened(0), padded: widened(padding), padding };
}

/** Of each known layer's base, at each node. None lies above the one before it. */
function layerDepths({ layers = [] }: BasementInputs, shape: GridShape, top: Float64Array): Float64Array[] {
  let above = top.map(() => 0);
  return layers.map(({ name, base }) => {
    const elevations = atNodes(shape, surfaceThrough(base));
    const depths = elevations.map((elevation, node) => Math.max(above[node], top[node] - elevation));
    if (depths.every((depth, node) => depth === above[node]))
      throw new InputError(
        `${name} lies wholly above the top, or the layer before it. Its values must be the elevations of its base.`,
      );
    return (above = depths);
  });
}

/**
 * The noise that neighbouring readings show, in a few parts of a large survey. The fit then sets the scale of estimated
 * errors, so they need no allowance for the grid.
 */
function scatterOf(name: string, all: PointReadings, cell: number, height: number): number {
  const [{ x, y }, neighbours] = [all, new Neighbours(all.x, all.y)];
  const order = Array.from(x.keys()).sort(byPosition(all));
  const centres = Array.from(
    { length: SCATTER_PARTS },
    (_, part) => order[Math.floor(((part + 0.5) * x.length) / SCATTER_PARTS)],
  );
  const near = new Set(centres.flatMap((row) => neighbours.nearest(x[row], y[row], SCATTER_STATIONS / SCATTER_PARTS)));
  const sample = x.length > SCATTER_STATIONS ? pickSample(all, [...near]) : all;
  const noise = (estimateErrors(sample, { cell, height }) ?? fallbackErrors(all))?.noise;
  if (!noise) throw new InputError(`The readings of ${name} are all the same, so they show no basin.`);
  return noise;
}

export function planBasement(given: BasementInputs, settings: BasementSettings) {
  const choices: string[] = [];
  const inputs = { ...given, surveys: surveysUsed(given.surveys, choices) };
  const { surveys } = inputs;
  const { component, name } = surveys[0];
  const { property } = COMPONENTS[component];
  const fill = fillOf(property, settings, inputs.contrastTable);
  const level = settings.top === null ? undefined : { name: 'the level top', surface: () => settings.top! };
  const data = { ...settings, misfit: null };
  const site = placeReadings(inputs, data, { known: level });
  const { readings, blocks, notes, warnings } = site;
  const used = Array.from(blocks.keys()).filter((row) => blocks[row] >= 0 && !site.inHole[row]);
  const stations = pickPoints(readings.stations, used);
  if (used.length < MIN_STATIONS)
    throw new InputError(`${name} has ${used.length} stations, and a map of depth needs at least ${MIN_STATIONS}.`);
  if (profileBearing(stations) !== undefined)
    throw new InputError(
      `The stations of ${name} lie on one line, which gives no map of depth. Model it as a profile.`,
    );

  const topAt: Surface = level?.surface ?? site.terrain ?? surfaceThrough(site.groundPoints);
  if (!level && !site.terrain) notes.push(site.groundNote);
  const heights = readings.stations.z.map((z, i) => z - topAt(readings.stations.x[i], readings.stations.y[i]));
  const height = Math.max(0, medianOf(used.map((row) => heights[row])));
  const { spacing } = meshRequirementsOf(stations);
  const step = settings.nodeSpacing ?? nodeSpacingFor(stations, spacing, height);
  const { shape, padded, padding } = gridsOver(stations, step);
  notes.push(
    ...choices,
    `The depth is found at ${shape.columns} × ${shape.rows} nodes ${inMetres(step)} apart, for stations about ${inMetres(spacing)} apart.`,
  );

  const top = atNodes(padded, topAt);
  const sampler = new Sampler(padded, readings.stations);
  const { ties, exposed, ...found } = tiesOf(inputs, padded, topAt);
  warnings.push(...found.warnings);
  if (fill.isSolved && !ties.some(({ reached, depth }) => reached && depth > 0))
    throw new InputError(
      property === 'density'
        ? 'Give the fill’s contrast, such as -0.4 g/cm³, or wells that reached basement, from which it is solved (--contrast, --wells).'
        : 'Magnetics show the basement’s relief, but not its mean depth. Give wells that reached it (--wells).',
    );
  if (property !== 'density' && !ties.some(({ reached }) => reached) && !exposed.includes(1))
    throw new InputError(
      'Magnetics show the basement’s relief, but not its mean depth. Give a well that reached it, or its outcrop (--wells).',
    );

  const spans = spansOf(surveys);
  const errors = surveys.map((survey, i) => {
    const set = errorFor(survey, surveys, data);
    if (set) return { source: 'set' as const, deviations: setErrors(survey, set) };
    if (survey.deviations) return { source: 'stated' as const, deviations: survey.deviations };
    const rows = used.filter((row) => row >= spans[i].start && row < spans[i].end);
    const scatter = scatterOf(
      survey.name,
      pickSample({ ...readings.stations, values: readings.observed }, rows),
      step,
      height,
    );
    return { source: 'estimated' as const, deviations: survey.values.map(() => scatter) };
  });
  const deviations = joined(errors.map((one) => one.deviations));
  const magnetic = { field: settings.field, magnetization: null };
  const facts = { placements: site.placements, errors: errors.map(({ source }) => source) };
  const { channels } = channelsOf(property, surveys, facts, magnetic, notes);
  const [kernel, ...kernels] = channels.map(({ field }) => kernelOf(component, field));
  if (kernels.some((other) => peakOf(other.map((weight, i) => weight - kernel[i])) > 0.03 * peakOf(kernel)))
    throw new InputError('The surveys were measured in different inducing fields. Give one for all (--field).');

  const isUsed = new Uint8Array(blocks.length);
  for (const row of used) isUsed[row] = 1;
  const nodes = nodeCount(padded);
  return {
    ...{ settings, shape, padded, padding, top, channels, component, property, kernel, deviations, isUsed },
    ...{ ties, exposed, sampler, notes, warnings, fill },
    readings: blocks.length,
    hasEstimatedErrors: errors.every(({ source }) => source === 'estimated'),
    stations: readings.stations,
    observed: readings.observed,
    /** Each at its true height above its own column's flat top. */
    modelStations: {
      ...readings.stations,
      z: heights.map((above, i) => top[sampler.nearestNode(i)] + Math.max(above, level ? -Infinity : 0) + 1e-3 * step),
    },
    /** The height of the nearby stations above the top, at each node. */
    heights: gridded(padded, sampler, heights, spacing / step),
    layers: layerDepths(inputs, padded, top).map((depths, i) => ({ depths, contrast: inputs.layers![i].contrast })),
    cuts: cutsOf(padded, inputs.faults),
    stationSpacing: spacing,
    aperture: apertureOf(stations),
    /** A floor deeper than the survey is wide has no relief that it could show. */
    deepest: ties.reduce((most, { depth }) => Math.max(most, 2 * depth), apertureOf(stations)),
    estimate: {
      seconds: 1 + 2.5e-4 * nodes + 1e-4 * blocks.length * Math.sqrt(fill.steps.length),
      bytes: 1.5e8 + 4000 * nodes + 600 * blocks.length,
    },
  };
}

export type BasementPlan = ReturnType<typeof planBasement>;
