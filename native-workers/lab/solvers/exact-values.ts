// Equality constraints on a model: its mean over drill-hole intervals, and its total mass.
import { InputError } from '#engine/base/input-error';
import { counted, figure } from '#engine/base/wording';
import { PROPERTIES } from '#engine/forward/fields/quantities';
import { forEachCell, type Domain } from '#engine/geometry/domain';
import { equalityFactor } from '#engine/numerics/linalg/equalities';
import { sparseOperator, times, type SparseRow } from '#engine/numerics/linalg/operator-algebra';
import { interceptsOf, sampledFractions, type Intercept } from '#engine/problem/constraints/composites';
import type { Hole } from '#engine/problem/constraints/constraint';
import type { Problem } from '#engine/problem/problem';
import type { SolverSettings } from './settings';

interface ExactValue extends SparseRow {
  readonly name: string;
  readonly value: number;
}

const MAX_AVERAGES = 1000;
/** A value that only cells on their bounds can give is moved inside by this share of itself, or of one. */
const INTERIOR_MARGIN = 1e-7;
/** In the property's unit, and as a share of the mass. */
const REPORTED_MISS = 1e-3;

/** Each core cell on a hole belongs to the interval that contains the midpoint of its intercept. */
function averagesAlong(hole: Hole, length: number, { domain, background }: Problem): ExactValue[] {
  const intervals = new Map<number, Intercept[]>();
  const shareOf = sampledFractions(domain.mesh);
  for (const intercept of interceptsOf(hole, domain).filter((one) => shareOf(one) === 1)) {
    const place = Math.floor((intercept.from + intercept.to) / 2 / length);
    intervals.set(place, [...(intervals.get(place) ?? []), intercept]);
  }
  return [...intervals.values()].map((intercepts) => {
    const sampled = intercepts.reduce((sum, { composite }) => sum + composite.length, 0);
    const weights = intercepts.map(({ composite }) => composite.length / sampled);
    return {
      name: `${hole.name} from ${Math.round(intercepts[0].from)} to ${Math.round(intercepts.at(-1)!.to)} m`,
      places: intercepts.map(({ rockCell }) => rockCell),
      weights,
      value: intercepts.reduce((sum, { composite }, i) => sum + weights[i] * composite.means[0], -background),
    };
  });
}

/** A cubic metre at 1 g/cm³ is a tonne. */
function massOf(domain: Domain, megatonnes: number): ExactValue {
  const { dx, dy, dz } = domain.mesh;
  const weights = new Float64Array(domain.count);
  forEachCell(domain, (cell, i, j, k) => (weights[cell] = (dx[i] * dy[j] * dz[k]) / 1e6));
  return { name: 'The total mass', places: new Int32Array(domain.count).map((_, i) => i), weights, value: megatonnes };
}

function feasibleRange({ places, weights }: SparseRow, { bounds, cellBounds }: Problem): [least: number, most: number] {
  let [least, most] = [0, 0];
  for (let i = 0; i < places.length; i++) {
    least += weights[i] * (cellBounds?.lower[places[i]] ?? bounds[0]);
    most += weights[i] * (cellBounds?.upper[places[i]] ?? bounds[1]);
  }
  return [least, most];
}

export function exactValuesOf(problem: Problem, { holeAverages, totalMass }: SolverSettings) {
  const holes = problem.averagedHoles?.filter(({ used }) => used) ?? [];
  const averages = holes.flatMap((hole) => averagesAlong(hole, holeAverages!, problem));
  if (averages.length > MAX_AVERAGES) {
    throw new InputError(
      `Intervals of ${holeAverages} m make ${averages.length} hole averages, and at most ${MAX_AVERAGES} can be honoured. Use longer ones.`,
    );
  }
  const mass = totalMass !== null && problem.property === 'density' ? massOf(problem.domain, totalMass) : undefined;
  const [least, most] = mass ? feasibleRange(mass, problem) : [];
  if (mass && !(mass.value > least! && mass.value < most!)) {
    const limit = mass.value <= least! ? `more than ${figure(least!)}` : `less than ${figure(most!)}`;
    throw new InputError(`The bounds allow a total mass only of ${limit} Mt, and ${mass.value} Mt was asked for.`);
  }
  const asked = [...averages, ...(mass ? [mass] : [])];
  if (asked.length === 0) return undefined;

  const { dependent } = equalityFactor(asked, new Float64Array(problem.domain.count).fill(1), 1e-8);
  const rows = asked.filter((_, i) => !dependent.includes(i));
  const values = Float64Array.from(rows, (row) => {
    const [low, high] = feasibleRange(row, problem);
    const margin = Math.min((high - low) / 2, INTERIOR_MARGIN * Math.max(1, Math.abs(row.value)));
    return Math.min(high - margin, Math.max(low + margin, row.value));
  });
  const { unit } = PROPERTIES[problem.property];
  return {
    /** On the model. They are independent, and each is within reach of the bounds. */
    equalities: { rows, values },
    /** How well a model honours what was asked. */
    remarksOn(model: Float64Array) {
      const found = times(sparseOperator(asked, model.length), model);
      const [notes, warnings]: string[][] = [[], []];
      const misses = averages.map(({ name, value }, i) => ({ name, by: Math.abs(found[i] - value) }));
      const [worst] = misses.sort((a, b) => b.by - a.by);
      if (worst?.by > REPORTED_MISS) {
        warnings.push(
          `The model misses the mean of ${worst.name} by ${figure(worst.by, 2)} ${unit}. Holes that share cells may disagree, the bounds may forbid it, or clipping may have undone it.`,
        );
      } else if (worst) notes.push(`The model honours ${counted(averages.length, 'hole average')}.`);
      if (mass && Math.abs(found.at(-1)! - mass.value) > REPORTED_MISS * (Math.abs(mass.value) || 1)) {
        warnings.push(
          `The total mass is ${figure(found.at(-1)!)} Mt, and not the ${mass.value} Mt asked for. Only the interior point method keeps both it and the bounds, and only if the holes allow it.`,
        );
      } else if (mass) notes.push(`The model honours a total mass of ${mass.value} Mt.`);
      return { notes, warnings };
    },
  };
}
