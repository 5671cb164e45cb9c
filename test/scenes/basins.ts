// Random basins with a known floor, surveyed as in the field. Their gravity is summed from exact prisms.
import { seededRandom, type Random } from '#engine/base/random';
import type { BasementInputs, Well } from '#engine/basement/inputs';
import type { Basement } from '#engine/basement/result';
import { BASEMENT_SETTINGS, type BasementSettings } from '#engine/basement/settings';
import { GRAVITY_KERNELS, type FieldKernel } from '#engine/forward/fields/field-kernel';
import { slabField } from '#engine/forward/fields/slab-field';
import { pointsFrom, type Points } from '#engine/geometry/points';
import type { Surface } from '#engine/geometry/surface';
import type { Pool } from '#engine/numerics/simd/pool';

const DATA_KEYS = ['field', 'error', 'gradientError', 'magneticError', 'regional', 'clearance', 'elevation'];

export const basementSettings = (given: Partial<BasementSettings> = {}) =>
  ({
    ...Object.fromEntries([...Object.keys(BASEMENT_SETTINGS), ...DATA_KEYS].map((key) => [key, null])),
    ...given,
  }) as BasementSettings;

/** The field of a fill of unit contrast over a square from the origin, as `count` columns each way. */
export function fieldOfFill(
  pool: Pool,
  stations: Points,
  width: number,
  top: Surface,
  depth: Surface,
  kernel: FieldKernel = GRAVITY_KERNELS.gz,
  count = 160,
) {
  const step = width / count;
  const shape = {
    columns: count,
    rows: count,
    origin: [step / 2, step / 2],
    spacing: [step, step],
    rotation: 0,
  } as const;
  const at = (surface: Surface) =>
    new Float64Array(count * count).map((_, node) =>
      surface(((node % count) + 0.5) * step, (Math.floor(node / count) + 0.5) * step),
    );
  const centre = (metres: number) => (Math.floor(metres / step) + 0.5) * step;
  // Each keeps its height above its own column.
  const z = stations.z.map(
    (elevation, i) =>
      elevation + 0.01 - top(stations.x[i], stations.y[i]) + top(centre(stations.x[i]), centre(stations.y[i])),
  );
  return slabField(
    pool,
    kernel,
    { ...stations, z },
    { slab: { shape, top: at(top), base: at((x, y) => top(x, y) - depth(x, y)) } },
  );
}

/** Of unit variance, with wavelengths from `longest` down to `shortest`, whose amplitude falls as a power of them. */
export function randomRelief(random: Random, longest: number, shortest: number, power: number): Surface {
  const waves = Array.from({ length: 40 }, () => {
    const length = longest * (shortest / longest) ** random.uniform();
    const [azimuth, phase] = [random.uniform(), random.uniform()].map((share) => 2 * Math.PI * share);
    return {
      east: (2 * Math.PI * Math.sin(azimuth)) / length,
      north: (2 * Math.PI * Math.cos(azimuth)) / length,
      phase,
      size: length ** power,
    };
  });
  const norm = Math.sqrt(waves.reduce((sum, { size }) => sum + size ** 2 / 2, 0));
  return (x, y) =>
    waves.reduce((sum, { east, north, phase, size }) => sum + size * Math.cos(east * x + north * y + phase), 0) / norm;
}

/**
 * Every other basin is faulted, and half have wells and a regional field that is not a plane. The contrast that is
 * given is wrong by `contrastError` of itself, as a standard deviation.
 */
export function randomBasin(pool: Pool, seed: number, { stations: wanted = 0, contrastError = 0.05 } = {}) {
  const random = seededRandom(seed);
  const between = (low: number, high: number) => low + (high - low) * random.uniform();
  const width = 10 ** between(3.5, 4.7);
  const deepest = width * between(0.025, 0.08);
  const [turn, long, wide] = [between(0, Math.PI), between(0.3, 0.42) * width, between(0.18, 0.3) * width];
  const relief = randomRelief(random, width / 2, width / 30, between(0.8, 1.4));
  const faults = Array.from({ length: seed % 2 ? 2 : 0 }, (_, i) => ({
    at: (i ? between(0.1, 0.5) : -between(0.3, 0.7)) * wide,
    skew: between(-0.3, 0.3),
    kept: i ? between(0.4, 0.7) : between(0, 0.3),
    side: i ? 1 : -1,
  }));
  const depth: Surface = (x, y) => {
    const [east, north] = [x - width / 2, y - width / 2];
    const [along, across] = [
      east * Math.cos(turn) + north * Math.sin(turn),
      north * Math.cos(turn) - east * Math.sin(turn),
    ];
    const radius = (along / long) ** 2 + (across / wide) ** 2;
    const bowl = radius < 1.5 ? Math.max(0, 1 - radius + 0.12 * relief(x, y)) : 0;
    return faults.reduce(
      (metres, { at, skew, kept, side }) =>
        metres * (1 - (1 - kept) * Math.min(1, Math.max(0, (side * (across - at - skew * along)) / (0.4 * deepest)))),
      deepest * bowl,
    );
  };
  const hills = randomRelief(random, width, width / 8, 1.5);
  const rise = between(0, 0.01) * width;
  const top: Surface = (x, y) => 500 + rise * hills(x, y);
  const stations = pointsFrom(
    Array.from({ length: wanted || Math.round(between(400, 1500)) }, () => [between(0, width), between(0, width)]).map(
      ([x, y]) => [x, y, top(x, y)],
    ),
  );
  const contrast = -between(0.2, 0.6);
  const field = fieldOfFill(pool, stations, width, top, depth, GRAVITY_KERNELS.gz, wanted > 5000 ? 400 : 160).map(
    (value) => value * contrast,
  );
  const anomaly = 0.04 * -contrast * deepest * 0.75;
  const hasWells = seed % 4 >= 2;
  const [level, eastward, northward] = [between(-50, 50), between(-0.3, 0.3), between(-0.3, 0.3)];
  const [swell, strength, noise] = [
    randomRelief(random, 1.5 * width, width / 2, 1),
    hasWells ? between(0, 0.06) : 0,
    between(0.003, 0.015),
  ];
  const values = field.map((value, i) => {
    const [x, y] = [stations.x[i], stations.y[i]];
    return (
      value +
      level +
      anomaly * ((eastward * x + northward * y) / width + strength * swell(x, y) + noise * random.normal())
    );
  });
  const wells: Well[] = [];
  for (const count = hasWells ? between(5, 20) : 0; wells.length < count;) {
    const [x, y] = [between(0.1, 0.9) * width, between(0.1, 0.9) * width];
    if (depth(x, y) > 0 || random.uniform() < 0.2)
      wells.push({ name: `W${wells.length + 1}`, x, y, depth: depth(x, y), reached: true });
  }
  const inputs: BasementInputs = {
    surveys: [{ name: 'gravity.csv', component: 'gz', stations, values, deviations: null }],
    wells,
  };
  return {
    inputs,
    depth,
    top,
    deepest,
    contrast,
    isFaulted: faults.length > 0,
    given: contrast * (1 + contrastError * random.normal()),
  };
}

/** Over the nodes where there is fill: the RMS error of the depth in metres, and the share whose range holds the truth. */
export function scoreBasement({ findings: { shape }, grids }: Basement, depthAt: Surface) {
  let [count, squares, held] = [0, 0, 0];
  grids.depth.forEach((depth, node) => {
    const truth = depthAt(
      shape.origin[0] + (node % shape.columns) * shape.spacing[0],
      shape.origin[1] + Math.floor(node / shape.columns) * shape.spacing[1],
    );
    if (!(truth > 0)) return;
    count++;
    squares += (depth - truth) ** 2;
    held += Number(grids.top[node] - truth >= grids.low[node] && grids.top[node] - truth <= grids.high[node]);
  });
  return { rms: Math.sqrt(squares / count), coverage: held / count };
}
