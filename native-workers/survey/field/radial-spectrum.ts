// The radially averaged power spectrum, and source depths from its slopes: an ensemble of sources at depth h gives a
// power proportional to exp(−2·k·h) (Spector and Grant 1970).
import { meanOf } from '#engine/base/statistics';
import { transformGrid } from './fourier';
import type { GriddedField } from './gridding';

export interface Segment {
  /** In radians per km. */
  from: number;
  to: number;
  /** In metres below the grid's elevation. */
  depth: number;
  /** The line is logPowerAtZero − 2·k·depth/1000. */
  logPowerAtZero: number;
}

const MIN_RINGS = 3;
const MIN_SEGMENT_RINGS = 4;
/** A further segment must cut the squared misfit to this fraction, and be shallower by this ratio. */
const REQUIRED_MISFIT_RATIO = 0.5;
const DISTINCT_DEPTH = 1.3;
/** Scatter in ln(power) that is not worth explaining. */
const NEGLIGIBLE_SCATTER = 0.1;
/** In ln(power). Nearer the noise than this, the spectrum flattens and would pass for a shallow source. */
const NOISE_MARGIN = 3;

function ringAverages({ anomaly, stations }: GriddedField) {
  const { columns, rows, east, north, real, imaginary } = transformGrid(anomaly);
  const cell = anomaly.spacing[0];
  const width = (2 * Math.PI) / (cell * Math.max(anomaly.columns, anomaly.rows));
  const count = Math.floor(Math.PI / Math.max(cell, stations.spacing) / width);
  const rings = Array.from({ length: count }, () => ({ size: 0, wavenumber: 0, power: 0 }));
  for (let j = 0, at = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, at++) {
      const radial = Math.sqrt(east[i] ** 2 + north[j] ** 2);
      const place = Math.round(radial / width) - 1;
      if (place < 0 || place >= count) continue;
      rings[place].size++;
      rings[place].wavenumber += radial;
      rings[place].power += real[at] ** 2 + imaginary[at] ** 2;
    }
  }
  const filled = rings.filter(({ power }) => power > 0);
  return {
    /** In radians per km, up to the shortest wave that both the stations and the grid sample. */
    wavenumbers: filled.map(({ wavenumber, size }) => (1000 * wavenumber) / size),
    /** ln of the mean of |∫ g·exp(−i k·x) dA|² around a ring, with g in mGal and A in km². */
    logPower: filled.map(({ power, size }) => Math.log((power / size) * (cell / 1000) ** 4)),
  };
}

/** What white noise at the stations would give at the grid's elevation. */
function logNoisePower({ stations: { count, spacing, z, noise }, elevation }: GriddedField, wavenumber: number) {
  return Math.log(count * noise ** 2 * (spacing / 1000) ** 4) - (2 * wavenumber * (elevation - z)) / 1000;
}

function fitLine(wavenumbers: number[], logPower: number[]) {
  const [k0, p0] = [meanOf(wavenumbers), meanOf(logPower)];
  const slope =
    meanOf(wavenumbers.map((k, i) => (k - k0) * (logPower[i] - p0))) / meanOf(wavenumbers.map((k) => (k - k0) ** 2));
  const segment: Segment = {
    from: wavenumbers[0],
    to: wavenumbers[wavenumbers.length - 1],
    depth: -500 * slope,
    logPowerAtZero: p0 - slope * k0,
  };
  return { segment, misfit: wavenumbers.reduce((sum, k, i) => sum + (p0 + slope * (k - k0) - logPower[i]) ** 2, 0) };
}

/** The best of all ways to cut the spectrum in one, two or three lines whose depths decrease. */
function fitSegments(wavenumbers: number[], logPower: number[]): Segment[] {
  const count = wavenumbers.length;
  if (count < MIN_RINGS) return [];
  const best = [0, 1, 2].map(() => ({ segments: [] as Segment[], misfit: Infinity }));
  const extend = (start: number, before: Segment[], misfitBefore: number) => {
    const firstEnd = before.length === best.length - 1 ? count : Math.min(count, start + MIN_SEGMENT_RINGS);
    for (let end = firstEnd; end <= count; end++) {
      if (end < count && count - end < MIN_SEGMENT_RINGS) continue;
      const line = fitLine(wavenumbers.slice(start, end), logPower.slice(start, end));
      const { depth } = line.segment;
      if (!(depth > 0 && DISTINCT_DEPTH * depth < (before.at(-1)?.depth ?? Infinity))) continue;
      const [segments, misfit] = [[...before, line.segment], misfitBefore + line.misfit];
      if (end < count) extend(end, segments, misfit);
      else if (misfit < best[before.length].misfit) best[before.length] = { segments, misfit };
    }
  };
  extend(0, [], 0);
  const negligible = count * NEGLIGIBLE_SCATTER ** 2;
  return best.reduce((kept, next) => (next.misfit + negligible < REQUIRED_MISFIT_RATIO * kept.misfit ? next : kept))
    .segments;
}

/** The segments come deepest first. There are none if too little of the spectrum stands above the noise. */
export function radialSpectrum(field: GriddedField) {
  const { wavenumbers, logPower } = ringAverages(field);
  const firstInNoise = wavenumbers.findIndex(
    (wavenumber, i) => logPower[i] < logNoisePower(field, wavenumber) + NOISE_MARGIN,
  );
  const end = firstInNoise < 0 ? wavenumbers.length : firstInNoise;
  return { wavenumbers, logPower, segments: fitSegments(wavenumbers.slice(0, end), logPower.slice(0, end)) };
}
