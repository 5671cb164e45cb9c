// Quick depths and fitted bodies, as they are listed and charted.
import { groupsBy } from '#engine/base/partition';
import { medianOf, quantileOf } from '#engine/base/statistics';
import { counted, figure } from '#engine/base/wording';
import { intoFrame } from '#engine/geometry/mesh-frame';
import { picked, rangeOf } from '#engine/geometry/points';
import { BODY_TERMS, unitOfMeasure, type Measure, type SimpleBody } from '#engine/geometry/simple-body';
import {
  SOURCE_MODELS,
  type Estimate,
  type FittedAnomaly,
  type FittedBody,
  type Solutions,
} from '#main/contract/depths';
import { COMPONENTS, PROPERTIES, type Component } from '#main/contract/quantities';

/** What is taken off a magnetic structural index for this component. */
export const indexShift = (component: Component) => 2 - COMPONENTS[component].order;

/** Each cluster's median depth and error, at its most central solution, in the clusters' order. */
export function clustersIn(solutions: Solutions, component: Component) {
  return groupsBy(solutions.x.length, (i) => solutions.cluster[i]).map((rows) => {
    const median = (key: keyof Solutions) => medianOf(picked(solutions[key], rows));
    const [east, north] = [median('x'), median('y')];
    const offsets = rows.map((i) => Math.hypot(solutions.x[i] - east, solutions.y[i] - north));
    const central = rows[offsets.indexOf(rangeOf(offsets)[0])];
    return {
      ...{ number: solutions.cluster[central], count: rows.length, depth: median('depth'), error: median('error') },
      at: [solutions.x[central], solutions.y[central], solutions.elevation[central]] as const,
      model: SOURCE_MODELS[Math.round(solutions.index[central]) + indexShift(component)] ?? 'many sources',
    };
  });
}

export function solutionsText({ depth, cluster }: Solutions): string {
  if (depth.length === 0) return 'No solution was kept.';
  const [low, high] = rangeOf(depth).map(Math.round);
  const depths = low === high ? `${low} m` : `${low} to ${high} m`;
  return `${counted(depth.length, 'solution')} in ${counted(new Set(cluster).size, 'cluster')}, ${depths} below the ground.`;
}

export function measuresOf({ body, estimates, property }: FittedBody) {
  return (Object.entries(BODY_TERMS[body.shape]) as [Measure, string][]).flatMap(([key, label]) =>
    estimates[key] ? [{ key, label, unit: unitOfMeasure(key, PROPERTIES[property].unit), ...estimates[key] }] : [],
  );
}

/** To about three figures, and no finer than its range warrants. The range is rounded outward. */
export function estimateText({ value, low, high }: Estimate) {
  const step =
    10 ** Math.floor(Math.log10(Math.max(Math.abs(value) / 100, Math.min(Math.abs(value), high - low) / 10) || 1));
  const text = (number: number, round: (steps: number) => number) =>
    round(number / step) === 0 ? figure(number, 1) : figure(step * round(number / step), 6);
  return { value: text(value, Math.round), range: `${text(low, Math.floor)} to ${text(high, Math.ceil)}` };
}

const PROFILE_STEPS = 40;

/** In each step along the dip direction, the reading nearest the line through the body, by its distance along that. */
export function dipProfile(
  { east, north, dipDirection }: SimpleBody,
  readings: Pick<FittedAnomaly['readings'], 'x' | 'y' | 'observed' | 'predicted'>,
) {
  const { x: across, y: along } = intoFrame(
    { origin: [east, north, 0], rotation: dipDirection },
    { ...readings, z: readings.x },
  );
  const offsets = across.map((value) => Math.abs(value - east));
  const reach = quantileOf(offsets, Math.min(0.99, Math.max(0.06, (1.5 * PROFILE_STEPS) / offsets.length)));
  const near = [...offsets.keys()].filter((i) => offsets[i] <= reach).sort((a, b) => along[a] - along[b]);
  const step = (along[near.at(-1)!] - along[near[0]]) / PROFILE_STEPS;
  const rows = groupsBy(near.length, (at) => Math.floor(along[near[at]] / step)).map((group) =>
    group.map((at) => near[at]).reduce((a, b) => (offsets[b] < offsets[a] ? b : a)),
  );
  const curve = (values: Float64Array) => rows.map((i) => [along[i] - north, values[i]]);
  return { observed: curve(readings.observed), predicted: curve(readings.predicted) };
}
