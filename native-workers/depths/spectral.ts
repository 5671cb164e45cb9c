// The depth of the shallowest sources in the radial power spectrum of a moving, tapered window.
import { InputError } from '#engine/base/input-error';
import { inMetres } from '#engine/base/wording';
import type { Component } from '#engine/forward/fields/quantities';
import type { Surface } from '#engine/geometry/surface';
import { dot } from '#engine/numerics/linalg/vectors';
import type { GriddedField } from '#engine/survey/field/gridding';
import { aboveNoise, radialSpectrum, ringAverages, sourcesIn } from '#engine/survey/field/radial-spectrum';
import { polynomialBasis } from '#engine/survey/regional';
import { detrendedValues } from '#engine/survey/placement/patches';

interface Moving {
  readonly component: Component;
  /** The stations' elevation. */
  readonly drape: Surface;
  /** In metres. By default it follows the depth that the whole survey's spectrum gives. */
  readonly width?: number;
  poll(): void;
}

/** The greatest standard deviation, as a fraction of the depth below the stations. */
export const MAX_SPECTRAL_ERROR = 0.5;
/** A window's width, in depths: by default, and the least that can measure one. */
const [DEPTHS_WIDE, LEAST_DEPTHS_WIDE] = [20, 6];
const LEAST_SPACINGS_WIDE = 20;
/** The windows are a third of their width apart, but at most this many fit along a side. */
const [STEPS_PER_WIDTH, MAX_STEPS] = [3, 40];
/** The share of a window, at each side, that is tapered. */
const TAPERED = 0.25;
/** The share of a window that must have stations. */
const LEAST_COVER = 0.9;
/** An anomaly must be centred within this fraction of the width from the window's middle, or the taper distorts it. */
const MOST_OFFSET = 0.18;

export function spectralDepths(field: GriddedField, { component, drape, width: given, poll }: Moving) {
  const { grid, anomaly, margin, stations, elevation } = field;
  const [cell, most] = [grid.spacing[0], Math.min(grid.columns, grid.rows)];
  const least = LEAST_SPACINGS_WIDE * stations.spacing;
  if (given !== undefined && !(given >= Math.min(least, cell * (most - 1)) && given <= cell * most))
    throw new InputError(
      `The window cannot be ${inMetres(given)} wide. This survey takes one from ${inMetres(Math.min(least, cell * (most - 1)))} to ${inMetres(cell * (most - 1))} (--window).`,
    );
  const usual = () => radialSpectrum(field, component).segments.at(-1)?.depth ?? Infinity;
  const size = Math.min(most, Math.round((given ?? Math.max(least, DEPTHS_WIDE * usual())) / cell));

  const along = Float64Array.from(
    { length: size },
    (_, i) => Math.sin((Math.PI / 2) * Math.min(1, Math.min(i + 0.5, size - i - 0.5) / (TAPERED * size))) ** 2,
  );
  const [x, y] = [(at: number) => at % size, (at: number) => Math.floor(at / size)].map((place) =>
    new Float64Array(size * size).map((_, at) => place(at)),
  );
  const [taper, plane] = [x.map((i, at) => along[i] * along[y[at]]), polynomialBasis({ x, y, z: x }, 1)];
  const inWindow = { ...stations, count: (dot(taper, taper) * cell ** 2) / stations.spacing ** 2 };
  function starts(count: number) {
    const steps = Math.min(MAX_STEPS, Math.ceil((STEPS_PER_WIDTH * (count - size)) / size));
    return Array.from({ length: steps + 1 }, (_, i) => Math.round((i * (count - size)) / (steps || 1)));
  }

  function solutionAt(column: number, row: number) {
    poll();
    const covered = x.filter((i, at) => !Number.isNaN(grid.values[(row + y[at]) * grid.columns + column + i])).length;
    if (covered < LEAST_COVER * x.length) return [];
    const own = x.map((i, at) => anomaly.values[(margin + row + y[at]) * anomaly.columns + margin + column + i]);
    // The solution is placed where the field varies, which need not be the middle.
    const energy = own.map((value, at) =>
      x[at] > 0 && y[at] > 0 ? taper[at] * ((value - own[at - 1]) ** 2 + (value - own[at - size]) ** 2) ** 2 : 0,
    );
    const centre = [x, y].map((axis) => dot(energy, axis) / energy.reduce((a, b) => a + b) - 0.5);
    if (!centre.every((place) => Math.abs(place / size - 0.5) < MOST_OFFSET)) return [];
    const [east, north] = [column, row].map((start, axis) => grid.origin[axis] + cell * (start + centre[axis]));

    const values = detrendedValues({ x, y, z: x, values: own }, 1, plane).map((value, at) => value * taper[at]);
    const rings = ringAverages({ ...anomaly, columns: size, rows: size, values }, stations.spacing);
    const top = sourcesIn(aboveNoise(rings, inWindow, elevation - drape(east, north)), component, {
      most: 2,
      areBlocks: true,
    }).segments.at(-1);
    if (!top || LEAST_DEPTHS_WIDE * top.depth > size * cell) return [];
    const range = top.depth - (elevation - drape(east, north));
    return top.error < MAX_SPECTRAL_ERROR * range
      ? [{ x: east, y: north, elevation: elevation - top.depth, error: top.error, range }]
      : [];
  }
  const all = starts(grid.rows).flatMap((row) => starts(grid.columns).flatMap((column) => solutionAt(column, row)));
  // Windows that are centred on one anomaly repeat each other.
  const solutions: typeof all = [];
  for (const one of all.sort((a, b) => a.error - b.error))
    if (solutions.every((kept) => Math.hypot(kept.x - one.x, kept.y - one.y) > (size * cell) / (2 * STEPS_PER_WIDTH)))
      solutions.push(one);
  return { solutions, width: size * cell };
}
