// Windows on the crests of the analytic signal, each moved and resized until it suits the source that it finds.
import { Neighbours } from '#engine/geometry/neighbours';
import type { Surface } from '#engine/geometry/surface';
import type { GriddedField } from '#engine/survey/field/gridding';
import { solveEuler, type EulerSolution } from './euler';
import { crestsOf, placeOf, type Level } from './levels';
import { windowAt, type Window } from './window';

type Place = readonly [east: number, north: number];

export interface Framed {
  readonly window: Window;
  /** With the index free, and with the whole index nearest to that. */
  readonly free: EulerSolution;
  readonly fixed: EulerSolution;
  readonly at: Place;
}

/** The least amplitude of a crest, in standard deviations of its noise. */
const LEAST_SIGNAL = 7;
/** A window's radius, in distances to the source: the first of these that the survey has room for. */
const RADII = [1.4, 1.15, 0.9];
const LEAST_NODES_PER_RADIUS = 2.5;
/** Solutions along a linear source are about this many distances apart. */
export const SPACING = 0.5;
const CENTRING_PASSES = 3;
/** The change in a solution, as a fraction of its distance, that ends the centring, and that fails its last pass. */
const [CENTRED, ASTRAY] = [0.25, 0.6];
/** At the magnetic equator a sphere's anomaly is drawn out from east to west. Above these, a source is not linear. */
const [SPHERE_ROUNDNESS, SPHERE_INDEX] = [0.27, 2.3];
const RING = Array.from({ length: 16 }, (_, i) => [Math.cos((Math.PI * i) / 8), Math.sin((Math.PI * i) / 8)]);

/** No linear source has the index of a sphere. */
export const wholeIndex = ({ isLinear }: Pick<Window, 'isLinear'>, index: number) =>
  Math.min(isLinear ? 2 : 3, Math.max(0, Math.round(index)));

export const neighboursAmong = (all: readonly { at: Place }[]) =>
  new Neighbours(
    Float64Array.from(all, ({ at }) => at[0]),
    Float64Array.from(all, ({ at }) => at[1]),
  );

/** `drape` is the stations' elevation. */
export function framerOf({ grid }: GriddedField, drape: Surface) {
  function isSurveyed(x: number, y: number) {
    const i = Math.round((x - grid.origin[0]) / grid.spacing[0]);
    const j = Math.round((y - grid.origin[1]) / grid.spacing[1]);
    return i >= 0 && j >= 0 && i < grid.columns && j < grid.rows && !Number.isNaN(grid.values[j * grid.columns + i]);
  }

  /** With the first of the radii that the survey has room for. */
  function windowOn(level: Level, [x, y]: Place, radii: readonly number[]) {
    const radius = radii
      .map((size) => Math.max(LEAST_NODES_PER_RADIUS * level.cell, size))
      .find((size) => RING.every(([east, north]) => isSurveyed(x + size * east, y + size * north)));
    return radius && isSurveyed(x, y) ? windowAt(level, [x, y], radius, level.noiseOver(drape(x, y))) : undefined;
  }

  function framed(level: Level, start: Place, guess: number): Framed | undefined {
    for (let [pass, at, distance] = [1, start, guess]; ; pass++) {
      const seen = windowOn(
        level,
        at,
        RADII.map((ratio) => ratio * distance),
      );
      if (!seen) return undefined;
      const first = solveEuler(seen, 'inversion');
      const isSphere = seen.isLinear && seen.roundness > SPHERE_ROUNDNESS && first.index > SPHERE_INDEX;
      const window = isSphere ? { ...seen, isLinear: false } : seen;
      const free = isSphere ? solveEuler(window, 'inversion') : first;
      const fixed = solveEuler(window, 'inversion', wholeIndex(window, free.index));
      const shift = Math.hypot(fixed.across, fixed.along);
      if (!(fixed.distance > level.height && shift < window.radius)) return undefined;
      const change = Math.max(shift / distance, Math.abs(Math.log(fixed.distance / distance)));
      [at, distance] = [window.toMap(fixed.across, fixed.along), Math.min(fixed.distance, 3 * distance)];
      if (change < CENTRED || pass === CENTRING_PASSES)
        return change < ASTRAY ? { window, free, fixed, at } : undefined;
    }
  }

  function framesOn(level: Level, poll: () => void): Framed[] {
    const { crests: all, halfWidthAt } = crestsOf(level);
    const crests = all
      .map(({ node, amplitude }) => ({ node, amplitude, at: placeOf(level, node) }))
      .filter(({ amplitude, at }) => amplitude > LEAST_SIGNAL * Math.sqrt(level.noiseOver(drape(...at)).down));
    const [neighbours, isTried] = [neighboursAmong(crests), new Uint8Array(crests.length)];
    return crests.flatMap(({ node, at }, crest) => {
      if (isTried[crest]) return [];
      poll();
      const guess = 1.5 * Math.max(halfWidthAt(node), level.height);
      const own = framed(level, at, guess);
      for (const near of neighbours.within(...at, SPACING * (own?.fixed.distance ?? guess / 2))) isTried[near] = 1;
      return own ?? [];
    });
  }
  return { windowOn, framesOn };
}
