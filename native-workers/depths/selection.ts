// From the candidates of every level to one solution for each place, in clusters that each stand for one source.
import { groupsBy, rootIn } from '#engine/base/partition';
import { medianOf, quantileOf } from '#engine/base/statistics';
import { Neighbours } from '#engine/geometry/neighbours';
import type { Candidate } from './candidates';
import { SPACING } from './framing';

/** The greatest standard deviation, as a fraction of the depth below the stations, and one that is always good enough. */
export const MAX_ERROR = 0.3;
const SMALL_ERROR = 0.08;
/** Between those, a solution must be within this ratio of the survey's better ones: its lower quartile. */
const SURVEY_RATIO = 2.5;
/** A cluster is an end or a corner of a neighbour that has this many times its solutions. */
const OUTVOTED = 3;
/** Solutions of one source differ in elevation by less than this fraction of their depth. */
const AGREEMENT = 0.2;
/** A solution is another's ghost if that one gives this share of its signal. */
const EXPLAINED = 0.5;
/** In distances to the source. No solution bears on another beyond it. */
const REACH = 2.5;
/** A cluster keeps the solutions whose errors are within this ratio of its median. */
const ERROR_RATIO = 2;

const apart = (a: Candidate, b: Candidate) => Math.hypot(a.x - b.x, a.y - b.y);
const isLinear = ({ strike }: Candidate) => !Number.isNaN(strike);
const agree = (a: Candidate, b: Candidate) =>
  a.index === b.index && Math.abs(a.elevation - b.elevation) < AGREEMENT * Math.max(a.range, b.range);

/** The share of the signal over `other` that `source` gives. */
function shareOf(source: Candidate, other: Candidate): number {
  const distance = Math.hypot(apart(source, other), other.elevation + other.distance - source.elevation);
  return (source.amplitude * (source.distance / distance) ** (source.index + 1)) / other.amplitude;
}

/** Whether `other` is the same solution, or the same source seen as another model. */
function supersedes(kept: Candidate, other: Candidate): boolean {
  if (agree(kept, other) && (isLinear(kept) || isLinear(other)))
    return apart(kept, other) < 0.9 * SPACING * Math.min(kept.distance, other.distance);
  return shareOf(kept, other) > EXPLAINED;
}

function neighboursAmong(all: readonly Candidate[]) {
  const index = new Neighbours(
    Float64Array.from(all, ({ x }) => x),
    Float64Array.from(all, ({ y }) => y),
  );
  return ({ x, y, distance }: Candidate) => index.within(x, y, REACH * distance);
}

/** The clusters, strongest first. */
export function clustersOf(candidates: readonly Candidate[]): Candidate[][] {
  const precise = candidates.filter(({ error, range }) => error < MAX_ERROR * range).sort((a, b) => a.error - b.error);
  const [near, isKept] = [neighboursAmong(precise), new Uint8Array(precise.length)];
  precise.forEach((one, i) => (isKept[i] = Number(!near(one).some((j) => isKept[j] && supersedes(precise[j], one)))));

  const distinct = precise.filter((_, i) => isKept[i]);
  const tolerance = Math.max(
    SMALL_ERROR,
    SURVEY_RATIO *
      quantileOf(
        distinct.map(({ error, range }) => error / range),
        0.25,
      ),
  );
  const kept = distinct.filter(({ error, range }) => error <= tolerance * range);
  const [nearKept, parents] = [neighboursAmong(kept), Int32Array.from(kept.keys())];
  kept.forEach((one, i) => {
    for (const j of nearKept(one))
      if (agree(one, kept[j]) && (isLinear(one) || isLinear(kept[j]))) parents[rootIn(parents, j)] = rootIn(parents, i);
  });
  // The signal at the stations, which ranks sources that were found on different levels.
  const strengthOf = (cluster: readonly Candidate[]) =>
    medianOf(
      cluster.map(({ amplitude, distance, range, index }) => amplitude * range * (distance / range) ** (index + 1)),
    );
  const groups = groupsBy(kept.length, (i) => rootIn(parents, i));
  const sizes = new Int32Array(kept.length);
  for (const members of groups) for (const i of members) sizes[i] = members.length;
  const isOutvoted = (i: number) =>
    nearKept(kept[i]).some((j) => sizes[j] >= OUTVOTED * sizes[i] && shareOf(kept[j], kept[i]) > EXPLAINED / OUTVOTED);
  return groups
    .filter((members) => !members.every(isOutvoted))
    .map((members) => {
      const usual = medianOf(members.map((i) => kept[i].error));
      return members.map((i) => kept[i]).filter(({ error }) => error <= ERROR_RATIO * usual);
    })
    .sort((a, b) => strengthOf(b) - strengthOf(a));
}
