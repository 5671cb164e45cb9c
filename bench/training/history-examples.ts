// Surveys over geology made by a history, on many shapes of mesh: the training set of the history network, and on other
// seeds the scenes that test it.
import type { Random } from '#engine/base/random';
import { OPERATORS } from '#engine/forward/operators/choice';
import { layoutsOf } from '#engine/forward/operators/stack';
import { forEachCell, type Domain } from '#engine/geometry/domain';
import { centresOf, edgesOf, type Mesh } from '#engine/geometry/mesh';
import { pointsFrom, rangeOf, type Range } from '#engine/geometry/points';
import { times } from '#engine/numerics/linalg/operator-algebra';
import { addScaled, dot, peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import type { GroundKind } from '#engine/priors/histories/ground-kinds';
import { DEPTHS } from '#engine/priors/histories/lattice';
import type { Inputs } from '#engine/problem/inputs';
import type { Problem } from '#engine/problem/problem';
import { planRun } from '#engine/run/plan';
import { grouped, readSettings } from '#engine/run/settings';
import { polynomialBasis, REGIONALS, type RegionalKind, type RegionalPart } from '#engine/survey/regional';
import { chance, deviate, logBetween, randomField, sizeOf, type Block } from '#test/scenes/events';
import { BLOCK_WIDTH, GEOLOGIES, uniformSampler, type Geology, type UniformSampler } from '#test/scenes/geology';
import { HISTORIES } from '#test/scenes/histories';
import { district, MACHINE, variedGeology } from './examples';

const CELL = 50;
/** Columns east and north. A batch has one shape, so there are few. */
const SHAPES = [
  ...[
    [32, 32],
    [33, 31],
    [35, 29],
    [34, 30],
    [38, 27],
    [41, 25],
    [45, 23],
    [49, 21],
  ],
  ...[
    [32, 32],
    [24, 24],
    [24, 24],
    [27, 26],
    [21, 19],
    [30, 22],
    [29, 28],
    [44, 43],
  ],
];

/** Level stations over some of the columns: within a margin, and on a grid, on lines or at random. */
function stationsOver(
  block: Block,
  [columns, rows]: readonly number[],
  margin: number,
  height: (x: number, y: number) => number,
) {
  const { between } = block;
  const [layout, share, step] = [between(0, 1), logBetween(between, 0.12, 0.8), Math.floor(between(2, 4))];
  const outline = chance(between, 0.15) ? randomField(block, 0.3 * sizeOf(block)) : () => 0;
  const isInside = (at: number, count: number) => Math.min(at + 0.5, count - at - 0.5) >= margin * count;
  const places: number[][] = [];
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const [x, y] = [(i + 0.5) * CELL, (j + 0.5) * CELL];
      const isRead = layout < 0.6 || (layout < 0.7 ? j % step === 0 : chance(between, share));
      if (isRead && isInside(i, columns) && isInside(j, rows) && outline({ x, y, z: 0 }) > -1)
        places.push([x, y, height(x, y)]);
    }
  }
  return pointsFrom(places);
}

/** A mesh that was fitted to the geology, or one as Plumbline designs it: padded, and as deep as half the survey. */
function surveyPlan(between: UniformSampler) {
  const hasHills = chance(between, 0.1);
  const shape = hasHills ? [24, 24] : SHAPES[Math.floor(between(0, SHAPES.length))];
  const [width, length] = shape.map((count) => count * CELL);
  const size = Math.sqrt(width * length);
  const isDesigned = chance(between, 0.3);
  const margin = isDesigned ? between(0.11, 0.16) : Math.max(0, between(-0.05, 0.14));
  const isThin = !isDesigned && !hasHills && chance(between, 0.45);
  const depth = Math.min(
    CELL * DEPTHS.at(-1)!,
    size * (isDesigned ? between(0.25, 0.5) : isThin ? logBetween(between, 0.05, 0.33) : between(0.3, 0.72)),
  );
  const tops = DEPTHS.map((top) => top * CELL).filter((top) => top < 0.98 * depth);
  const dz = hasHills
    ? Array<number>(Math.round(depth / CELL) + 2).fill(CELL)
    : tops.map((top, k) => (tops[k + 1] ?? depth) - top);
  const mesh: Mesh = { origin: [0, 0, 0], dx: Array(shape[0]).fill(CELL), dy: Array(shape[1]).fill(CELL), dz };
  const block = { width, length, depth, between };
  const relief = randomField(block, size * between(0.2, 0.4));
  const ground = (x: number, y: number) => (hasHills ? Math.min(0, CELL * (0.7 * relief({ x, y, z: 0 }) - 1.5)) : 0);
  const clearance = CELL * (chance(between, 0.2) ? between(0.3, 2.5) : between(0.02, 0.3));
  const stations = stationsOver(block, shape, margin, (x, y) => ground(x, y) + clearance);
  const { east, north } = centresOf(mesh);
  const points = pointsFrom([...north].flatMap((y) => [...east].map((x) => [x, y, ground(x, y)])));
  return { mesh, block, margin, isDesigned, hasHills, stations, terrain: { name: 'terrain', points } };
}

/** The kinds in their prior shares, with the solid bodies of the other training set among them. */
function randomGround(block: Block): { kind: GroundKind; geology: Geology } {
  const { between, width, length, depth } = block;
  const draw = between(0, 1);
  const isDeep = depth > 0.25 * sizeOf(block);
  if (isDeep && draw < 0.33) {
    const blocks = draw < 0.05 ? 2 : 1;
    const isBasin = draw > 0.3;
    const solids = blocks > 1 ? district(between) : isBasin ? GEOLOGIES.basin(between) : variedGeology(between, false);
    const scale = (blocks * BLOCK_WIDTH) / Math.sqrt(Math.min(width, length) * sizeOf(block));
    const [middle, gain] = [(blocks * BLOCK_WIDTH) / 2, isBasin || chance(between, 0.75) ? 1 : -between(0.4, 1)];
    const squash = Math.max(scale, 480 / depth);
    return {
      kind: isBasin ? 'basin' : 'bodies',
      geology: (x, y, z) =>
        gain * solids(middle + scale * (x - width / 2), middle + scale * (y - length / 2), squash * z),
    };
  }
  const shares = isDeep ? [0.62, 0.75, 0.95] : [0.17, 0.52, 0.94];
  const kind = (['bodies', 'basin', 'layered'] as const).find((_, i) => draw < shares[i]) ?? 'gradual';
  return { kind, geology: HISTORIES[kind](block) };
}

/** Four places in a cell, in eighths of its widths from the centre, spread evenly along each axis. */
const SAMPLES = [
  [1, 3, -3],
  [3, -1, 1],
  [-1, -3, -1],
  [-3, 1, 3],
];

/** Also the range of the rock's own contrasts, which a cell's mean may not reach. Depths follow the hills halfway. */
function sampled(geology: Geology, domain: Domain): { truth: Float32Array; extremes: Range } {
  const { mesh, topLayers } = domain;
  const [{ east, north, elevation }, tops] = [centresOf(mesh), edgesOf(mesh).elevation];
  const meanGround = topLayers.reduce((sum, top) => sum + tops[top], 0) / topLayers.length;
  const truth = new Float32Array(domain.count);
  let [low, high] = [0, 0];
  for (const [across, along, down] of SAMPLES) {
    forEachCell(domain, (cell, i, j, k) => {
      const depth = (meanGround + tops[topLayers[j * east.length + i]]) / 2 - elevation[k] + (down * mesh.dz[k]) / 8;
      const contrast = geology(east[i] + (across * CELL) / 8, north[j] + (along * CELL) / 8, depth);
      truth[cell] += contrast / SAMPLES.length;
      if (contrast < low) low = contrast;
      if (contrast > high) high = contrast;
    });
  }
  return { truth, extremes: [low, high] };
}

/**
 * A regional field as a run would first estimate it, and the true one. The estimate takes in some of the geology's own
 * trend: little of a compact body's, and most of that of ground which fills the mesh, even where there is no regional.
 */
function randomRegional(between: UniformSampler, kind: GroundKind, { stations }: Problem, field: Float64Array) {
  const [real, estimate] = [0, 1].map(() => new Float64Array(field.length));
  const isWide = kind !== 'bodies';
  const isReal = chance(between, 0.27);
  const isSolved = isReal || chance(between, kind === 'bodies' ? 0.02 : kind === 'basin' ? 0.25 : 0.6);
  const order = between(0, 1);
  const solved: RegionalKind = !isSolved ? 'none' : order < 0.4 ? 'level' : order < 0.85 ? 'plane' : 'quadratic';
  const taken = isWide ? between(kind === 'basin' ? 0 : 0.3, 1.2) : 0.6 * between(0, 1) ** 2;
  const peak = peakOf(field) * Math.sqrt(field.length);
  polynomialBasis(stations, REGIONALS[solved].degree).forEach((term, i) => {
    const size = isReal
      ? peak * deviate(between) * (i ? logBetween(between, 0.05, 0.5) : logBetween(between, 0.3, 10))
      : 0;
    addScaled(real, size, term);
    const error = peak * deviate(between) * (isWide ? 0.15 : 0.01) * (i ? 0.3 : 1);
    addScaled(estimate, size + taken * dot(term, field) + error, term);
  });
  const part: RegionalPart = { kind: solved, rows: [...field.keys()], ...(isSolved && { estimate }) };
  return { real, part };
}

/** Under a designed mesh, the geology may end near the survey's edges and well above the mesh's floor. */
function groundFor({ block, isDesigned, margin }: ReturnType<typeof surveyPlan>) {
  const { between } = block;
  if (!isDesigned) return randomGround(block);
  const inset = chance(between, 0.5) ? margin * between(0.4, 1) : 0;
  const [west, south] = [block.width * inset, block.length * inset];
  const depth = block.depth * (chance(between, 0.45) ? logBetween(between, 0.15, 1) : 1);
  const own = { between, depth, width: block.width - 2 * west, length: block.length - 2 * south };
  const { kind, geology } = randomGround(own);
  const isInside = (at: number, side: number) => at > 0 && at < side;
  const clipped: Geology = (x, y, z) =>
    isInside(x - west, own.width) && isInside(y - south, own.length) && z < depth ? geology(x - west, y - south, z) : 0;
  return { kind, geology: clipped };
}

/** Examples that share one survey plan, and so one operator, which is valid until the last has been used. */
export function* historyExamples(pool: Pool, count: number, random: Random) {
  const between = uniformSampler(random);
  const plan = surveyPlan(between);
  const { stations, mesh, terrain } = plan;
  const ones = stations.x.map(() => 1);
  const survey = { name: 'survey', component: 'gz', stations, values: ones.map(() => 0), deviations: ones } as const;
  const inputs: Inputs = { surveys: [survey], mesh: { name: 'mesh', ...mesh }, terrain };
  const [{ problem: blank, settings }] = planRun(inputs, grouped(readSettings({ regional: 'none' })), MACHINE).parts;
  const sensitivity = OPERATORS[plan.hasHills ? 'dense' : 'fft'].build(pool, layoutsOf(blank)[0], 0);
  try {
    for (let made = 0; made < count;) {
      const { kind, geology } = groundFor(plan);
      const { truth, extremes } = sampled(geology, blank.domain);
      truth.forEach((_, cell) => blank.cellBounds?.upper[cell] === 0 && (truth[cell] = 0));
      const [least, most] = rangeOf(truth);
      if (most - least < 0.03) continue;
      const field = times(sensitivity, truth);
      const [share, floor] = [between(0, 0.035), logBetween(between, 0.0015, 0.035) * peakOf(field)];
      const deviations = field.map((value) => share * Math.abs(value) + floor);
      const residual = field.map((value, i) => value + deviations[i] * random.normal());
      const { real, part } = randomRegional(between, kind, blank, field);
      const observed = residual.map((value, i) => value + real[i]);
      const problem: Problem = { ...blank, observed, deviations, regional: [part], likelySign: undefined };
      made++;
      yield {
        ...{ kind, truth, extremes, sensitivity },
        part: { problem, settings },
        /** With no regional field. */
        inputs: { ...inputs, surveys: [{ ...survey, values: residual, deviations }] } satisfies Inputs,
      };
    }
  } finally {
    sensitivity.release();
  }
}
