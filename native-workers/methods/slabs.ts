// Strong bodies as uniform slabs, which are not tied to the cells, and so can be as thin as the data require. Each is
// first fitted with any magnetization M. Along each of its axes, induction would give M = χH₀/(1 + Nχ), where N is the
// demagnetizing factor of the ellipsoid within it. So M's size gives χ, and its direction tests for remanence.
// Places and directions are in the mesh's frame.
import { ellipsoidFactors } from '#engine/forward/demagnetization/ellipsoid-factors';
import {
  angleBetween,
  directionOf,
  unitVector,
  type InducingField,
  type Vector,
} from '#engine/forward/fields/magnetic';
import { alongAxes, fromAxes, meshOfBox, tiltedField, vectorOf, type Frame } from '#engine/forward/fields/tilted-frame';
import { pointsWithin } from '#engine/forward/operators/stack';
import { forEachCell, type Domain } from '#engine/geometry/domain';
import { cellAt, centresOf, edgesOf } from '#engine/geometry/mesh';
import { gaussNewton } from '#engine/numerics/linalg/gauss-newton';
import { addScaled, norm } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import type { Problem } from '#engine/problem/problem';
import { joined } from '#engine/problem/readings';
import { regionalField } from '#engine/survey/regional';

export interface Slab extends Frame {
  /** The last is its thickness. */
  readonly sizes: Vector;
  /** Along its axes, in SI. */
  readonly magnetization: Vector;
}

export interface InducedSlab extends Slab {
  readonly susceptibility: number;
  /** The magnetization that was fitted, for this thickness, and its angle in degrees from the induced one. */
  readonly fitted: Vector;
  readonly deflection: number;
}

/** In SI: about that of massive magnetite. */
export const GREATEST = 20;
/** A unit change in a parameter costs as much as this share of the data, which holds what the data leave free. */
const TETHER = 0.004;
const MAX_STEPS = 20;
const PARAMETERS = 12;
/** Under this share of its width, the data fix a slab's moment and not its thickness. */
const THIN = 0.35;
/** A slab is thinned by steps of this factor, at most so many times, while each gains this many degrees. */
const [THINNING, THINNINGS, LEAST_GAIN] = [0.9, 40, 0.25];

export const isThin = ({ sizes }: Slab) => sizes[2] <= THIN * Math.min(sizes[0], sizes[1]);

const inFrameOf = ({ mesh }: Domain, field: InducingField) => ({
  ...field,
  declination: field.declination - (mesh.rotation ?? 0),
});

/** The susceptibility and thickness by which induction gives a slab's moment, as nearly in its direction as it can. */
export function asInduced(slab: Slab, { domain, channels }: Problem): InducedSlab {
  const inducing = alongAxes(slab, unitVector(inFrameOf(domain, channels[0].field!)));
  const withThickness = (thickness: number): InducedSlab => {
    const sizes = vectorOf((a) => (a === 2 ? thickness : slab.sizes[a]));
    const [factors, strength] = [
      ellipsoidFactors(sizes),
      (Math.hypot(...slab.magnetization) * slab.sizes[2]) / thickness,
    ];
    const inducedBy = (chi: number) => vectorOf((a) => (chi * inducing[a]) / (1 + factors[a] * chi));
    let [low, high] = [0, GREATEST];
    while (high - low > 1e-4) {
      if (Math.hypot(...inducedBy((low + high) / 2)) < strength) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    const magnetization = inducedBy(high);
    const deflection = angleBetween(directionOf(magnetization), directionOf(slab.magnetization));
    const fitted = vectorOf((a) => (slab.magnetization[a] * slab.sizes[2]) / thickness);
    return { ...slab, sizes, magnetization, fitted, susceptibility: high, deflection };
  };
  const width = Math.min(slab.sizes[0], slab.sizes[1]);
  let best = withThickness(isThin(slab) ? Math.min(THIN * width, 2 * slab.sizes[2]) : slab.sizes[2]);
  for (let step = 0; isThin(slab) && step < THINNINGS; step++) {
    const thinner = withThickness(THINNING * best.sizes[2]);
    if (thinner.deflection > best.deflection - LEAST_GAIN || thinner.susceptibility === GREATEST) break;
    best = thinner;
  }
  return best;
}

function rotated(axes: readonly Vector[], angles: ArrayLike<number>): readonly Vector[] {
  return [0, 1, 2].reduce((last, about) => {
    const [a, b, cos, sin] = [(about + 1) % 3, (about + 2) % 3, Math.cos(angles[about]), Math.sin(angles[about])];
    return last
      .with(
        a,
        vectorOf((part) => cos * last[a][part] + sin * last[b][part]),
      )
      .with(
        b,
        vectorOf((part) => cos * last[b][part] - sin * last[a][part]),
      );
  }, axes);
}

/** By three shifts, three turns, the logarithms of three sizes, and the change in M × thickness. */
function changed(slab: Slab, change: Float64Array): Slab {
  const { centre, sizes, magnetization } = slab;
  const shift = fromAxes(
    slab,
    vectorOf((a) => (change[a] * sizes[1]) / 2),
  );
  const strength = Math.hypot(...magnetization);
  return {
    centre: vectorOf((part) => centre[part] + shift[part]),
    axes: rotated(
      slab.axes,
      change.subarray(3).map((angle) => angle / 2),
    ),
    sizes: vectorOf((a) => sizes[a] * Math.exp(change[6 + a])),
    magnetization: vectorOf((a) => Math.exp(-change[8]) * (magnetization[a] + change[9 + a] * strength)),
  };
}

/** The elevation of the top of the rock over a slab. */
function groundOver({ centre: [east, north] }: Slab, { mesh, topLayers }: Domain): number {
  const edges = edgesOf(mesh);
  return edges.elevation[topLayers[cellAt(edges.north, north) * mesh.dx.length + cellAt(edges.east, east)]];
}

/** How far the ellipsoid within it stands above the ground, as a share of its height. */
function exposure({ centre, axes, sizes }: Slab, ground: number): number {
  const height = Math.hypot(...axes.map((axis, a) => axis[2] * sizes[a]));
  return Math.max(0, height / 2 - centre[2] - ground) / height;
}

/** Fits slabs to whitened data, from a start. `misfit` is the norm of what they leave. */
export function fitSlabs(pool: Pool, problem: Problem, data: Float64Array, start: readonly Slab[]) {
  const { domain, channels, stations, deviations } = problem;
  const [{ projected }, size] = [regionalField(problem), norm(data)];
  const grounds = start.map((slab) => groundOver(slab, domain));
  const slabsAt = (point: Float64Array) => start.map((slab, i) => changed(slab, point.subarray(i * PARAMETERS)));
  // A derivative moves one slab at a time.
  const known = start.map(() => ({ key: '', anomaly: data }));
  function anomalyOf(frame: Slab, place: number): Float64Array {
    const key = JSON.stringify(frame);
    if (known[place].key === key) return known[place].anomaly;
    const source = { frame, mesh: meshOfBox(frame.sizes), values: [1], along: frame.magnetization };
    const parts = channels.map((rows) =>
      tiltedField(pool, source, inFrameOf(domain, rows.field!), pointsWithin(stations, rows)),
    );
    known[place] = { key, anomaly: projected(joined(parts).map((value, row) => value / deviations[row])) };
    return known[place].anomaly;
  }
  function residualOf(slabs: readonly Slab[]): Float64Array {
    const left = data.slice();
    slabs.forEach((slab, i) => addScaled(left, -1, anomalyOf(slab, i)));
    return left;
  }
  const penalized = (change: Float64Array) => {
    const slabs = slabsAt(change);
    const exposures = Float64Array.from(slabs, (slab, i) => size * exposure(slab, grounds[i]));
    return joined([residualOf(slabs), change.map((value) => TETHER * size * value), exposures]);
  };
  const slabs = slabsAt(
    gaussNewton(penalized, new Float64Array(PARAMETERS * start.length), { maxSteps: MAX_STEPS }).point,
  );
  return { slabs, misfit: norm(residualOf(slabs)) };
}

/** Each rock cell's share of a slab. */
export function sharesOf(slab: Slab, domain: Domain): Float32Array {
  const [{ dx, dy, dz }, { east, north, elevation }] = [domain.mesh, centresOf(domain.mesh)];
  const [{ centre, axes, sizes }, shares] = [slab, new Float32Array(domain.count)];
  forEachCell(domain, (cell, i, j, k) => {
    let share = 1;
    for (let a = 0; a < 3 && share > 0; a++) {
      const axis = axes[a];
      const at =
        axis[0] * (east[i] - centre[0]) + axis[1] * (north[j] - centre[1]) - axis[2] * (elevation[k] + centre[2]);
      const width = Math.sqrt((axis[0] * dx[i]) ** 2 + (axis[1] * dy[j]) ** 2 + (axis[2] * dz[k]) ** 2);
      share *= Math.max(0, Math.min(sizes[a] / 2, at + width / 2) - Math.max(-sizes[a] / 2, at - width / 2)) / width;
    }
    shares[cell] = share;
  });
  return shares;
}
