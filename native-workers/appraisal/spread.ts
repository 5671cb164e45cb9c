// Matches a run's bodies in other models of the same data, and measures the spread of their depth and mass.
import {
  forEachNeighbour,
  forEachRockCell,
  indicesOf,
  passesCutOff,
  type CellModel,
} from '#engine/geometry/cell-model';
import { centresOf, edgesOf } from '#engine/geometry/mesh';
import { depthFinder } from './bodies';

/** Low, middle and high. */
export type Spread = readonly [number, number, number];

/**
 * Depths are in metres below the ground, and mass is contrast times volume. The mass and its centre take in the body's
 * fringe: a model's edges are softer than a real body's, so the mass beyond the cut-off alone is about a quarter short.
 */
export interface Extent {
  readonly top: number;
  readonly centre: number;
  readonly base: number;
  readonly mass: number;
}

export interface BodySpread {
  /** The share of the models that have the body. */
  readonly presence: number;
  /** The least, median and greatest among those that have it, with an allowance at each end. */
  readonly ranges?: Readonly<Record<keyof Extent, Spread>>;
}

export const EXTENT_KEYS = ['top', 'centre', 'base', 'mass'] as const;
/**
 * As a share of the mass, or of the centre's depth: for the errors that the models share. With it, 30 members give an
 * 80% range on random histories (bench/fidelity/coverage.ts).
 */
const ALLOWANCE = 0.025;
/** A fringe ends at this share of the cut-off. */
export const FRINGE = 0.02;

/** `tail` is the share of the values that is left out at each end. */
export function spreadOf(values: ArrayLike<number>, tail = 0): Spread {
  const sorted = Float64Array.from(values).sort();
  const at = (share: number) => {
    const place = share * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return below + (above - below) * (place % 1);
  };
  return [at(tail), at(0.5), at(1 - tail)];
}

/**
 * Σv³·V / Σv²·V over the cells of one sign, for value v and volume V. Unlike the peak, one extreme cell barely moves
 * it.
 */
export function typicalContrast(model: CellModel, sign: number): number {
  let [mass, moment] = [0, 0];
  forEachRockCell(model, (value, volume) => {
    if (value * sign <= 0) return;
    mass += value * value * volume;
    moment += value * value * value * volume;
  });
  return moment / mass || 0;
}

/**
 * The equivalent cut-off in another model. The data trade contrast for size, so it scales with the typical contrast,
 * but not below a quarter, where diffuse background would pass for a body.
 */
export function cutOffScaler(model: CellModel, cutOff: number): (other: CellModel) => number {
  const sign = cutOff < 0 ? -1 : 1;
  const own = typicalContrast(model, sign);
  return (other) => cutOff * (own ? Math.max(0.25, typicalContrast(other, sign) / own) : 1);
}

export interface Counterpart {
  /** Beyond the cut-off. */
  readonly cells: number[];
  /** The weaker cells that fall away from those. */
  readonly fringe: number[];
}

/**
 * Each body in another model: the cells that it reaches first, growing from its own. A body grows at a rate in proportion
 * to its radius, so a speck that the other model joins to a large body takes only its own part of it.
 */
export function counterpartsOf(
  bodies: readonly Int32Array[],
  { mesh, values, cutOff, cutOffs }: Alternative,
): Counterpart[] {
  const [isBeyond, isInFringe] = [1, FRINGE].map((share) => {
    const tests = bodies.map((_, body) => passesCutOff(share * (cutOffs?.[body] ?? cutOff)));
    return (value: number, body: number) => tests[body](value);
  });
  const counterparts = bodies.map((): Counterpart => ({ cells: [], fringe: [] }));
  const owners = new Int32Array(values.length).fill(-1);
  const fronts = bodies.map((): number[] => []);
  const take = (cell: number, owner: number) => {
    owners[cell] = owner;
    fronts[owner].push(cell);
    counterparts[owner][isBeyond(values[cell], owner) ? 'cells' : 'fringe'].push(cell);
  };
  // A fringe only falls away, so it never climbs onto another body.
  const admits = (value: number, owner: number, from: number) =>
    isBeyond(value, owner) ? isBeyond(from, owner) : isInFringe(value, owner) && Math.abs(value) <= Math.abs(from);
  const grow = (owner: number) => {
    for (const from of fronts[owner].splice(0))
      forEachNeighbour(
        mesh,
        from,
        (cell) => owners[cell] < 0 && admits(values[cell], owner, values[from]) && take(cell, owner),
      );
  };
  bodies.forEach((cells, owner) => cells.forEach((cell) => isBeyond(values[cell], owner) && take(cell, owner)));
  const [radii, advances] = [bodies.map(({ length }) => Math.cbrt(length)), new Float64Array(bodies.length)];
  for (
    let growing = [...bodies.keys()];
    growing.length > 0;
    growing = growing.filter((one) => fronts[one].length > 0)
  ) {
    const fastest = growing.reduce((most, one) => Math.max(most, radii[one]), 0);
    for (const owner of growing) {
      advances[owner] += radii[owner] / fastest;
      if (advances[owner] < 1) continue;
      advances[owner]--;
      grow(owner);
    }
  }
  return counterparts;
}

/** The top and base are where the model crosses the cut-off, between the centres of cells. */
export function extentMeasurer(model: Alternative): (body: Counterpart, cutOff?: number) => Extent {
  const { mesh, values } = model;
  const [centres, edges, depthOf] = [centresOf(mesh).elevation, edgesOf(mesh).elevation, depthFinder(model)];
  return ({ cells, fringe }, cutOff = model.cutOff) => {
    const isBeyond = passesCutOff(cutOff);
    const crossing = (cell: number, k: number, step: 1 | -1) => {
      const next = k + step >= 0 && k + step < mesh.dz.length ? values[cell + step] : NaN;
      if (Number.isNaN(next) || isBeyond(next)) return edges[k + Math.max(0, step)];
      return centres[k] + ((centres[k + step] - centres[k]) * (values[cell] - cutOff)) / (values[cell] - next);
    };
    let [top, base, mass, moment] = [Infinity, 0, 0, 0];
    for (const cell of cells.concat(fringe)) {
      const [i, j, k] = indicesOf(mesh, cell);
      const [column, own] = [j * mesh.dx.length + i, values[cell] * mesh.dx[i] * mesh.dy[j] * mesh.dz[k]];
      mass += own;
      moment += own * depthOf(column, centres[k]);
      if (!isBeyond(values[cell])) continue;
      top = Math.min(top, depthOf(column, crossing(cell, k, -1)));
      base = Math.max(base, depthOf(column, crossing(cell, k, 1)));
    }
    return { top, centre: moment / mass, base, mass };
  };
}

/** Another model, with the cut-off that makes its bodies. */
export interface Alternative extends CellModel {
  readonly cutOff: number;
  /** Each body's own, in place of that. */
  readonly cutOffs?: readonly number[];
}

export function bodySpreads(bodies: readonly Int32Array[], alternatives: Iterable<Alternative>): BodySpread[] {
  const extents = bodies.map((): Extent[] => []);
  let count = 0;
  for (const other of alternatives) {
    const measure = extentMeasurer(other);
    counterpartsOf(bodies, other).forEach((counterpart, body) => {
      if (counterpart.cells.length > 0) extents[body].push(measure(counterpart, other.cutOffs?.[body]));
    });
    count++;
  }
  return extents.map((found) => {
    const spreadIn = (key: keyof Extent) => spreadOf(found.map((extent) => extent[key]));
    const rangeOf = (key: keyof Extent): Spread => {
      const [least, median, greatest] = spreadIn(key);
      const allowance = ALLOWANCE * Math.abs(spreadIn(key === 'mass' ? key : 'centre')[1]);
      return [
        key === 'mass' ? least - allowance : Math.max(Math.min(0, least), least - allowance),
        median,
        greatest + allowance,
      ];
    };
    const ranges = found.length > 0 && Object.fromEntries(EXTENT_KEYS.map((key) => [key, rangeOf(key)]));
    return { presence: found.length / count, ...(ranges && { ranges: ranges as BodySpread['ranges'] }) };
  });
}
