// A fast trial inversion, for comparing regional fields and signs. A few hundred block means d are fitted by point
// sources x and a free polynomial regional field R·c, with an L1 penalty (the lasso):
//
//   minimize ½‖G·x + R·c − d‖² + ‖x‖₁
//
// Rows are in standard deviations, and each depth's columns of G are scaled alike. A trend that R lacks takes many
// sources to build, so it raises the minimum, the "cost". The constants are judgements that trade detail for speed.
import { groupsBy } from '#engine/base/partition';
import { pointField, type FieldKernel } from '#engine/forward/fields/field-kernel';
import { edgesOf, type Mesh } from '#engine/geometry/mesh';
import { Neighbours } from '#engine/geometry/neighbours';
import { pickPoints, rangeOf, spanOf, type Points, type Range } from '#engine/geometry/points';
import { CholeskyFactor, gramOfVectors } from '#engine/numerics/linalg/cholesky';
import { lasso } from '#engine/numerics/linalg/lasso';
import { addScaled, dot, norm, scale } from '#engine/numerics/linalg/vectors';
import { detrendedValues, byPosition, type PointReadings } from '#engine/survey/placement/patches';
import { polynomialBasis } from '#engine/survey/regional';
import { joined } from './readings';

/** In the mesh's own frame. */
export interface TrialReadings extends PointReadings {
  readonly deviations: Float64Array;
  /** Of each station above the ground, in metres. */
  readonly heights: Float64Array;
  /** Readings with different labels are never averaged together. */
  readonly labels: Float64Array;
}

const MAX_BLOCKS = 200;
const MAX_BLOCKS_ALONG = 60;
/** The error floor, as a fraction of the detrended anomaly. Point sources match block means no better. */
const TRIAL_ERROR = 0.03;
/** A source is kept if it fits this many standard deviations of the residual. */
const PENALTY = 2;
/** Sheets cost a little more than points, or a sheet on a level would replace the tails of a deep body. */
const SHEET_PENALTY = 1.15;
/** In block widths, the depths of the layers that have a source under each reading, so that any reading can be fitted. */
const SHALLOW_DEPTHS = [0.3, 0.7];
/** Each further layer is this many times deeper than the last. */
const DEPTH_STEP = 1.6;
/** Fractions of the survey's length: how far beyond it, and how deep, sources may lie. */
const [PADDING, MAX_DEPTH] = [0.2, 0.5];

function blockMeans(readings: TrialReadings) {
  const { x, y, labels } = readings;
  const [[west], [south], length] = [rangeOf(x), rangeOf(y), Math.max(spanOf(x), spanOf(y))];
  const order = Array.from(x.keys()).sort(byPosition(readings));
  const least = Math.max(
    Math.sqrt((spanOf(x) * spanOf(y)) / Math.min(MAX_BLOCKS, x.length)),
    length / MAX_BLOCKS_ALONG,
  );
  for (let width = least; ; width *= 1.1) {
    const keyOf = (i: number) =>
      (labels[i] * 1e3 + Math.floor((y[i] - south) / width)) * 1e3 + Math.floor((x[i] - west) / width);
    const groups = groupsBy(x.length, (i) => keyOf(order[i]));
    if (groups.length > MAX_BLOCKS * new Set(labels).size) continue;
    const mean = (column: Float64Array) =>
      Float64Array.from(groups, (group) => group.reduce((sum, i) => sum + column[order[i]], 0) / group.length);
    const deviations = mean(readings.deviations).map((sd, i) => sd / Math.sqrt(groups[i].length));
    const [z, values, heights] = [readings.z, readings.values, readings.heights].map(mean);
    return { x: mean(x), y: mean(y), z, values, heights, deviations, labels: mean(labels), width, length };
  }
}

/** Whether a source may lie at an east, north and elevation in the mesh's frame. */
type IsAllowed = (place: readonly number[]) => boolean;
type Means = ReturnType<typeof blockMeans>;

function projectOut(basis: readonly Float64Array[], vector: Float64Array): Float64Array {
  const left = vector.slice();
  for (const term of basis) addScaled(left, -dot(term, left), term);
  return left;
}

/** Layers of sources within the mesh, as their fields in standard deviations. A layer's strongest has norm 1/PENALTY. */
function sourceFields(
  means: Means,
  weights: Float64Array,
  kernels: readonly FieldKernel[],
  mesh: Mesh,
  isAllowed?: IsAllowed,
) {
  const { x, y, z, heights, width, length } = means;
  const [edges, tree, fields] = [edgesOf(mesh), new Neighbours(x, y), kernels.map(pointField)];
  const placesAlong = (covered: Range, [low, high]: Range, step: number) => {
    const [from, to] = [Math.max(low, covered[0] - PADDING * length), Math.min(high, covered[1] + PADDING * length)];
    const count = Math.max(1, Math.round((to - from) / step));
    return Array.from({ length: count }, (_, i) => from + ((i + 0.5) * (to - from)) / count);
  };
  // A cell under a profile reaches far to each side, so it is drawn as a row of sources.
  const [acrossEast, acrossNorth] = [mesh.dx.length === 1, mesh.dy.length === 1];
  const fieldOf = (field: (typeof fields)[number], [east, north, up]: readonly number[], step: number) => {
    const long = acrossEast ? mesh.dx[0] : acrossNorth ? mesh.dy[0] : 0;
    const count = 1 + 2 * Math.round(long / step / 2);
    const column = new Float64Array(x.length);
    for (let part = 0; part < count; part++) {
      const offset = (long * (part - (count - 1) / 2)) / count;
      const [e, n] = [east + (acrossEast ? offset : 0), north + (acrossNorth ? offset : 0)];
      for (let i = 0; i < x.length; i++) column[i] += weights[i] * field(e - x[i], n - y[i], z[i] - up);
    }
    return column;
  };

  const columns: Float64Array[] = [];
  let shallowest: Float64Array[] | undefined;
  const deepest = Math.min(MAX_DEPTH * length, rangeOf(z)[1] - edges.elevation.at(-1)!);
  const depths = SHALLOW_DEPTHS.map((share) => share * width);
  while (DEPTH_STEP * depths.at(-1)! < deepest) depths.push(DEPTH_STEP * depths.at(-1)!);
  for (const [layerIndex, depth] of depths.entries()) {
    const step = Math.max(width, 0.7 * depth);
    const middle = (axis: Float64Array) => [(axis[0] + axis[1]) / 2];
    const easts = acrossEast ? middle(edges.east) : placesAlong(rangeOf(x), rangeOf(edges.east), step);
    const norths = acrossNorth ? middle(edges.north) : placesAlong(rangeOf(y), rangeOf(edges.north), step);
    const places =
      layerIndex < SHALLOW_DEPTHS.length
        ? Array.from(x, (east, i) => [acrossEast ? easts[0] : east, acrossNorth ? norths[0] : y[i]])
        : norths.flatMap((north) => easts.map((east) => [east, north]));
    const layer = places.flatMap(([east, north]) => {
      const [over] = tree.nearest(east, north, 1);
      const place = [east, north, z[over] - Math.max(depth, heights[over] + depth - depths[0])];
      return fields.map((field) =>
        isAllowed?.(place) === false ? new Float64Array(x.length) : fieldOf(field, place, depth),
      );
    });
    shallowest ??= layer.map((column) => column.slice());
    // Without these, a wide, flat body would cost far more than a deep one in a ring of the other sign.
    const sheets = (layerIndex < SHALLOW_DEPTHS.length ? [] : places).flatMap(([east, north]) =>
      fields.flatMap((_, part) => {
        const sheet = new Float64Array(x.length);
        const under = tree.within(east, north, 2 * depth);
        for (const i of under) {
          const share = Math.max(0, 1 - ((x[i] - east) ** 2 + (y[i] - north) ** 2) / (2 * depth) ** 2) ** 2;
          addScaled(sheet, share, shallowest![i * fields.length + part]);
        }
        return under.length > 2 ? [sheet] : [];
      }),
    );
    for (const kind of [layer, sheets]) {
      const strongest = Math.max(...kind.map(norm)) * (kind === sheets ? SHEET_PENALTY : 1);
      for (const column of kind) if (norm(column) > 0) columns.push((scale(column, 1 / (PENALTY * strongest)), column));
    }
  }
  return columns;
}

export function sparseTrial(
  readings: TrialReadings,
  kernels: readonly FieldKernel[],
  mesh: Mesh,
  isAllowed?: IsAllowed,
) {
  const means = blockMeans(readings);
  const anomaly = detrendedValues(means, 1);
  const floor = (TRIAL_ERROR * norm(anomaly)) / Math.sqrt(anomaly.length);
  const weights = means.deviations.map((sd, i) => 1 / Math.hypot(sd, floor, TRIAL_ERROR * anomaly[i]));
  const columns = sourceFields(means, weights, kernels, mesh, isAllowed);
  const data = means.values.map((value, i) => value * weights[i]);

  /** Polynomials of a degree over the readings of each label, or over all. */
  function basisOf(degree: number, isSeparate: boolean): Float64Array[] {
    return groupsBy(data.length, (i) => (isSeparate ? Math.round(means.labels[i]) : 0)).flatMap((rows) => {
      const own = Float64Array.from(rows, (row) => weights[row]);
      return polynomialBasis(pickPoints(means, rows), degree, own).map((term) => {
        const whole = new Float64Array(data.length);
        rows.forEach((row, i) => (whole[row] = term[i]));
        return whole;
      });
    });
  }
  return {
    /** A fit's regional field under the readings of a label, or under all, at other stations and in the readings' unit. */
    regionalAt(stations: Points, regional: Float64Array, degree: number, label?: number): Float64Array {
      const rows = Array.from(data.keys()).filter(
        (row) => label === undefined || Math.round(means.labels[row]) === label,
      );
      const own = pickPoints(means, rows);
      const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) => joined([own[axis], stations[axis]]));
      const terms = polynomialBasis({ x, y, z }, degree);
      const weighted = terms.map((term) => Float64Array.from(rows, (row, i) => term[i] * weights[row]));
      const wanted = Float64Array.from(rows, (row) => regional[row]);
      const sizes = new CholeskyFactor(gramOfVectors(weighted)).solve(
        Float64Array.from(weighted, (term) => dot(term, wanted)),
      );
      const surface = new Float64Array(stations.x.length);
      terms.forEach((term, i) => addScaled(surface, sizes[i], term.subarray(rows.length)));
      return surface;
    },
    basisOf,
    /** Fits sources of one sign (or both, for 0), with a free regional field in `basis`. */
    fit(basis: readonly Float64Array[], sign: number, penaltyReduction = 1) {
      const { x, cost } = lasso(
        basis.length > 0 ? columns.map((column) => projectOut(basis, column)) : columns,
        projectOut(basis, data).map((value) => penaltyReduction * value),
        sign,
      );
      scale(x, 1 / penaltyReduction);
      const rest = data.slice();
      x.forEach((value, j) => value && addScaled(rest, -value, columns[j]));
      const residual = projectOut(basis, rest);
      const sum = (of: (value: number) => number) => x.reduce((total, value) => total + of(value), 0);
      return {
        cost,
        misfit: dot(residual, residual),
        /** The regional field that goes with the sources, and the norm of the anomaly on it, in standard deviations. */
        regional: rest.map((value, i) => value - residual[i]),
        size: norm(projectOut(basis, data)),
        /** The sign of the summed sources, and their effective number, ‖x‖₁²/‖x‖₂². */
        dominantSign: Math.sign(sum(Number)),
        sources: sum(Math.abs) ** 2 / dot(x, x) || 0,
      };
    },
  };
}
