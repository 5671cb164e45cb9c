// For a body of a given shape and place, the density or magnetization that fits best. The readings are linear in those,
// so the search is over the geometry alone (variable projection).
import { ellipsoidFactors } from '#engine/forward/demagnetization/ellipsoid-factors';
import type { FieldKernel } from '#engine/forward/fields/field-kernel';
import {
  magneticKernel,
  unitVector,
  type Direction,
  type InducingField,
  type Vector,
} from '#engine/forward/fields/magnetic';
import { dot3, moved, type Vector3 } from '#engine/geometry/convex-solid';
import type { Points, Range } from '#engine/geometry/points';
import { axesOf, centreOf, radiiOf, solidOf, type SimpleBody } from '#engine/geometry/simple-body';
import { CholeskyFactor, gramOfVectors } from '#engine/numerics/linalg/cholesky';
import { addScaled, dot, norm } from '#engine/numerics/linalg/vectors';
import { ellipsoidDerivatives } from './ellipsoid';
import { polyhedronDerivatives } from './polyhedron';

/** Readings of one property, with a regional field that is free. */
export interface Anomaly extends Points {
  /** For each reading: its gravity kernel, or the field that it is measured along. */
  readonly sensors: readonly (FieldKernel | InducingField)[];
  /** In standard deviations, less the regional. */
  readonly data: Float64Array;
  /** Makes a field like `data`, in place. */
  weighted(field: Float64Array): Float64Array;
}

export interface Rock {
  /**
   * `fixed` is a density, or a magnetization along `direction`. `induced` is along the field, less the body's own
   * demagnetizing field. `free` is a magnetization in any direction.
   */
  readonly kind: 'fixed' | 'induced' | 'free';
  readonly direction?: Direction;
  readonly bounds: Range;
}

export interface Contrast {
  /** In g/cm³, or SI. Unless it is induced, a susceptibility is the magnetization over the field's strength. */
  readonly value: number;
  /** As a susceptibility, east, north and down. */
  readonly magnetization?: Vector;
  /** What the body leaves of the data. */
  readonly residuals: Float64Array;
  /** Its own field, in the readings' unit. */
  field(): Float64Array;
}

const flipped = ([east, north, vertical]: Vector3): Vector3 => [east, north, -vertical];
const SUSCEPTIBILITY_STEPS = 30;
/** Below −1/N an induced magnetization has no meaning. */
const LEAST_SUSCEPTIBILITY = -0.9;

/** The susceptibility χ that minimizes ‖d − Σ Gᵢ·Hᵢ·χ/(1 + χNᵢ)‖², by Gauss–Newton. */
function inducedSusceptibility(
  gram: Float64Array[],
  sums: Float64Array,
  field: Float64Array,
  factors: Vector,
  [low, high]: Range,
) {
  const product = (a: Float64Array, b: Float64Array) =>
    gram.reduce(
      (sum, row, i) =>
        row.reduce((own, value, j) => own + value * (i === j ? a[i] * b[i] : a[i] * b[j] + a[j] * b[i]), sum),
      0,
    );
  const partsAt = (chi: number) => field.map((part, i) => (part * chi) / (1 + chi * factors[i]));
  const within = (chi: number) => Math.min(high, Math.max(low, LEAST_SUSCEPTIBILITY, chi));
  let chi = within(0);
  for (let step = 0; step < SUSCEPTIBILITY_STEPS; step++) {
    const slopes = field.map((part, i) => part / (1 + chi * factors[i]) ** 2);
    const next = within(chi + (dot(slopes, sums) - product(slopes, partsAt(chi))) / product(slopes, slopes) || 0);
    if (Math.abs(next - chi) < 1e-12 * Math.abs(chi)) break;
    chi = next;
  }
  return { value: chi, parts: partsAt(chi) };
}

export function bestContrast(body: SimpleBody, anomaly: Anomaly, { kind, direction, bounds }: Rock): Contrast {
  const { sensors, data } = anomaly;
  const [axes, radii] = [axesOf(body), radiiOf(body)];
  const derivatives =
    body.shape === 'ellipsoid'
      ? ellipsoidDerivatives({ centre: centreOf(body), axes, radii }, anomaly)
      : polyhedronDerivatives(solidOf(body), anomaly);
  function fieldAlong(along?: Vector) {
    const field = new Float64Array(data.length);
    let kernel: FieldKernel = [];
    for (let i = 0; i < field.length; i++) {
      const sensor = sensors[i];
      if (sensor !== sensors[i - 1]) kernel = 'intensity' in sensor ? magneticKernel(sensor, along) : sensor;
      for (let k = 0; k < 9; k++) field[i] += kernel[k] * derivatives[9 * i + k];
    }
    return field;
  }

  const directions = kind === 'fixed' ? [direction && unitVector(direction)] : axes.map(flipped);
  const fields = directions.map(fieldAlong);
  const columns = fields.map((field) => anomaly.weighted(field.slice()));
  const [gram, sums] = [gramOfVectors(columns), Float64Array.from(columns, (column) => dot(column, data))];
  function solved() {
    if (kind === 'induced') {
      const field = Float64Array.from(directions, (axis) => dot3(axis!, unitVector(sensors[0] as InducingField)));
      return inducedSusceptibility(
        gram,
        sums,
        field,
        ellipsoidFactors([body.length, body.extent, body.thickness]),
        bounds,
      );
    }
    const free = new CholeskyFactor(gram).solve(sums);
    const size = kind === 'fixed' ? free[0] : norm(free);
    const value = Math.min(bounds[1], Math.max(bounds[0], size));
    return { value, parts: free.map((part) => (size ? (part * value) / size : 0)) };
  }
  const { value, parts } = solved();
  const sum = (start: Float64Array, sign: number, terms: Float64Array[]) =>
    terms.reduce((total, term, i) => (addScaled(total, sign * parts[i], term), total), start);
  return {
    value,
    magnetization:
      directions[0] && directions.reduce<Vector3>((total, axis, i) => moved(total, parts[i], axis!), [0, 0, 0]),
    residuals: sum(data.slice(), -1, columns),
    field: () => sum(new Float64Array(data.length), 1, fields),
  };
}
