// The radially averaged power spectrum, and source depths from it (Spector and Grant 1970). Sources with their tops at a
// depth h, a thickness t and a half-width w give a power proportional to
// exp(−2·k·h) · ((1 − exp(−k·t))/(k·t))² · (1 + k²w²)^−3/2
// in gravity, and k² times that in magnetics or gradients. The last two factors fall with k too,
// so a straight line through ln(power) takes thickness and width for depth, and reads far too deep.
import { COMPONENTS, type Component } from '#engine/forward/fields/quantities';
import type { Grid } from '#engine/geometry/grid';
import { appraiseFit, gaussNewton, jacobianOf } from '#engine/numerics/linalg/gauss-newton';
import { transformGrid } from './fourier';
import type { GriddedField } from './gridding';

export interface Segment {
  /** Where it has most of the power, in radians per km. */
  from: number;
  to: number;
  /** In metres below the grid's elevation, with its standard deviation. */
  depth: number;
  error: number;
  /** For a small source of gravity, ln(power) is logPowerAtZero − 2·k·depth/1000. */
  logPowerAtZero: number;
}

export interface Rings {
  /** In radians per km, up to the shortest wave that both the stations and the grid sample. */
  readonly wavenumbers: number[];
  /** ln of the mean of |∫ g·exp(−i k·x) dA|² around a ring, with g in mGal and A in km². */
  readonly logPower: number[];
}

const MIN_RINGS = 4;
const MAX_STEPS = 30;
/** Blocks must cut the squared misfit of points by the first ratio, and a further set of sources by the second. */
const [BLOCK_GAIN, SET_GAIN] = [1.25, 4];
/** A further set must be shallower by this ratio. */
const DISTINCT_DEPTH = 1.5;
/** Scatter in ln(power) that is not worth explaining by a further set, and twice that by blocks. */
const NEGLIGIBLE_SCATTER = 0.05;
/** The gridding's damping steepens the spectrum near the noise, which reads too deep as well. So it wants little. */
export const SPECTRAL_DAMPING = 0.6;
/** How far above the noise, in ln(power), a grid with this damping is to be trusted. */
const marginFor = (damping: number) => 1.5 + 2.5 * damping;
/** The start of w and t, as a fraction of the longest wave's 1/k. */
const START_SIZE = 0.5;
/** Of their logarithms about that start. It only keeps a size that the spectrum does not fix from running away. */
const SIZE_PRIOR = 15;

export function ringAverages(grid: Grid, stationSpacing: number): Rings {
  const { columns, rows, east, north, real, imaginary } = transformGrid(grid);
  const cell = grid.spacing[0];
  const width = (2 * Math.PI) / (cell * Math.max(grid.columns, grid.rows));
  const count = Math.floor(Math.PI / Math.max(cell, stationSpacing) / width);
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
    wavenumbers: filled.map(({ wavenumber, size }) => (1000 * wavenumber) / size),
    logPower: filled.map(({ power, size }) => Math.log((power / size) * (cell / 1000) ** 4)),
  };
}

/** The rings up to the last that is clear of what white noise at `count` stations, `lift` metres lower, would give. */
export function aboveNoise(
  { wavenumbers, logPower }: Rings,
  { count, spacing, noise, damping }: GriddedField['stations'],
  lift: number,
): Rings {
  const floor = Math.log(count * noise ** 2 * (spacing / 1000) ** 4) + marginFor(damping);
  const isClear = wavenumbers.map((wavenumber, i) => logPower[i] > floor - (2 * wavenumber * lift) / 1000);
  // One or two rings in the noise are a notch that a body's width makes.
  const end = [...isClear, false].findIndex((_, i) => !isClear.slice(i, i + 3).includes(true));
  return { wavenumbers: wavenumbers.slice(0, end), logPower: logPower.slice(0, end) };
}

/** The summed power of `count` sets of points, or of blocks of one size. `rise` is 1 for magnetics and gradients, and else 0. */
function fitSources({ wavenumbers, logPower }: Rings, rise: number, count: number, areBlocks: boolean) {
  const [first, last] = [wavenumbers[0], wavenumbers.at(-1)!];
  // A ring has as many independent values as it is long.
  const weights = wavenumbers.map((k) => Math.sqrt((2 * k) / (first + last)));
  const sizes = areBlocks ? [0, 0] : [];
  function shapeAt(logSizes: ArrayLike<number>, k: number) {
    const [kw, kt] = [0, 1].map((i) => (k / first) * START_SIZE * Math.exp(logSizes[i]));
    return 2 * rise * Math.log(k) + (areBlocks ? 2 * Math.log(-Math.expm1(-kt) / kt) - 1.5 * Math.log1p(kw * kw) : 0);
  }
  const termsAt = (point: Float64Array, k: number) =>
    Array.from({ length: count }, (_, i) => point[2 * i] - (point[2 * i + 1] * k) / last);
  const curveOf = (point: Float64Array) =>
    wavenumbers.map((k) => {
      const terms = termsAt(point, k);
      const most = Math.max(...terms);
      return (
        most +
        Math.log(terms.reduce((sum, term) => sum + Math.exp(term - most), 0)) +
        shapeAt(point.subarray(2 * count), k)
      );
    });
  const residuals = (point: Float64Array) =>
    Float64Array.of(
      ...curveOf(point).map((value, i) => weights[i] * (value - logPower[i])),
      ...point.subarray(2 * count).map((value) => value / SIZE_PRIOR),
    );
  // Each set starts on a chord of its own part of the spectrum.
  const ends = Array.from({ length: count + 1 }, (_, i) => Math.round((i / count) ** 1.5 * (wavenumbers.length - 1)));
  const chords = ends.slice(1).flatMap((to, i) => {
    const [k0, k1] = [wavenumbers[ends[i]], wavenumbers[to]];
    const [p0, p1] = [ends[i], to].map((at) => logPower[at] - shapeAt(sizes, wavenumbers[at]));
    return [p0 + (k0 * (p0 - p1)) / (k1 - k0), (last * (p0 - p1)) / (k1 - k0)];
  });
  const { point, chiSquared } = gaussNewton(residuals, Float64Array.of(...chords, ...sizes), { maxSteps: MAX_STEPS });
  const { deviationOf } = appraiseFit(jacobianOf(residuals, point), residuals(point));
  const scatter = Math.max(NEGLIGIBLE_SCATTER, Math.sqrt(chiSquared / (wavenumbers.length - point.length)));
  const segments = Array.from({ length: count }, (_, i): Segment => {
    const own = wavenumbers.filter((k) => termsAt(point, k)[i] === Math.max(...termsAt(point, k)));
    const [depth, error] = [point[2 * i + 1], scatter * deviationOf(point.map((__, j) => Number(j === 2 * i + 1)))];
    return {
      from: own[0],
      to: own.at(-1)!,
      depth: (500 * depth) / last,
      error: (500 * error) / last,
      logPowerAtZero: point[2 * i],
    };
  });
  const isSound = segments.every(
    ({ from, to, depth }, i) =>
      to - from > 1.5 * first && depth > 0 && DISTINCT_DEPTH * depth < (segments[i - 1]?.depth ?? Infinity),
  );
  return isSound && point.length + 2 <= wavenumbers.length
    ? { segments, fitted: curveOf(point), chiSquared }
    : undefined;
}

/**
 * The simplest model that fits, with up to `most` depths, deepest first. It has none if too few rings are given.
 * Points are at their centres, and are ruled out by `areBlocks`.
 */
export function sourcesIn(rings: Rings, component: Component, { most = 3, areBlocks = false } = {}) {
  const [size, rise] = [rings.wavenumbers.length, COMPONENTS[component].order - 1];
  const misfitOf = (fit?: { chiSquared: number }, scatter = NEGLIGIBLE_SCATTER) =>
    (fit?.chiSquared ?? Infinity) + size * scatter ** 2;
  let [best, least]: [ReturnType<typeof fitSources>, number] = [undefined, Infinity];
  for (let count = 1; count <= Math.min(most, size / MIN_RINGS); count++) {
    const [points, blocks] = [
      areBlocks ? undefined : fitSources(rings, rise, count, false),
      fitSources(rings, rise, count, true),
    ];
    const [ofPoints, ofBlocks] = [points, blocks].map((fit) => misfitOf(fit, 2 * NEGLIGIBLE_SCATTER));
    const fit = BLOCK_GAIN * ofBlocks < ofPoints ? blocks : points;
    // Points that fit hardly better than blocks may be the middles of those.
    if (fit === points && blocks && ofBlocks < BLOCK_GAIN * ofPoints)
      points!.segments.forEach((one, i) => (one.error = Math.hypot(one.error, one.depth - blocks.segments[i].depth)));
    if (misfitOf(fit) * SET_GAIN ** count < least) [best, least] = [fit, misfitOf(fit) * SET_GAIN ** count];
  }
  return { segments: best?.segments ?? [], fitted: best?.fitted ?? [] };
}

/** `fitted` is the model's ln(power) at the first wavenumbers, which are those above the noise. */
export function radialSpectrum({ anomaly, stations, elevation }: GriddedField, component: Component = 'gz') {
  const rings = ringAverages(anomaly, stations.spacing);
  return { ...rings, ...sourcesIn(aboveNoise(rings, stations, elevation - stations.z), component) };
}
