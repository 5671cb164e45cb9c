// Detects an airborne survey and estimates its terrain clearance, where there is no terrain or altimeter. The
// thresholds are judgements from usual survey practice.
import { medianOf, quantileOf } from '#engine/base/statistics';
import type { Component } from '#engine/forward/fields/quantities';
import { roundSize } from '#engine/geometry/mesh-design';
import { lineLayoutOf } from '#engine/geometry/survey-shape';
import { meanSpacing } from '../field/coverage';
import { fitPatch, patchesOf, pickSample, type PatchFit, type PointReadings } from './patches';

/** In metres. A sensor that is carried is lower. */
export const LEAST_FLYING_HEIGHT = 10;
/** The sample interval of an airborne survey, in metres. Continuous ground readings are closer. */
const SAMPLING = [1.5, 120];
const MIN_LINE_SPACING = 40;
/** Line spacing over sample interval. It is higher for gravity, which is also read along lines on the ground. */
const MIN_SPACING_RATIOS = { gravity: 15, other: 4.5 };
/** An aircraft samples at a steady rate and speed, and it logs more gravity readings than anyone makes on foot. */
const [MAX_UNEVENNESS, MIN_GRAVITY_READINGS] = [2, 1000];
/** Lines are usually flown two to three times their height apart. */
const HEIGHT_PER_SPACING = 1 / 3;
/** In nT. Near-surface sources scatter ground readings by more, and airborne noise is far less. */
const GROUND_NOISE = 15;
const MAX_PATCHES = 60;
/** Of the patches with an anomaly, the fraction whose sources are taken to be at the ground. */
const SHALLOWEST = 0.2;

/** The lines of a survey that is sampled as only an aircraft samples. */
export function flightLinesOf(sample: PointReadings, component: Component) {
  const lines = lineLayoutOf(sample);
  if (!lines || lines.along < SAMPLING[0] || lines.along > SAMPLING[1]) return undefined;
  if (lines.unevenness > MAX_UNEVENNESS) return undefined;
  if (component === 'gz' && sample.x.length < MIN_GRAVITY_READINGS) return undefined;
  const ratio = MIN_SPACING_RATIOS[component === 'gz' ? 'gravity' : 'other'];
  return lines.across > Math.max(MIN_LINE_SPACING, ratio * lines.along) ? lines : undefined;
}

function patchFits(sample: PointReadings, leastDepth: number): PatchFit[] {
  const patches = patchesOf(sample, Array.from(sample.x.keys()));
  return patches
    .filter((_, i) => i % Math.ceil(patches.length / MAX_PATCHES) === 0)
    .flatMap((rows) => fitPatch(pickSample(sample, rows), leastDepth) ?? []);
}

/** In metres below the sensor. An aircraft is no higher than this. */
function shallowestSources(fits: readonly PatchFit[]): number {
  const depths = fits.filter(({ anomaly, noise }) => anomaly ** 2 > 4 * noise).map(({ depth }) => depth);
  return quantileOf(depths, SHALLOWEST) ?? Infinity;
}

/**
 * Undefined for a survey that seems not to have been flown. The estimate errs low: ground that is put too high only
 * overstates depths, while ground that is put too low leaves the sources in the air.
 */
export function estimateFlyingHeight(sample: PointReadings, component: Component, isKnownFlown: boolean) {
  const altitude = medianOf(sample.z);
  if (!isKnownFlown && altitude < LEAST_FLYING_HEIGHT) return undefined;
  const lines = isKnownFlown ? lineLayoutOf(sample) : flightLinesOf(sample, component);
  if (!isKnownFlown && !lines) return undefined;
  // A grid's nodes are usually a quarter of the line spacing apart.
  const spacing = lines?.across ?? 4 * meanSpacing(sample);
  const fits = patchFits(sample, lines?.along ?? spacing / 8);
  const shallowest = shallowestSources(fits);
  // The field at the ground is rough from one reading to the next.
  const isNoisy = component === 'tmi' && medianOf(fits.map(({ noise }) => noise)) > GROUND_NOISE ** 2;
  if (!isKnownFlown && (isNoisy || shallowest < Math.max(LEAST_FLYING_HEIGHT, 1.5 * lines!.along))) return undefined;
  const height = roundSize(Math.max(LEAST_FLYING_HEIGHT, Math.min(shallowest, HEIGHT_PER_SPACING * spacing)));
  return { lines, height: altitude >= LEAST_FLYING_HEIGHT ? Math.min(altitude, height) : height };
}
