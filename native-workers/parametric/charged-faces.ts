// Self-demagnetization of a plate or a pipe, by boundary elements. Only an ellipsoid magnetizes uniformly: in other bodies the
// charge σ = M·n gathers at the edges. For a panel of area A and charge q = σA, in a unit field H₀,
//   (1 + χ/2)·qᵢ − χ·Σ qⱼ·ωᵢⱼ/4π = χ·H₀·nᵢ·Aᵢ,
// where ωᵢⱼ is the solid angle of panel i from the middle of panel j. That is a balance of flux, so the charges sum to zero.
import { DEGREE } from '#engine/base/angles';
import { pointField } from '#engine/forward/fields/field-kernel';
import { magneticKernel, unitVector, type Direction, type InducingField } from '#engine/forward/fields/magnetic';
import { cross, dot3, minus, moved, scaled, type Solid, type Vector3 } from '#engine/geometry/convex-solid';
import { pointsFrom, type Points } from '#engine/geometry/points';
import { axesOf, solidOf, type SimpleBody } from '#engine/geometry/simple-body';
import { gmres } from '#engine/numerics/iterative/gmres';
import { solve } from '#engine/numerics/iterative/iteration';
import { matrixOperator } from '#engine/numerics/linalg/operator-algebra';
import { dot } from '#engine/numerics/linalg/vectors';
import { FACE_TERMS, faceIntegrals } from './polyhedron';

/** About how many panels the coarser of two solutions has. The finer has four times as many. */
const PANELS = 180;
/** Panels grow away from an edge, from about this share of the solid's shortest side. */
const FINEST = 0.15;

/** Beyond this many of its own diagonals, a body is a dipole. */
const FAR = 5;

type Stations = Points & { readonly sensors: readonly InducingField[] };

const between = (a: Vector3, b: Vector3, share: number) => moved(a, share, minus(b, a));
const distance = (a: Vector3, b: Vector3) => Math.hypot(...minus(a, b));
const middleOf = (corners: readonly Vector3[]) =>
  corners.reduce((sum, corner) => moved(sum, 1 / corners.length, corner), [0, 0, 0]);

function upward(direction: Direction): Vector3 {
  const [east, north, down] = unitVector(direction);
  return [east, north, -down];
}

/** A face of more corners, which must be evenly many, is cut into kites about its middle. */
function quadrilateralsOf(corners: readonly Vector3[]): (readonly Vector3[])[] {
  if (corners.length === 4) return [corners];
  return Array.from({ length: corners.length / 2 }, (_, i) => [
    middleOf(corners),
    ...[0, 1, 2].map((step) => corners[(2 * i + step) % corners.length]),
  ]);
}

/**
 * Slides a point on a wall along the dip, so that away from the level ends the cuts run square across the body. The
 * fields of a thin plate's two walls all but cancel, and do so only if their panels face each other.
 */
function squaredUp(body: SimpleBody) {
  const [{ east, north, top, extent, thickness, dip }, [, down]] = [body, axesOf(body)];
  const overhang = Math.abs(thickness / Math.tan(dip * DEGREE)) + 1e-9;
  return (point: Vector3) => {
    const along = (point[2] - top) / down[2];
    const lead = dot3(minus(point, [east, north, top]), down) - along;
    return moved(point, lead * Math.expm1(-Math.max(0, Math.min(along, extent - along)) / overhang), down);
  };
}

function panelled(body: SimpleBody, most: number, refinement: number): Solid {
  const { vertices, faces } = solidOf(body);
  const quads = faces.flatMap((face) => quadrilateralsOf(face.map((corner) => vertices[corner])));
  const shortest = Math.min(...quads.flatMap(([a, b, , d]) => [distance(a, b), distance(a, d)]));
  const reachOf = (from: Vector3, to: Vector3) => Math.log1p(distance(from, to) / (2 * FINEST * shortest));
  const density = Math.sqrt(most / quads.reduce((sum, [a, b, , d]) => sum + reachOf(a, b) * reachOf(a, d), 0));
  function sharesOf(reach: number) {
    const count = refinement * (Math.round(density * reach) || 1);
    return Array.from({ length: count + 1 }, (_, i) => {
      const share = Math.expm1((2 * reach * Math.min(i, count - i)) / count) / Math.expm1(reach) / 2;
      return 2 * i <= count ? share : 1 - share;
    });
  }
  const [corners, panels] = [[] as Vector3[], [] as number[][]];
  for (const [a, b, c, d] of quads) {
    const [across, down] = [sharesOf(reachOf(a, b)), sharesOf(reachOf(a, d))];
    down.forEach((v, row) =>
      across.forEach((u, column) => {
        const at = corners.push(between(between(a, b, u), between(d, c, u), v)) - 1;
        if (row > 0 && column > 0) panels.push([at - across.length - 1, at - across.length, at, at - 1]);
      }),
    );
  }
  return { vertices: corners.map(squaredUp(body)), faces: panels };
}

function anomalyOfPanels(cut: Solid, susceptibility: number, field: Direction, stations: Stations): Float64Array {
  const { termsAt } = faceIntegrals(cut);
  const quads = cut.faces.map((face) => face.map((corner) => cut.vertices[corner]));
  const areas = quads.map(([a, b, c, d]) => scaled(1 / 2, cross(minus(c, a), minus(d, b))));
  const [middles, rows] = [pointsFrom(quads.map(middleOf)), quads.map(() => new Float64Array(quads.length))];
  for (let j = 0; j < rows.length; j++) {
    const terms = termsAt(middles, j);
    for (let i = 0; i < rows.length; i++) rows[i][j] = (-susceptibility * terms[FACE_TERMS * i + 4]) / (4 * Math.PI);
    rows[j][j] = 1 + susceptibility / 2;
  }
  const right = Float64Array.from(areas, (area) => susceptibility * dot3(area, upward(field)));
  const { x: charges } = solve(gmres, matrixOperator(rows), right, { tolerance: 1e-9, maxSteps: rows.length });
  const densities = charges.map((charge, i) => charge / Math.hypot(...areas[i]));
  const centre = middleOf(cut.vertices);
  const far = 2 * FAR * Math.max(...cut.vertices.map((corner) => distance(corner, centre)));
  const momentOf = (places: Float64Array, axis: number) =>
    dot(
      charges,
      places.map((place) => place - centre[axis]),
    );
  const moment: Vector3 = [momentOf(middles.x, 0), momentOf(middles.y, 1), -momentOf(middles.z, 2)];
  return Float64Array.from(stations.sensors, (sensor, station) => {
    const offset = minus(centre, [stations.x[station], stations.y[station], stations.z[station]]);
    if (Math.hypot(...offset) > far)
      return pointField(magneticKernel(sensor, moment))(offset[0], offset[1], -offset[2]);
    const [terms, [east, north, up]] = [termsAt(stations, station), upward(sensor)];
    let sum = 0;
    for (let i = 0, at = 0; i < densities.length; i++, at += FACE_TERMS)
      sum += densities[i] * (east * terms[at] + north * terms[at + 1] + up * terms[at + 2]);
    return (sensor.intensity * sum) / (4 * Math.PI);
  });
}

/** The total-field anomaly of a body that `field` magnetizes. Each station reads along its own of `sensors`. */
export function inducedAnomaly(
  body: SimpleBody,
  susceptibility: number,
  field: Direction,
  stations: Stations,
  panels = PANELS,
) {
  const [coarse, fine] = [1, 2].map((refinement) =>
    anomalyOfPanels(panelled(body, panels, refinement), susceptibility, field, stations),
  );
  // The error falls as the square of the panels' size (Richardson's extrapolation).
  return fine.map((value, i) => value + (value - coarse[i]) / 3);
}
