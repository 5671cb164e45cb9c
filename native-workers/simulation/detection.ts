// Would a survey notice a body? Its anomaly is set against the noise, once a regional plane has been allowed for.
import type { Points } from '#engine/geometry/points';
import { newDirection } from '#engine/numerics/linalg/basis';
import { addScaled, dot, norm } from '#engine/numerics/linalg/vectors';

export type Verdict = 'yes' | 'barely' | 'no';

/** A reading stands out at this many standard deviations, and a body at this many such readings. */
export const STANDS_OUT = { deviations: 3, stations: 3 };
/** Noise all but never matches a body's pattern to this many standard deviations, wherever the body is tried. */
const SIGNIFICANT = 5;
const HALVINGS = 6;
const MAX_DOUBLINGS = 12;

export interface Visibility {
  readonly verdict: Verdict;
  /** How many readings stand out, both as they are and from the plane. */
  readonly stations: number;
  /** ‖anomaly/σ‖: the signal-to-noise ratio of a matched filter, which no search can better. */
  readonly significance: number;
}

/** An orthonormal basis of the planes over the stations, divided by the deviations. A single line has only two. */
function planesOver({ x, y }: Points, deviations: Float64Array): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const plane of [() => 1, (i: number) => x[i] - x[0], (i: number) => y[i] - y[0]]) {
    const direction = newDirection(
      deviations.map((deviation, i) => plane(i) / deviation),
      basis,
      1e-4,
    );
    if (direction) basis.push(direction);
  }
  return basis;
}

export function judgeFor(stations: Points, deviations: Float64Array) {
  const planes = planesOver(stations, deviations);
  return (anomaly: Float64Array, isRegionalKnown = false): Visibility => {
    const own = anomaly.map((value, i) => value / deviations[i]);
    const ratios = own.slice();
    for (const plane of isRegionalKnown ? [] : planes) addScaled(ratios, -dot(plane, ratios), plane);
    // Taking a plane from a high leaves a low all around it, which is the plane's and not the body's.
    const standsOut = (i: number) => Math.min(Math.abs(own[i]), Math.sign(own[i]) * ratios[i]) >= STANDS_OUT.deviations;
    const count = own.reduce((sum, _, i) => sum + Number(standsOut(i)), 0);
    const significance = norm(ratios);
    const verdict = count >= STANDS_OUT.stations ? 'yes' : significance >= SIGNIFICANT ? 'barely' : 'no';
    return { verdict, stations: count, significance };
  };
}

/** How much deeper a body that is seen could lie, and still be. `firstDrop` is about the size of the answer. */
export function greatestDrop(isSeenAfter: (drop: number) => boolean, firstDrop: number): number {
  let [seen, unseen] = [0, firstDrop];
  for (let i = 0; i < MAX_DOUBLINGS && isSeenAfter(unseen); i++) [seen, unseen] = [unseen, 2 * unseen];
  for (let i = 0; i < HALVINGS; i++) {
    const middle = (seen + unseen) / 2;
    if (isSeenAfter(middle)) seen = middle;
    else unseen = middle;
  }
  return seen;
}
