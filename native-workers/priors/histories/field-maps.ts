// The network's inputs: maps on its lattice. Any model that fits the data has much the same gravity at the ground, so
// that field, computed with the ground made flat, stands for surveys of every layout, height and component. It is in
// units of a slab, g/(2πG·spacing), and so is a density. A change to any map here needs the network trained again.
import { cellAt, edgesOf, total } from '#engine/geometry/mesh';
import { Neighbours } from '#engine/geometry/neighbours';
import { complex, fastLength, transformPlane } from '#engine/numerics/fft';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import type { Problem } from '#engine/problem/problem';
import { REGIONALS } from '#engine/survey/regional';
import { blurInPlan } from '../blur';
import { DEPTHS, LAYERS, type Lattice } from './lattice';

/** The order of each vertical derivative, the height that it is continued up to in spacings, and a gain to about 1. */
const FILTERS = [
  [1, 0.5, 1],
  [1, 0, 0.7],
  [1, 1.5, 1.7],
  [1, 4, 4],
  [2, 0.5, 1.5],
  [2, 2, 6],
  [0, 0, 0.2],
  [0, 3, 0.3],
];
export const MAP_NAMES = [
  ...FILTERS.map(([order, height]) => `derivative${order}.height${height}`),
  ...['horizontalGradient', 'gradientOfDerivative', 'signalToNoise', 'coverage', 'meshDepth', 'meshThinness', 'height'],
  ...['hasLevel', 'hasSlope', 'hasCurvature', 'regionalLevel', 'regionalShape'],
];
/** In spacings: the window over which the anomaly's strength is measured, and those of the stations' weight and cover. */
const [WINDOW, WEIGHT_WINDOW, COVER_WINDOW] = [16, 1.2, 2.5];
/** The least local strength, as a share of the whole survey's. */
const LEAST_STRENGTH = 0.15;
/** 2πG, in mGal for each metre of 1 g/cm³. */
const SLAB = 0.041936;

export interface FieldMaps {
  /** Maps fastest, in the order of their names. */
  readonly maps: Float32Array;
  /** The density in g/cm³ that is 1 in each column's maps. Its sign makes the dominant anomaly positive. */
  readonly units: Float32Array;
}

/**
 * A layer between depths a and b has the spectrum m(k)·(e^−ka − e^−kb)/k. The filters are real and even, so one complex
 * transform carries two layers, or two maps.
 */
function filteredFields({ columns, rows }: Lattice, layers: Float32Array): Float32Array[] {
  const [width, height] = [columns, rows].map((count) => fastLength(Math.ceil(1.9 * count)));
  const frequency = (i: number, length: number) => Math.min(i, length - i) / length;
  const radial = new Float64Array(width * height).map(
    (_, at) =>
      2 * Math.PI * Math.hypot(frequency(at % width, width), frequency(Math.floor(at / width), height)) || 1e-6,
  );
  const places = Int32Array.from(
    { length: columns * rows },
    (_, at) => Math.floor(at / columns) * width + (at % columns),
  );
  const [sum, plane] = [complex(radial.length), complex(radial.length)];
  const decay = new Float64Array(radial.length).fill(1);
  const deepest = layers.reduce((most, value, at) => (value ? Math.max(most, at % LAYERS) : most), 0);
  for (let k = 0; k <= deepest; k += 2) {
    plane.re.fill(0);
    plane.im.fill(0);
    places.forEach((at, column) => {
      plane.re[at] = layers[column * LAYERS + k];
      plane.im[at] = layers[column * LAYERS + k + 1];
    });
    transformPlane(plane, width, height, false);
    for (let at = 0; at < radial.length; at++) {
      const middle = Math.exp(-radial[at] * DEPTHS[k + 1]);
      const upper = (decay[at] - middle) / radial[at];
      const lower = (middle - (decay[at] = Math.exp(-radial[at] * DEPTHS[k + 2]))) / radial[at];
      sum.re[at] += upper * plane.re[at] + lower * plane.im[at];
      sum.im[at] += upper * plane.im[at] - lower * plane.re[at];
    }
  }
  // Only the real part of that sum is the field.
  transformPlane(sum, width, height, true);
  sum.im.fill(0);
  transformPlane(sum, width, height, false);
  const gainOf = ([order, up, gain]: number[], k: number) =>
    (gain * (order === 0 ? 1 : order === 1 ? k : k * k) * Math.exp(-k * up)) / radial.length ** 2;
  const fields: Float32Array[] = [];
  for (let filter = 0; filter < FILTERS.length; filter += 2) {
    for (let at = 0; at < radial.length; at++) {
      const first = gainOf(FILTERS[filter], radial[at]);
      const second = gainOf(FILTERS[filter + 1], radial[at]);
      plane.re[at] = first * sum.re[at] - second * sum.im[at];
      plane.im[at] = first * sum.im[at] + second * sum.re[at];
    }
    transformPlane(plane, width, height, true);
    for (const part of [plane.re, plane.im])
      fields.push(new Float32Array(places.length).map((_, at) => part[places[at]]));
  }
  return fields;
}

function gradientOf({ columns, rows }: Lattice, field: Float32Array, gain: number): Float32Array {
  const slope = (at: number, place: number, count: number, step: number) => {
    const [back, ahead] = [Number(place > 0), Number(place + 1 < count)];
    return (field[at + ahead * step] - field[at - back * step]) / (back + ahead || 1);
  };
  return field.map(
    (_, at) =>
      gain * Math.hypot(slope(at, at % columns, columns, 1), slope(at, Math.floor(at / columns), rows, columns)),
  );
}

function blurred(pool: Pool, { plan, spacing }: Lattice, values: Float32Array, window: number): Float32Array {
  blurInPlan(pool, plan, values, window * spacing);
  return values;
}

/** √(Σa⁴/Σa²) nearby, which is near the peak of the local anomaly a. */
function unitsOf(pool: Pool, lattice: Lattice, anomaly: Float32Array): Float32Array {
  const peak = peakOf(anomaly);
  const sumOf = (power: number) => anomaly.reduce((sum, value) => sum + (value / peak) ** power, 0);
  const [squares, fourths] = [2, 4].map((power) =>
    blurred(
      pool,
      lattice,
      anomaly.map((value) => (value / peak) ** power),
      WINDOW,
    ),
  );
  const [sign, least] = [sumOf(3) < 0 ? -1 : 1, (LEAST_STRENGTH ** 2 * sumOf(4)) / sumOf(2)];
  return squares.map((square, at) => sign * peak * Math.sqrt(least + (fourths[at] / square || 0)));
}

/** Of the gravity readings: Σ 1/σ² in each column, in slab units, and whether a column has any station. */
function stationMaps(pool: Pool, lattice: Lattice, { domain: { mesh }, stations, deviations, channels }: Problem) {
  const { east, north } = edgesOf(mesh);
  const [weights, counts] = [0, 1].map(() => new Float32Array(mesh.dx.length * mesh.dy.length));
  for (const { start, end, component } of channels) {
    // A gradient of 10⁴ E changes gravity by 1 mGal in a metre.
    const slab = component.length === 2 ? SLAB * lattice.spacing : SLAB * 1e4;
    for (let row = start; row < end; row++) {
      const [i, j] = [cellAt(east, stations.x[row]), cellAt(north, stations.y[row])];
      const perColumn = lattice.spacing ** 2 / (mesh.dx[i] * mesh.dy[j]);
      weights[j * mesh.dx.length + i] += perColumn * (slab / deviations[row]) ** 2;
      counts[j * mesh.dx.length + i] += perColumn;
    }
  }
  const presence = lattice.meansInPlan(counts).map((count) => Math.min(1, count));
  return {
    weights: blurred(pool, lattice, lattice.meansInPlan(weights), WEIGHT_WINDOW),
    cover: blurred(pool, lattice, presence, COVER_WINDOW),
  };
}

/** The regional field that was taken from gz, at the station nearest each column, in slab units. */
function regionalMaps({ plan, columns, rows, spacing }: Lattice, { regional, stations, channels }: Problem) {
  const isGravity = (row: number) => channels.find(({ end }) => row < end)!.component === 'gz';
  const parts = regional.filter((part) => part.rows.length > 1 && isGravity(part.rows[0]));
  const degree = Math.max(-1, ...parts.map(({ kind }) => REGIONALS[kind].degree));
  const surface = new Float32Array(columns * rows);
  if (degree >= 0) {
    const own = parts.flatMap((part) => part.rows);
    const values = parts.flatMap(({ rows: members, estimate }) => members.map((_, i) => estimate?.[i] ?? 0));
    const tree = new Neighbours(
      Float64Array.from(own, (row) => stations.x[row]),
      Float64Array.from(own, (row) => stations.y[row]),
    );
    surface.forEach((_, at) => {
      const [x, y] = [((at % columns) + 0.5) * plan.dx[0], (Math.floor(at / columns) + 0.5) * plan.dy[0]];
      surface[at] = values[tree.nearest(plan.origin[0] + x, plan.origin[1] + y, 1)[0]] / (SLAB * spacing);
    });
  }
  return { degree, surface, level: surface.reduce((sum, value) => sum + value) / surface.length };
}

/** In spacings, below the mean top of the rock. */
export function meshDepthOf({ spacing }: Lattice, { domain: { mesh, topLayers } }: Pick<Problem, 'domain'>): number {
  const tops = edgesOf(mesh).elevation;
  const meanTop = topLayers.reduce((sum, top) => sum + tops[top], 0) / topLayers.length;
  return (total(mesh.dz) - (tops[0] - meanTop)) / spacing;
}

/** `model` is the minimum-norm model of the rock cells, and must not be all zero. */
export function fieldMaps(pool: Pool, lattice: Lattice, problem: Problem, model: Float32Array): FieldMaps {
  const fields = filteredFields(lattice, lattice.meansOf(model));
  const gradients = [gradientOf(lattice, fields[6], 5), gradientOf(lattice, fields[0], 2)];
  const units = unitsOf(pool, lattice, fields[0]);
  const { weights, cover } = stationMaps(pool, lattice, problem);
  const { degree, surface, level } = regionalMaps(lattice, problem);
  const depth = Math.min(DEPTHS[LAYERS], meshDepthOf(lattice, problem));
  const ofSurvey = [Math.log(depth / 8), 2 / (1 + depth), Math.log1p(problem.sensorHeight / lattice.spacing)];
  const maps = new Float32Array(units.length * MAP_NAMES.length);
  units.forEach((unit, at) => {
    let next = at * MAP_NAMES.length;
    const size = Math.abs(unit);
    for (const field of fields) maps[next++] = field[at] / unit;
    for (const gradient of gradients) maps[next++] = gradient[at] / size;
    maps[next++] = Math.min(5, Math.log1p(size * Math.sqrt(weights[at]))) / 2 - 1;
    maps[next++] = 2 * Math.sqrt(cover[at]) - 1;
    for (const value of ofSurvey) maps[next++] = value;
    for (let order = 0; order < 3; order++) maps[next++] = Number(degree >= order);
    maps[next++] = 2 * Math.tanh(level / (20 * unit));
    maps[next] = 2 * Math.tanh((surface[at] - level) / (10 * unit));
  });
  return { maps, units };
}
