// Aeromagnetic surveys over strong or remanent bodies, on cells finer than an inversion's and turned to their strike.
import { DEGREE } from '#engine/base/angles';
import { seededRandom } from '#engine/base/random';
import type { Direction, InducingField } from '#engine/forward/fields/magnetic';
import { domainBelow, forEachCell } from '#engine/geometry/domain';
import { centresOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { pointsFrom, type Points } from '#engine/geometry/points';
import { addScaled } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { forwardModel } from '#engine/run/forward';
import { withNoise } from '#engine/simulation/synthetic/recipe';
import type { Survey } from '#engine/survey/survey';

/** Lengths are in metres. It dips to the right of its strike, and `thickness` is across its plane. */
export interface Slab {
  /** In plan, of the whole body. */
  readonly centre: readonly [number, number];
  readonly depths: readonly [number, number];
  readonly length: number;
  readonly thickness: number;
  readonly strike: number;
  readonly dip: number;
  readonly susceptibility: number;
  readonly magnetization?: Direction;
}

export const SOUTHERN_FIELD = { intensity: 52_000, inclination: -53, declination: 6.5 };
export const FLYING_HEIGHT = 80;

export const STRONG_SHEET: Slab = {
  ...{ centre: [0, 0], depths: [40, 340], length: 600, thickness: 40 },
  ...{ strike: 0, dip: 45, susceptibility: 6 },
};

export const BLOCK: Slab = {
  ...{ centre: [30, -20], depths: [80, 240], length: 200, thickness: 200 },
  ...{ strike: 0, dip: 90, susceptibility: 0.05 },
};

const CELL = 10;

function modelOf({ centre, depths: [top, base], length, thickness, strike, dip, susceptibility }: Slab) {
  const [run, width] = [1 / Math.tan(dip * DEGREE), thickness / Math.sin(dip * DEGREE)];
  const widths = (size: number, cell: number) => Array<number>(Math.round(size / cell)).fill(cell);
  const dx = widths(width + run * (base - top), CELL);
  const corner = frameOf({ origin: [0, 0, 0], rotation: strike }).toMap((-CELL * dx.length) / 2, -length / 2);
  const origin = [centre[0] + corner[0], centre[1] + corner[1], -top] as const;
  const mesh = { name: '', origin, dx, dy: widths(length, 4 * CELL), dz: widths(base - top, CELL), rotation: strike };
  const [domain, { east, elevation }] = [domainBelow(mesh), centresOf(mesh)];
  const values = new Float64Array(domain.count);
  forEachCell(domain, (cell, i, _, k) => {
    const across = east[i] - origin[0] - run * (-top - elevation[k]);
    if (across > 0 && across < width) values[cell] = susceptibility;
  });
  return { mesh, model: { name: '', values } };
}

export function fieldOfSlab(pool: Pool, slab: Slab, field: InducingField, stations: Points): Float64Array {
  const { magnetization } = slab;
  return forwardModel(pool, {
    ...modelOf(slab),
    stations,
    component: 'tmi',
    field,
    magnetization,
    operator: null,
    memoryBytes: 0,
  });
}

/** A square of stations about the origin, over level ground at zero, with `noise` of each reading, plus half that of the peak. */
export function flownOver(
  pool: Pool,
  slabs: readonly Slab[],
  field: InducingField = SOUTHERN_FIELD,
  { count = 31, spacing = 50, seed = 1, noise = 0.01 } = {},
): Survey {
  const places = Array.from({ length: count }, (_, i) => spacing * (i - (count - 1) / 2));
  const stations = pointsFrom(places.flatMap((y) => places.map((x) => [x, y, FLYING_HEIGHT])));
  const exact = new Float64Array(count * count);
  for (const slab of slabs) addScaled(exact, 1, fieldOfSlab(pool, slab, field, stations));
  const noisy = withNoise(exact, { ofReading: noise, ofPeak: noise / 2 }, seededRandom(seed));
  return {
    name: 'tmi',
    component: 'tmi',
    stations,
    ...noisy,
    field: { ...field, source: 'as set' },
    clearance: FLYING_HEIGHT,
  };
}
