// The learned prior's training set. Its problems vary more than the benchmark's, and share no seed with it.
import type { Random } from '#engine/base/random';
import { OPERATORS } from '#engine/forward/operators/choice';
import { layoutsOf } from '#engine/forward/operators/stack';
import { forEachCell, type Domain } from '#engine/geometry/domain';
import { centresOf, edgesOf, growingWidths, type Mesh } from '#engine/geometry/mesh';
import { rangeOf, type Range } from '#engine/geometry/points';
import type { MethodContext } from '#engine/methods/method';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { fittingOf } from '#engine/run/fitting';
import { planRun } from '#engine/run/plan';
import { grouped, readSettings } from '#engine/run/settings';
import { box } from '#engine/geometry/solids';
import {
  randomBodies,
  uniformSampler,
  BLOCK_WIDTH,
  GEOLOGIES,
  type UniformSampler,
  type Geology,
} from '#test/scenes/geology';
import { logBetween } from '#test/scenes/events';
import { hills } from '#test/scenes/random-recipe';
import { synthesize, type Recipe } from '#engine/simulation/synthetic/recipe';
import type { Survey } from '#engine/survey/survey';

export interface Example {
  readonly context: MethodContext;
  /** Of the rock cells. */
  readonly truth: Float32Array;
}

/** Gravity, or the data that decay by one more power of the range: its gradients and magnetic fields. */
export type DataKind = 'gravity' | 'steep';

export const MACHINE = { cores: 1, memoryBytes: 2 ** 33 };
const uniformWidths = (count: number, width: number) => Array<number>(Math.round(count)).fill(width);
const aboutMiddle = (place: number, factor: number) => BLOCK_WIDTH / 2 + (place - BLOCK_WIDTH / 2) * factor;

/** A mesh and stations: gridded on the flat or scattered on hills, on the ground or in the air, padded or not. */
function surveyPlan(random: Random, blocks: number): Recipe {
  const between = uniformSampler(random);
  const isScattered = blocks === 1 && between(0, 1) < 0.25;
  const columns = Math.round(isScattered ? between(16, 24) : blocks * logBetween(between, 16, blocks > 1 ? 22 : 36));
  const cell = (blocks * BLOCK_WIDTH) / columns;
  const padding = isScattered && between(0, 1) < 0.5 ? growingWidths(cell, 1.4, 2) : [];
  const corner = -padding.reduce((sum, width) => sum + width, 0);
  const widths = [...padding.toReversed(), ...uniformWidths(columns, cell), ...padding];
  const depth = between(480, 800) + (isScattered ? 100 : 0);
  const dz =
    between(0, 1) < 0.7
      ? uniformWidths(depth / cell, cell)
      : growingWidths(cell / 2, 1.08, Math.round(Math.log(1 + (0.15 * depth) / cell) / Math.log(1.08)));
  const mesh: Mesh = { origin: [corner, corner, 0], dx: widths, dy: widths, dz };
  const scatter = {
    count: Math.round(logBetween(between, 100, 400)),
    height: between(0, 1) < 0.3 ? between(30, 100) : 1,
  };
  const bodies = [box([0, 1], [0, 1], [-400, -300], 1)];
  return {
    mesh,
    bodies,
    noise: { ofReading: 0.01, ofPeak: 0.01 },
    ...(isScattered && { scatter, ground: hills(random) }),
  };
}

/** One of the benchmark's kinds or an assortment of bodies, stretched, and at times of uneven density. */
export function variedGeology(between: UniformSampler, hasBasins = true): Geology {
  const kinds = Object.values(GEOLOGIES).filter((kind) => hasBasins || kind !== GEOLOGIES.basin);
  const geology =
    between(0, 1) < 0.55
      ? randomBodies(between, Math.floor(1 + 4 * between(0, 1) ** 2), between(0.3, 1))
      : kinds[Math.floor(between(0, kinds.length))](between);
  const [shrink, flatten] = [logBetween(between, 0.9, 1.3), logBetween(between, 0.85, 1.3)];
  const [unevenness, phase] = [Math.max(0, between(-1.2, 0.25)), between(0, 2 * Math.PI)];
  return (x, y, depth) => {
    const contrast = geology(aboutMiddle(x, shrink), aboutMiddle(y, shrink), depth * flatten);
    return contrast && contrast * (1 - unevenness * (1 + Math.sin(x / 90 + phase) * Math.cos((y + depth) / 110)));
  };
}

/** Two blocks by two, with a body or two of like density in most of them, each at a scale of its own. */
export function district(between: UniformSampler): Geology {
  const blocks = Array.from({ length: 4 }, (_, block) => ({
    geology: block === 0 || between(0, 1) < 0.8 ? randomBodies(between, Math.floor(between(1, 2.3)), 1) : () => 0,
    contrast: Math.min(1, between(0.5, 1.4)),
    shrink: logBetween(between, 0.8, 1.4),
    flatten: logBetween(between, 0.9, 2),
  }));
  return (x, y, depth) => {
    const { geology, contrast, shrink, flatten } = blocks[Number(x > BLOCK_WIDTH) + 2 * Number(y > BLOCK_WIDTH)];
    return (
      contrast * geology(aboutMiddle(x % BLOCK_WIDTH, shrink), aboutMiddle(y % BLOCK_WIDTH, shrink), depth * flatten)
    );
  };
}

/** Eight places in a cell, in eighths of its widths from the centre, spread evenly along each axis. */
const SAMPLES = [
  [1, 1, 3],
  [3, -1, -1],
  [-1, 3, -3],
  [-3, -3, 1],
].flatMap((offset) => [offset, offset.map((eighths) => -eighths)]);

function cellMeans(geology: Geology, domain: Domain): Float32Array {
  const { mesh, topLayers } = domain;
  const { east, north, elevation } = centresOf(mesh);
  const tops = edgesOf(mesh).elevation;
  const meanGround = topLayers.reduce((sum, top) => sum + tops[top], 0) / topLayers.length;
  const truth = new Float32Array(domain.count);
  forEachCell(domain, (cell, i, j, k) => {
    const depth = (meanGround + tops[topLayers[j * east.length + i]]) / 2 - elevation[k];
    for (const offset of SAMPLES) {
      const x = east[i] + (offset[0] * mesh.dx[i]) / 8;
      const y = north[j] + (offset[1] * mesh.dy[j]) / 8;
      truth[cell] += geology(x, y, depth + (offset[2] * mesh.dz[k]) / 8) / SAMPLES.length;
    }
  });
  return truth;
}

/** Bounds as users give them: exact, too wide, wide on both sides, only the sign, or none. */
function guessedBounds(truth: Float32Array, between: UniformSampler): Range {
  const [low, high] = rangeOf([0, ...rangeOf(truth)]);
  const [kind, factor] = [between(0, 1), logBetween(between, 1.4, 3)];
  if (kind < 0.36) return [low, high];
  if (kind < 0.64) return [factor * low, factor * high];
  if (kind < 0.7)
    return [factor * Math.min(low, -high * between(0.2, 1)), factor * Math.max(high, -low * between(0.2, 1))];
  return kind < 0.74 ? [low < 0 ? -Infinity : 0, high > 0 ? Infinity : 0] : [-Infinity, Infinity];
}

/** A vertical hole through a body, to a random depth. */
function drilled(truth: Float32Array, { columnStarts }: Domain, between: UniformSampler): Float64Array {
  const peak = peakOf(truth);
  const inside = [...truth.keys()].filter((cell) => Math.abs(truth[cell]) > peak / 2);
  const hit = inside[Math.floor(between(0, inside.length))];
  const next = columnStarts.findIndex((start) => start > hit);
  const end = between(hit, columnStarts[next]);
  return Float64Array.from(truth, (value, cell) => (cell >= columnStarts[next - 1] && cell <= end ? value : NaN));
}

/** Mostly the total field at any latitude, and at times the vertical gradient of gravity. */
function steepSensor(between: UniformSampler): Pick<Survey, 'component' | 'field'> {
  if (between(0, 1) < 0.2) return { component: 'gzz' };
  const inclination = (Math.asin(between(0, 1) ** 0.6) * 180) / Math.PI;
  return { component: 'tmi', field: { intensity: 50_000, inclination, declination: between(0, 360), source: 'set' } };
}

/** Examples that share one survey plan, and so one operator. */
export function examplesOnOneSurvey(pool: Pool, count: number, random: Random, kind: DataKind): Example[] {
  const between = uniformSampler(random);
  const blocks = between(0, 1) < 0.15 ? 2 : 1;
  const recipe = surveyPlan(random, blocks);
  const inputs = synthesize(pool, recipe, Math.floor(between(0, 2 ** 30)));
  const surveys = [{ ...inputs.surveys[0], ...(kind === 'steep' && steepSensor(between)) }];
  const [{ problem: blank, settings }] = planRun(
    { ...inputs, surveys },
    grouped(readSettings({ method: 'compact', maxIterations: 1000 })),
    MACHINE,
  ).parts;
  const sensitivity = OPERATORS[recipe.scatter ? 'dense' : 'fft'].build(pool, layoutsOf(blank)[0], 0);
  const stations = blank.observed.length;
  return Array.from({ length: count }, () => {
    const truth = cellMeans(blocks > 1 ? district(between) : variedGeology(between), blank.domain);
    const isCut = (cell: number) => blank.cellBounds?.upper[cell] === 0;
    const sign = blank.property === 'susceptibility' && -rangeOf(truth)[0] > rangeOf(truth)[1] ? -1 : 1;
    truth.forEach((value, cell) => (truth[cell] = isCut(cell) ? 0 : sign * value));
    const exact = new Float64Array(stations);
    sensitivity.apply(truth, exact);
    const [share, floor] = [between(0, 0.035), logBetween(between, 0.003, 0.04) * peakOf(exact)];
    const deviations = exact.map((value) => share * Math.abs(value) + floor);
    const observed = exact.map((value, i) => value + deviations[i] * random.normal());
    const bounds = guessedBounds(truth, between);
    const [lower, upper] = bounds.map((bound) => Float64Array.from(truth, (_, cell) => (isCut(cell) ? 0 : bound)));
    const problem = {
      ...blank,
      ...{ observed, deviations, bounds },
      cellBounds: blank.cellBounds && { lower, upper },
      known: between(0, 1) < 0.1 ? drilled(truth, blank.domain, between) : undefined,
    };
    return { truth, context: fittingOf(pool, sensitivity, { problem, settings }).context };
  });
}
