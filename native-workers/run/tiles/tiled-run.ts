// A run in tiles: a coarse inversion of everything, a fine one of each tile, and their merging.
import { InputError } from '#engine/base/input-error';
import { inMetres, integerText, listed } from '#engine/base/wording';
import type { PropertyName } from '#engine/forward/fields/quantities';
import type { OperatorCache } from '#engine/forward/operators/cache';
import { operatorCandidates, type OperatorOption } from '#engine/forward/operators/choice';
import { layoutsOf } from '#engine/forward/operators/stack';
import { cellDepths, forEachCell, relativeVolumes, toRockCells } from '#engine/geometry/domain';
import { keepSign, signToTry } from '#engine/methods/sign-test';
import type { Inputs } from '#engine/problem/inputs';
import type { Problem } from '#engine/problem/problem';
import { invert, type Inversion, type Observer } from '../invert';
import { planProblems, planRun, settingsOfParts, type Machine, type Plan, type ResolvedSettings } from '../plan';
import { withValues, type RunSettings } from '../settings';
import { correctionMethod, correctionWorkload, PiecewiseCache } from './correction';
import { cutProblem, regrouped, rowsWithin, windowOf } from './cut';
import { layOutTiles, type Tile, type TileLayout } from './layout';
import { outsideField, planCoarse, refined, type Coarse } from './outside';

export interface TiledPlan extends Plan {
  readonly layout: TileLayout;
  readonly machine: Machine;
  readonly coarse: ReturnType<typeof planCoarse>;
  readonly largestTile: Omit<Plan['estimate'], 'rerunSeconds'>;
  /** Whether the operator of the whole area fits in memory. */
  readonly isWhole: boolean;
}

export interface TileResult {
  /** Of the tile's rock cells, for each property. */
  readonly models: readonly Float32Array[];
  readonly isFitted: boolean;
}

/** With fewer readings than this, a tile keeps the coarse model. */
const MIN_READINGS = 10;
/** As a multiple of the target χ². Above it, the correction is no longer small and the run warns. */
const MAX_MERGED_MISFIT = 4;
/** Beside its tile, a task holds the whole area's problem. */
const HELD_BYTES_PER_CELL = 48;

const cellsOf = ({ east, north }: Tile) => windowOf(east.cells, north.cells);
const columnsOf = ({ east, north }: Tile) => east.weights.length * north.weights.length;

function tileProblems(problems: readonly Problem[], tile: Tile) {
  return problems
    .map((whole, part) => ({ whole, part, rows: rowsWithin(whole, tile) }))
    .filter(({ rows }) => rows.length >= MIN_READINGS)
    .map((cut) => ({ ...cut, problem: cutProblem(cut.whole, cellsOf(tile), cut.rows) }))
    .filter(({ problem }) => problem.domain.count > 0);
}

/** A tile that has only magnetic readings must not take the settings for density as its own. */
function settingsOfTile({ settings, parts }: Plan, cuts: readonly { part: number }[]): RunSettings {
  if (cuts.length === parts.length) return settings;
  return withValues(settingsOfParts(settings, [parts[cuts[0].part]]), { coupling: null });
}

function correctionOperators({ parts, settings, errorLimit }: Plan, layout: TileLayout, { memoryBytes }: Machine) {
  const problems = parts.map(({ problem }) => problem);
  const [layouts, workload] = [problems.flatMap(layoutsOf), correctionWorkload(problems)];
  const demands = { kind: settings.compute.operator, errorLimit, memoryBytes };
  try {
    return { operators: operatorCandidates(layouts, workload, demands), isWhole: true };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { east, north } = layout.tiles[layout.tiles.length >> 1];
    const { domain } = regrouped(problems[0].domain, windowOf(east.own, north.own));
    const pieces = layouts.map((one) => ({ ...one, domain }));
    // Only this operator suits every piece, whatever its cells.
    const once = { products: 1, bytes: workload.bytes / 3, seconds: 0 };
    const operators = operatorCandidates(pieces, once, { ...demands, kind: 'hierarchical' });
    const inAll = (option: OperatorOption) => ({ ...option, seconds: option.seconds * layout.tiles.length });
    return { operators: operators.map(inAll), isWhole: false };
  }
}

export function planTiles(inputs: Inputs, given: RunSettings, machine: Machine): TiledPlan {
  if (given.properties.susceptibility.magnetization === 'vector')
    throw new InputError(
      'Tiles cannot solve for the direction of magnetization. Give the direction, or leave out the tiles.',
    );
  const whole = planRun(inputs, given, { cores: machine.cores, memoryBytes: Infinity });
  const problems = whole.parts.map(({ problem }) => problem);
  const layout = layOutTiles(problems[0].domain.mesh, given.compute);
  // The subspace and the operator are chosen for each tile.
  const settings = {
    ...whole.settings,
    method: { ...whole.settings.method, subspace: given.method.subspace },
    compute: { ...whole.settings.compute, tiles: layout.counts, tileOverlap: layout.overlap },
  };
  const coarse = planCoarse(problems, layout.coarsening, settings, machine);

  const readingsOf = (tile: Tile) => problems.reduce((sum, problem) => sum + rowsWithin(problem, tile).length, 0);
  const sizes = layout.tiles.map((tile) => columnsOf(tile) * Math.sqrt(readingsOf(tile)));
  const greatest = Math.max(...sizes);
  const cuts = tileProblems(problems, layout.tiles[sizes.indexOf(greatest)]);
  if (cuts.length === 0) throw new InputError(`No tile would have ${MIN_READINGS} readings. Use fewer tiles.`);
  const tile = planProblems(
    cuts.map(({ problem }) => problem),
    settingsOfTile({ ...whole, settings }, cuts),
    machine,
  ).estimate;
  const { operators, isWhole } = correctionOperators(whole, layout, machine);

  const first = problems[0];
  const notes = [
    ...first.notes,
    `The area is inverted in ${layout.counts.join(' × ')} tiles, each with the stations up to ${inMetres(layout.overlap)} beyond it. A model with cells ${layout.coarsening === 2 ? 'twice' : `${layout.coarsening} times`} as wide gives the field from outside each.`,
  ];
  const tooLarge =
    'The operator of the whole area does not fit in memory, so the merged model will be checked against all the data but not corrected.';
  const problem = { ...first, notes, warnings: [...first.warnings, ...(isWhole ? [] : [tooLarge])] };
  const tileSeconds = (tile.seconds * sizes.reduce((sum, size) => sum + size)) / greatest;
  return {
    ...{ layout, machine, coarse, isWhole, settings, operators },
    parts: whole.parts.with(0, { ...whole.parts[0], problem }),
    errorLimit: whole.errorLimit,
    largestTile: {
      seconds: tile.seconds + 1e-6 * first.domain.count,
      bytes: tile.bytes + HELD_BYTES_PER_CELL * problems.length * first.domain.count,
    },
    estimate: {
      seconds: coarse.plan.estimate.seconds + tileSeconds + operators[0].seconds,
      rerunSeconds: tileSeconds,
      bytes: Math.max(coarse.plan.estimate.bytes, tile.bytes, operators[0].bytes),
    },
  };
}

/** Whether contrasts have one sign is settled once, by the coarse model, and each later stage keeps to that. */
function withSignOf(earlier: Float32Array, problem: Problem): Problem {
  const sign = signToTry(problem);
  if (!sign) return problem;
  if (earlier.some((value) => sign * value < 0)) return { ...problem, likelySign: undefined };
  const { bounds, cellBounds } = problem;
  const limits = cellBounds && { lower: cellBounds.lower.slice(), upper: cellBounds.upper.slice() };
  if (limits) keepSign(limits, sign);
  return { ...problem, bounds: sign > 0 ? [0, bounds[1]] : [bounds[0], 0], cellBounds: limits };
}

export function invertTile(
  cache: OperatorCache,
  plan: TiledPlan,
  coarse: readonly Coarse[],
  index: number,
  observer: Observer,
): TileResult {
  const { layout, machine } = plan;
  const [tile, { coarsening }] = [layout.tiles[index], layout];
  const wholes = plan.parts.map(({ problem }) => problem);
  const cuts = tileProblems(wholes, tile);
  const problems = cuts.map(({ whole, part, rows, problem }) => {
    const { model, regional, assumesBodies } = coarse[part];
    const outside = outsideField(cache, whole, { tile, rows, blocks: problem.blocks }, { model, coarsening }, machine);
    const observed = problem.observed.map((value, i) => value - outside[i] - (regional?.[rows[i]] ?? 0));
    // The coarse model's regional is a first estimate, which the tile may correct as a run in one piece does.
    const own = problem.regional.map((part) => ({ ...part, estimate: new Float64Array(part.rows.length) }));
    return { ...withSignOf(model, problem), observed, regional: own, assumesBodies };
  });
  const inversion =
    cuts.length > 0 ? invert(cache, planProblems(problems, settingsOfTile(plan, cuts), machine), observer) : undefined;
  const models = wholes.map(({ property, domain }, part) => {
    const found = inversion?.[property];
    return found
      ? Float32Array.from(toRockCells(problems[0].domain, found))
      : refined(domain, cellsOf(tile), coarse[part].model, coarsening);
  });
  return { models, isFitted: inversion?.outcome.converged ?? true };
}

function blended({ parts, layout }: TiledPlan, results: Iterable<TileResult>) {
  const whole = parts[0].problem.domain;
  const [totalWeights, ...sums] = [0, ...parts].map(() => new Float32Array(whole.count));
  const unfitted: string[] = [];
  let index = 0;
  for (const { models, isFitted } of results) {
    const tile = layout.tiles[index++];
    const { domain, sources } = regrouped(whole, cellsOf(tile));
    forEachCell(domain, (cell, i, j) => {
      const weight = tile.east.weights[i] * tile.north.weights[j];
      totalWeights[sources[cell]] += weight;
      for (let part = 0; part < sums.length; part++) sums[part][sources[cell]] += weight * models[part][cell];
    });
    if (!isFitted) unfitted.push(String(index));
  }
  for (const sum of sums) for (let cell = 0; cell < sum.length; cell++) sum[cell] /= totalWeights[cell];
  return { merged: new Map(parts.map(({ problem }, part) => [problem.property, sums[part]])), unfitted };
}

/** In metres below the ground, with each cell counted by its squared departure from any reference. */
function meanDepth({ domain, reference }: Problem, model: Float32Array): number {
  const [depths, volumes] = [cellDepths(domain), relativeVolumes(domain)];
  const weights = model.map((value, cell) => (value - (reference?.[cell] ?? 0)) ** 2 * volumes[cell]);
  return weights.reduce((sum, one, cell) => sum + one * depths[cell], 0) / weights.reduce((sum, one) => sum + one, 0);
}

/** The tiles' results come in the layout's order. */
export function mergeTiles(
  cache: OperatorCache,
  plan: TiledPlan,
  results: Iterable<TileResult>,
  observer: Observer,
): Inversion {
  const { layout, isWhole } = plan;
  const { merged, unfitted } = blended(plan, results);
  const misfits = new Map<PropertyName, number>();
  // The search for outliers needs the whole operator.
  const changes = { coupling: 0, ...(!isWhole && { misfit: null }) };
  const correction = {
    ...plan,
    settings: withValues(plan.settings, changes) as ResolvedSettings,
    parts: plan.parts.map((part) => ({
      problem: withSignOf(merged.get(part.problem.property)!, part.problem),
      settings: { ...part.settings, ...changes },
    })),
    method: correctionMethod(merged, isWhole, misfits),
  };
  const inversion = invert(isWhole ? cache : new PiecewiseCache(cache, layout.tiles), correction, observer);

  const { outcome } = inversion;
  const shown = (value: number) => integerText(Math.round(value));
  const asMerged = [...misfits.values()].reduce((sum, misfit) => sum + misfit, 0);
  const change =
    outcome.iterations > misfits.size
      ? `, and ${shown(outcome.chiSquared)} after one correction over the whole area`
      : '';
  const notes =
    misfits.size > 0 ? [`The merged tiles have a χ² of ${shown(asMerged)} against all the data${change}.`] : [];
  const depth = Math.max(...plan.parts.map(({ problem }) => meanDepth(problem, merged.get(problem.property)!) || 0));
  const warnings = [
    unfitted.length > 0 &&
      `Some tiles did not fit their own data: ${listed(unfitted)} of ${layout.tiles.length}, counted eastward from the south-west.`,
    asMerged > MAX_MERGED_MISFIT * outcome.target &&
      unfitted.length === 0 &&
      `The tiles disagreed where they meet: as merged, χ² was ${shown(asMerged / outcome.target)} times its target. The model may show their edges. Use more overlap than ${inMetres(layout.overlap)}, or fewer tiles.`,
    depth > 1.5 * layout.overlap &&
      `The bodies lie about ${inMetres(depth)} deep, and the tiles overlap by only ${inMetres(layout.overlap)}. Depths near the tiles' edges may be wrong: use more overlap.`,
  ].filter((warning) => warning !== false);
  return {
    ...inversion,
    outcome: { ...outcome, notes: [...outcome.notes, ...notes], warnings: [...outcome.warnings, ...warnings] },
  };
}
