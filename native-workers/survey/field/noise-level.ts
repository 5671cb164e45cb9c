// A survey's noise level, by generalized cross-validation (Golub, Heath and Wahba 1979) of equivalent sources. With ρ
// the squared misfit, N the degrees of freedom of the data and T those of the fit, it minimizes ρ/(N − T)² over the
// damping, and takes ρ/(N − T) as the noise variance.
import { InputError } from '#engine/base/input-error';
import { meanOf } from '#engine/base/statistics';
import { rangeOf } from '#engine/geometry/points';
import { scaleColumns } from '#engine/numerics/linalg/operator-algebra';
import { fullSvd } from '#engine/numerics/linalg/svd';
import { dot } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { pickReadings, type SurveyData } from '../survey-data';
import { extentOf, meanSpacing, sampleIndices } from './coverage';
import { dampedFits, sourceVolume, withSensitivity, type DampedFit } from './source-volume';
import { fitTrend, principalAxesOf, valuesAbout } from './trend';

export const MIN_NOISE_READINGS = 20;
/** A full SVD costs the cube of the readings, so larger surveys are sampled in patches. */
const MAX_WHOLE_SURVEY = 600;
const PATCH_SIZE = 250;
const MAX_PATCHES = 6;
const MAX_COLUMNS_ACROSS = 40;
/** Cross-validation is erratic with less than this fraction of the degrees of freedom left. */
const MIN_FREEDOM_FRACTION = 0.1;

/** Compact patches, since thinning the stations would turn geology into noise. Each is in its own strip. */
function patchesOf(data: SurveyData): SurveyData[] {
  const { x, y } = data;
  if (x.length <= MAX_WHOLE_SURVEY) return [data];
  const [along = () => 0, across = () => 0] = principalAxesOf(data).axes;
  const sample = Array.from(sampleIndices(x.length, 2000));
  const sortedBy = (indices: number[], axis: typeof along) =>
    indices.toSorted((a, b) => axis(x[a], y[a]) - axis(x[b], y[b]));
  const lengthwise = sortedBy(sample, along);
  const count = Math.min(MAX_PATCHES, Math.ceil(x.length / PATCH_SIZE));
  return Array.from({ length: count }, (_, patch) => {
    const [start, end] = [patch, patch + 1].map((edge) => Math.floor((edge * sample.length) / count));
    const strip = sortedBy(lengthwise.slice(start, end), across);
    // Steps of the golden ratio put each strip's patch at a different place across the survey.
    const centre = strip[Math.floor(((0.2 + 0.618 * patch) % 1) * strip.length)];
    const distances = x.map((east, i) => (east - x[centre]) ** 2 + (y[i] - y[centre]) ** 2);
    const reach = distances.toSorted()[PATCH_SIZE - 1];
    const nearest = new Int32Array(x.length).map((_, i) => i).filter((i) => distances[i] <= reach);
    return pickReadings(data, nearest.sort((a, b) => distances[a] - distances[b]).subarray(0, PATCH_SIZE));
  });
}

function patchNoise(pool: Pool, patch: SurveyData) {
  const plane = fitTrend(patch, 1, false);
  const values = valuesAbout(patch, plane);
  const count = values.length - plane.terms;
  if (!(extentOf(patch) > 0)) return { variance: dot(values, values) / count, spacing: 0, unresolved: false };

  const spacing = Math.max(meanSpacing(patch), extentOf(patch) / MAX_COLUMNS_ACROSS);
  // The top layer is left out, since cells just under the stations can fit any noise.
  const { domain, scales } = sourceVolume(patch, spacing, spacing);
  const spectrum = withSensitivity(pool, domain, patch, { products: 0, errorLimit: 1e-6, prefersDense: true }, (gz) =>
    fullSvd(scaleColumns(gz, scales), values),
  );
  const freedom = (fit: DampedFit) => count - fit.parameters;
  const score = (fit: DampedFit) => fit.squaredMisfit / freedom(fit) ** 2;
  const fits = dampedFits(spectrum, values).filter((fit) => freedom(fit) >= MIN_FREEDOM_FRACTION * count);
  const best = fits.reduce((a, b) => (score(b) < score(a) ? b : a));
  return { variance: best.squaredMisfit / freedom(best), spacing, unresolved: best === fits.at(-1) };
}

export function estimateNoise(pool: Pool, data: SurveyData) {
  if (data.values.length < MIN_NOISE_READINGS) {
    throw new InputError(
      `Estimating the noise takes at least ${MIN_NOISE_READINGS} readings, and there are ${data.values.length}. ` +
        'Set the standard deviations yourself.',
    );
  }
  const patches = patchesOf(data);
  const found = patches.map((patch) => patchNoise(pool, patch));
  return {
    /** The root mean square over the patches, in the readings' unit. */
    deviation: Math.sqrt(meanOf(found.map(({ variance }) => variance))),
    range: rangeOf(found.map(({ variance }) => Math.sqrt(variance))),
    patches: patches.length,
    patchSize: patches[0].values.length,
    /** Between the stations of a patch, in metres. */
    spacing: meanOf(found.map(({ spacing }) => spacing)),
    /** The best fit passes through almost every reading, so the noise is too small to be told from the field. */
    unresolved: found.every(({ unresolved }) => unresolved),
  };
}
