// Whether a survey can detect a body: its anomaly is compared with the noise, after a regional plane is removed.
import type { Points } from '#engine/geometry/points';
import { newDirection } from '#engine/numerics/linalg/basis';
import { addScaled, dot, norm } from '#engine/numerics/linalg/vectors';

export type Verdict = 'yes' | 'barely' | 'no';

/** A reading is anomalous at this many standard deviations, and a body is detected with this many such readings. */
export const DETECTION_THRESHOLD = { deviations: 3, stations: 3 };
/** Noise almost never gives a matched filter this many standard deviations, at any position of the body. */
const SIGNIFICANT = 5;
const BISECTIONS = 6;
const MAX_DOUBLINGS = 12;

export interface Visibility {
  readonly verdict: Verdict;
  /** How many readings are anomalous, both before and after the plane is removed. */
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

export function detectorFor(stations: Points, deviations: Float64Array) {
  const planes = planesOver(stations, deviations);
  return (anomaly: Float64Array, isRegionalKnown = false): Visibility => {
    const own = anomaly.map((value, i) => value / deviations[i]);
    const ratios = own.slice();
    for (const plane of isRegionalKnown ? [] : planes) addScaled(ratios, -dot(plane, ratios), plane);
    // Removing a plane from a high leaves a low around it, which must not count for the body.
    const isAnomalous = (i: number) =>
      Math.min(Math.abs(own[i]), Math.sign(own[i]) * ratios[i]) >= DETECTION_THRESHOLD.deviations;
    const count = own.reduce((sum, _, i) => sum + Number(isAnomalous(i)), 0);
    const significance = norm(ratios);
    const verdict = count >= DETECTION_THRESHOLD.stations ? 'yes' : significance >= SIGNIFICANT ? 'barely' : 'no';
    return { verdict, stations: count, significance };
  };
}

/** How much deeper a detected body could lie and still be detected, in metres, by bisection. */
export function maxExtraDepth(isDetectedAt: (extraDepth: number) => boolean, firstGuess: number): number {
  let [detected, undetected] = [0, firstGuess];
  for (let i = 0; i < MAX_DOUBLINGS && isDetectedAt(undetected); i++)
    [detected, undetected] = [undetected, 2 * undetected];
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (detected + undetected) / 2;
    if (isDetectedAt(middle)) detected = middle;
    else undetected = middle;
  }
  return detected;
}
