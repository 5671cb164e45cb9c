// A solution for each window on each level, with its index and its error. A compact source is checked on the next level
// up, where noise, aliasing or a wrong index would move it. A linear one is checked against the readings themselves.
import { DEGREE } from '#engine/base/angles';
import { meanOf } from '#engine/base/statistics';
import { Neighbours } from '#engine/geometry/neighbours';
import { picked, spanOf } from '#engine/geometry/points';
import type { Surface } from '#engine/geometry/surface';
import { blockAverage, type WeightedReadings } from '#engine/survey/field/block-average';
import type { GriddedField } from '#engine/survey/field/gridding';
import { solveEuler } from './euler';
import { framerOf, neighboursAmong, wholeIndex, type Framed } from './framing';
import { levelsOf, type Level } from './levels';
import { fitLinearSource } from './linear-source';
import { tiltDepth, wavenumberDepth } from './local-phase';
import type { Window } from './window';

export interface Candidate {
  readonly x: number;
  readonly y: number;
  readonly elevation: number;
  /** The standard deviation of the elevation, in metres. */
  readonly error: number;
  /** The same from its own window alone, with no test of whether its index suits the source. */
  readonly plainError: number;
  /** As for a magnetic field, from 0 to 3. */
  readonly index: number;
  /** The index that the field itself suggests, which need not be whole, and its standard deviation. */
  readonly freeIndex: number;
  readonly indexError: number;
  /** In degrees clockwise from grid north, or NaN for a compact source. */
  readonly strike: number;
  /** How far below the stations and below its level it is, in metres. */
  readonly range: number;
  readonly distance: number;
  /** Of the analytic signal over it, on that level. */
  readonly amplitude: number;
  /** It was fitted to the readings themselves. */
  readonly isFitted?: boolean;
}

export interface Search {
  readonly method: 'euler' | 'tilt' | 'spi';
  /** As for a magnetic field. Left out, it is estimated. */
  readonly index?: number;
  /** 1 for gravity, whose vertical derivative has the indices of a magnetic field. */
  readonly order: number;
  /** The stations' elevation. */
  readonly drape: Surface;
}

interface Estimate {
  readonly index: number;
  readonly indexError: number;
}

/** `fitWith` fits a linear source to the readings, with an index. */
interface Sighting extends Framed {
  readonly estimate: Estimate;
  readonly fitWith?: (index: number) => ReturnType<typeof fitLinearSource>;
}

/** The standard deviation of an index that the readings leave in no doubt. */
const CLEAR_INDEX = 0.3;
/** The radii within which a linear source is fitted, in depths below the stations. A wider one takes in its base and its ends. */
const FITTING_RADII = [1.5, 2.5, 4];
/** For that fit, readings are averaged in blocks of this fraction of the level's height. */
const BLOCK_PER_HEIGHT = 0.4;
/** The windows along a linear source, within this many distances, share one index. */
const POOLING_REACH = 3;
/** A depth that drifts from one level to the next is wrong by about this many times as much. */
const DRIFT = 2;

/** The part of a difference that chance does not account for. */
const beyond = (difference: number, chance: number) => Math.sqrt(Math.max(0, difference ** 2 - chance ** 2));

/** Fits the linear sources that are framed on a level. Each then has its free index, and its fit with any other. */
function linearFitter(all: WeightedReadings, level: Level, { order, drape }: Search) {
  const { readings } = blockAverage(all, Infinity, BLOCK_PER_HEIGHT * level.height);
  const neighbours = new Neighbours(readings.x, readings.y);
  return ({ window, fixed, at }: Framed) => {
    const start = { across: fixed.across, elevation: level.elevation - fixed.distance, index: fixed.index - order };
    const [centre, range] = [window.toMap(0, 0), Math.max(drape(...at) - start.elevation, level.height)];
    const fitWithin = (ratio: number) => {
      const rows = neighbours.within(...at, ratio * range);
      const [x, y] = window.turned(
        [readings.x, readings.y].map((axis, k) => picked(axis, rows).map((value) => value - centre[k])),
      );
      const sample = { x, y, z: picked(readings.z, rows), values: picked(readings.values, rows) };
      const noise = Math.sqrt(meanOf(rows.map((row) => readings.deviations[row] ** 2)));
      const free = fitLinearSource(sample, noise, start, true);
      return free && { free, sample, noise };
    };
    let best: ReturnType<typeof fitWithin>;
    for (const ratio of FITTING_RADII) {
      const wider = fitWithin(ratio);
      if (wider && !(wider.free.indexError >= (best?.free.indexError ?? NaN))) best = wider;
      if (best && best.free.indexError < CLEAR_INDEX / 2) break;
    }
    if (!best) return undefined;
    const { free, sample, noise } = best;
    return {
      estimate: { index: free.index + order, indexError: free.indexError },
      fitWith: (index: number) => fitLinearSource(sample, noise, { ...free, index: index - order }, false),
    };
  };
}

/** The weighted mean of the indices along the same source. Windows that overlap share their noise. */
function pooledIndex(own: Sighting, near: readonly Sighting[]): Estimate {
  if (!own.window.isLinear) return own.estimate;
  const [east, north] = [Math.sin(own.window.strike), Math.cos(own.window.strike)];
  const inLine = near.filter(({ at: [x, y], window, estimate, fitWith }) => {
    const isAlike =
      Math.abs(estimate.index - own.estimate.index) <= 2.5 * Math.hypot(estimate.indexError, own.estimate.indexError);
    return (
      window.isLinear &&
      !fitWith === !own.fitWith &&
      isAlike &&
      Math.abs((x - own.at[0]) * north - (y - own.at[1]) * east) < own.fixed.distance / 2
    );
  });
  const weights = Float64Array.from(inLine, ({ estimate }) => estimate.indexError ** -2);
  const length = spanOf(inLine.map(({ at: [x, y] }) => x * east + y * north));
  return {
    index: meanOf(weights.map((weight, i) => weight * inLine[i].estimate.index)) / meanOf(weights),
    indexError: 1 / Math.sqrt(meanOf(weights) * Math.min(inLine.length, 1 + length / (3 * own.window.radius))),
  };
}

/** The root mean square error of the nearest whole index: another may be right, or the source may lie between two. */
function indexDoubt(kind: Window, { index: free, indexError }: Estimate): number {
  const index = wholeIndex(kind, free);
  const others = [0, 1, 2, 3].filter((other) => other === wholeIndex(kind, other));
  const odds = others.map((other) => Math.exp(((free - index) ** 2 - (free - other) ** 2) / (2 * indexError ** 2)));
  const variance = meanOf(others.map((other, i) => odds[i] * (other - index) ** 2)) / meanOf(odds);
  return Math.hypot(Math.sqrt(variance), beyond(free - index, indexError) / 2);
}

export function candidatesIn(
  readings: WeightedReadings,
  field: GriddedField,
  search: Search,
  poll: () => void,
): Candidate[] {
  const { method, index: given, order, drape } = search;
  const [levels, { windowOn, framesOn }] = [levelsOf(field, order), framerOf(field, drape)];
  const eulerIn = (window: Window, index: number) =>
    solveEuler(window, given === undefined ? 'inversion' : 'deconvolution', index);

  /** The source that the derivatives give, with its drift to the next level. */
  function fromGrid(window: Window, index: number, level: Level, next: Level) {
    const [own, above] = [eulerIn(window, index), windowOn(next, window.toMap(0, 0), [window.radius])];
    const drift = above
      ? eulerIn({ ...above, isLinear: window.isLinear }, index).distance - own.distance - (next.height - level.height)
      : Infinity;
    return { ...own, plainError: own.distanceError, doubt: DRIFT * beyond(drift, own.distanceError / 2) };
  }
  const fromReadings = (fit: ReturnType<typeof fitLinearSource>, index: number, { elevation }: Level) =>
    fit && {
      across: fit.across,
      along: 0,
      distance: elevation - fit.elevation,
      index,
      plainError: fit.error,
      doubt: 0,
    };

  const found: Candidate[] = [];
  for (let level = levels.shift()!; levels.length > 0; level = levels.shift()!) {
    const fitLinear = linearFitter(readings, level, search);
    const all = framesOn(level, poll)
      .filter(({ window }) => method === 'euler' || window.isLinear)
      .flatMap((frame): Sighting[] => {
        const [own, fit] = [{ ...frame, estimate: frame.free }, frame.window.isLinear ? fitLinear(frame) : undefined];
        // The derivatives serve where the readings fit no simple source, as over crowded geology.
        return !fit
          ? [own]
          : fit.estimate.indexError < CLEAR_INDEX
            ? [{ ...frame, ...fit }]
            : [own, { ...frame, ...fit }];
      });
    const neighbours = neighboursAmong(all);
    for (const own of all) {
      const { window, fitWith } = own;
      const free = pooledIndex(
        own,
        neighbours.within(...own.at, POOLING_REACH * own.fixed.distance).map((i) => all[i]),
      );
      const index = given ?? wholeIndex(window, free.index);
      const source = fitWith ? fromReadings(fitWith(index), index, level) : fromGrid(window, index, level, levels[0]);
      if (!source) continue;
      const { across, distance } =
        method === 'euler' ? source : (method === 'tilt' ? tiltDepth : wavenumberDepth)(window, source);
      const [[x, y], elevation] = [window.toMap(across, source.along), level.elevation - distance];
      const range = drape(x, y) - elevation;
      const between = given === undefined ? (indexDoubt(window, free) * range) / (index + 1) : 0;
      const [down, [dx, dy]] = [window.sampled('down'), window.gradient];
      found.push({
        ...{ x, y, elevation, index, range, distance, freeIndex: free.index, indexError: free.indexError },
        plainError: source.plainError,
        error: Math.hypot(source.plainError, source.doubt, distance - source.distance, between),
        strike: window.isLinear ? (window.strike / DEGREE + 180) % 180 : NaN,
        amplitude: down.reduce((most, value, i) => Math.max(most, Math.hypot(value, dx[i], dy[i])), 0),
        isFitted: fitWith !== undefined,
      });
    }
  }
  return found;
}
