// The field of all that lies outside a tile, from a coarse model of the whole area, after Li and Oldenburg (1998).
import type { OperatorCache } from '#engine/forward/operators/cache';
import { operatorCandidates } from '#engine/forward/operators/choice';
import { layoutsOf, stacked, type Stack } from '#engine/forward/operators/stack';
import { forEachCell, rockIndex, toRockCells, type Domain } from '#engine/geometry/domain';
import type { IndexRange } from '#engine/geometry/mesh';
import { pickPoints } from '#engine/geometry/points';
import type { CellVector } from '#engine/numerics/linalg/operator';
import type { Problem } from '#engine/problem/problem';
import { regionalField, withoutEstimates } from '#engine/survey/regional';
import { invert, type Observer } from '../invert';
import { planProblems, type Machine } from '../plan';
import { withValues, type RunSettings } from '../settings';
import { coarseGrouping, coarseProblem, regrouped, type Grouping } from './cut';
import type { Tile } from './layout';

/** What the coarse inversion found for one property. */
export interface Coarse {
  /** Of the coarse mesh's rock cells. */
  readonly model: Float32Array;
  /** Whether it is most probably of compact bodies. */
  readonly assumesBodies: boolean;
  /** At every reading, if a level or a plane is solved for. */
  readonly regional: Float64Array | null;
}

/** The relative error allowed in the field that is removed. The coarse model's own uncertainty is far greater. */
const FIELD_ERROR = 1e-3;
/** A reading is given no weight by multiplying its standard deviation by this. */
const IGNORED_INFLATION = 1e6;

function fieldOf(cache: OperatorCache, stack: Stack, model: CellVector, { memoryBytes }: Machine): Float64Array {
  const [layouts, field] = [layoutsOf(stack), new Float64Array(stack.stations.x.length)];
  const demands = { kind: null, errorLimit: FIELD_ERROR, memoryBytes };
  const [{ kind, level }] = operatorCandidates(layouts, { products: 1, bytes: 0, seconds: 0 }, demands);
  stacked(stack, cache.get(layouts, kind, level).operators).apply(model, field);
  return field;
}

export function planCoarse(problems: readonly Problem[], coarsening: number, settings: RunSettings, machine: Machine) {
  const grouping = coarseGrouping(problems[0].domain, coarsening);
  const cuts = problems.map((problem) => coarseProblem(problem, grouping));
  const plan = planProblems(
    cuts.map(({ problem }) => problem),
    withValues(settings, { operator: null }),
    machine,
  );
  return { plan, rows: cuts.map(({ rows }) => rows) };
}

export function invertCoarse(
  cache: OperatorCache,
  problems: readonly Problem[],
  { plan, rows }: ReturnType<typeof planCoarse>,
  machine: Machine,
  observer: Observer,
): Coarse[] {
  const inversion = invert(cache, plan, observer);
  const assumesBodies = (inversion.outcome.geology?.bodies ?? 1) > 0.5;
  return plan.parts.map(({ problem }, part) => {
    const model = Float32Array.from(toRockCells(problem.domain, inversion[problem.property]!));
    if (problem.regional.every(({ kind }) => kind === 'none')) return { model, assumesBodies, regional: null };
    // The level or plane that fits what the coarse model leaves of its own readings, carried to all the others.
    const whole = problems[part];
    const left = new Float64Array(whole.observed.length);
    const deviations = whole.deviations.map((sd) => IGNORED_INFLATION * sd);
    const field = fieldOf(cache, problem, model, machine);
    rows[part].forEach(
      (row, i) => ([left[row], deviations[row]] = [problem.observed[i] - field[i], problem.deviations[i]]),
    );
    const regional = regionalField({
      ...whole,
      observed: left,
      deviations,
      regional: withoutEstimates(whole.regional),
    });
    return { model, assumesBodies, regional: regional.withRegional(new Float64Array(left.length)) };
  });
}

/** The field at a tile's readings, which are `rows` of the whole, of the coarse model with the tile's cells emptied. */
export function outsideField(
  cache: OperatorCache,
  whole: Problem,
  { tile, rows, blocks }: { tile: Tile; rows: readonly number[]; blocks: Problem['blocks'] },
  { model, coarsening }: { model: Float32Array; coarsening: number },
  machine: Machine,
): Float64Array {
  const grouping = coarseGrouping(whole.domain, coarsening);
  const { domain } = regrouped(whole.domain, grouping);
  const sharesWithin = (groups: readonly IndexRange[], [first, last]: IndexRange) =>
    groups.map(([start, end]) => Math.max(0, Math.min(end, last) - Math.max(start, first)) / (end - start));
  const [east, north] = [sharesWithin(grouping.east, tile.east.cells), sharesWithin(grouping.north, tile.north.cells)];
  const outside = model.slice();
  forEachCell(domain, (cell, i, j) => (outside[cell] *= 1 - east[i] * north[j]));
  return fieldOf(cache, { domain, blocks, stations: pickPoints(whole.stations, rows) }, outside, machine);
}

/** The coarse model in the rock cells of a window of the whole mesh. */
export function refined(whole: Domain, window: Grouping, model: Float32Array, coarsening: number): Float32Array {
  const grouping = coarseGrouping(whole, coarsening);
  const [coarse, fine] = [regrouped(whole, grouping).domain, regrouped(whole, window).domain];
  const [is, js] = (['east', 'north'] as const).map((axis) =>
    window[axis].map(([column]) => grouping[axis].findIndex(([, end]) => column < end)),
  );
  const values = new Float32Array(fine.count);
  forEachCell(fine, (cell, i, j, k) => (values[cell] = model[rockIndex(coarse, is[i], js[j], k)] ?? 0));
  return values;
}
