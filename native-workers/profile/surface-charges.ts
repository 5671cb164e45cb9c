// Self-demagnetization of a profile's bodies, by boundary elements in the plane across their strike. Each panel of an
// outline has a charge σ = M·n, which with the normal field H just inside it, due to all the charges, satisfies
//   σ = M₀·n + χ·H,
// for the magnetization M₀ that the body would otherwise have. H is taken from the flux through the whole panel, so that
// each body's charges sum to zero. A finite strike enters by the demagnetizing factor N along it of the like ellipsoid:
// the magnetization that way is M₀/(1 + Nχ), and the field across it is weaker by 1 − N.
import { ellipsoidFactors } from '#engine/forward/demagnetization/ellipsoid-factors';
import type { Vector } from '#engine/forward/fields/magnetic';
import { simplified } from '#engine/geometry/simplify';
import { gmres } from '#engine/numerics/iterative/gmres';
import { solve } from '#engine/numerics/iterative/iteration';
import { matrixOperator } from '#engine/numerics/linalg/operator-algebra';
import type { Vertex } from './model';
import { signedArea } from './outline';

/** Vectors are to the right of the line, along it and down. */
export interface Section {
  readonly outline: readonly Vertex[];
  /** Along strike, in metres. */
  readonly length: number;
  readonly susceptibility: number;
  /** M₀, in SI. */
  readonly magnetization: Vector;
}

/** For one body, and the most for all together, apart from one for each edge. */
const [PANELS, MAX_PANELS] = [64, 192];
/** Charge gathers at corners, so panels grow away from them, from about this share of the thinnest body's thickness. */
const FINEST = 0.15;
/** An outline of more vertices, as along the ground, is smoothed to this share of its thickness. */
const [MAX_VERTICES, SMOOTHING] = [80, 0.03];

const edgesOf = (outline: readonly Vertex[]) =>
  outline
    .map((from, i) => [from, outline[(i + 1) % outline.length]] as const)
    .filter((edge) => lengthOf(edge, 1) > 1e-9);

/** `squeeze` turns distances along the line into those across the strike. */
const lengthOf = ([from, to]: readonly Vertex[], squeeze: number) =>
  Math.hypot(squeeze * (to[0] - from[0]), to[1] - from[1]);

/** Anticlockwise, with the sides of the rectangle that has its area and perimeter. */
function shapeOf({ outline, length }: Section, squeeze: number) {
  const area = squeeze * Math.abs(signedArea(outline));
  const half = edgesOf(outline).reduce((sum, edge) => sum + lengthOf(edge, squeeze), 0) / 2;
  const width = Math.max(Math.sqrt(area), (half + Math.sqrt(Math.max(0, half * half - 4 * area))) / 2);
  const thickness = area / width;
  const kept =
    outline.length > MAX_VERTICES ? simplified(outline, SMOOTHING * thickness).map((i) => outline[i]) : outline;
  const isSolid = thickness > 1e-6;
  return {
    edges: isSolid ? edgesOf(signedArea(outline) < 0 ? kept.toReversed() : kept) : [],
    area,
    thickness: isSolid ? thickness : Infinity,
    endFactor: isSolid ? ellipsoidFactors([length, width, thickness])[0] : 0,
  };
}

/** An edge is cut alike in either direction, so that two bodies share the panels of their common boundary. */
function panelsOf(shapes: readonly ReturnType<typeof shapeOf>[], squeeze: number) {
  const finest = FINEST * Math.min(...shapes.map(({ thickness }) => thickness));
  const reachOf = (edge: readonly Vertex[]) => Math.log1p(lengthOf(edge, squeeze) / (2 * finest));
  const whole = shapes.flatMap(({ edges }) => edges).reduce((sum, edge) => sum + reachOf(edge), 0);
  return shapes.flatMap(({ edges }, body) =>
    edges.flatMap(([from, to]) => {
      const reach = reachOf([from, to]);
      const count = Math.ceil((Math.min(MAX_PANELS, PANELS * shapes.length) * reach) / whole - 0.37) || 1;
      const cuts = Array.from({ length: count + 1 }, (_, i): Vertex => {
        const [near, far, steps] = 2 * i <= count ? [from, to, i] : [to, from, count - i];
        const share = Math.expm1((2 * reach * steps) / count) / Math.expm1(reach) / 2;
        return [near[0] + share * (far[0] - near[0]), near[1] + share * (far[1] - near[1])];
      });
      return cuts.slice(1).map((end, i) => {
        const [[x0, z0], [x1, z1]] = [cuts[i], end].map(([distance, elevation]) => [squeeze * distance, elevation]);
        const size = Math.hypot(x1 - x0, z1 - z0);
        const edge = [cuts[i], end] as const;
        return {
          body,
          edge,
          x0,
          z0,
          x1,
          z1,
          size,
          x: (x0 + x1) / 2,
          z: (z0 + z1) / 2,
          normal: [(z1 - z0) / size, (x0 - x1) / size],
        };
      });
    }),
  );
}

type Panel = ReturnType<typeof panelsOf>[number];

/** The mean, over a panel, of the angle from it to a point. */
function meanBearing({ x0, z0, size, normal: [nx, nz] }: Panel, x: number, z: number): number {
  const along = nx * (z - z0) - nz * (x - x0);
  const across = -nx * (x - x0) - nz * (z - z0);
  const integral = (t: number) =>
    t * Math.atan2(across, t) + (across && (across * Math.log(t * t + across * across)) / 2);
  return (integral(along) - integral(along - size)) / size;
}

/** The share of the flux of one panel's charge that leaves through another. A charge that lies on it is outside. */
function fluxThrough({ x0, z0, x1, z1, size }: Panel, source: Panel): number {
  const { x, z } = source;
  const cross = (x0 - x) * (z1 - z) - (z0 - z) * (x1 - x);
  const along = (x0 - x) * (x1 - x) + (z0 - z) * (z1 - z);
  if (along < 0 && Math.abs(cross) < 1e-6 * size) return -0.5;
  const turns = (meanBearing(source, x1, z1) - meanBearing(source, x0, z0)) / (2 * Math.PI);
  // Angles are known only to whole turns, which the angle from the source's middle settles.
  return turns - Math.round(turns - Math.atan2(cross, along) / (2 * Math.PI));
}

/** Each body's mean magnetization, and the charge on each of its panels beyond that which the mean gives. */
export function surfaceCharges(sections: readonly Section[], [squeeze, lean]: Vector) {
  const shapes = sections.map((section) => shapeOf(section, squeeze));
  const panels = panelsOf(shapes, squeeze);
  const inPlane = sections.map(({ magnetization: [right, along, down] }) => [squeeze * along - lean * right, -down]);
  const normalPart = ({ normal }: Panel, [across, up]: readonly number[]) => normal[0] * across + normal[1] * up;
  const rows = panels.map((panel, i) =>
    Float64Array.from(panels, (other, j) => {
      const field = (fluxThrough(panel, other) * (1 - shapes[other.body].endFactor) * other.size) / panel.size;
      return Number(i === j) - sections[panel.body].susceptibility * field;
    }),
  );
  const right = Float64Array.from(panels, (panel) => normalPart(panel, inPlane[panel.body]));
  const { x: charges } =
    rows.length > 0
      ? solve(gmres, matrixOperator(rows), right, { tolerance: 1e-11, maxSteps: rows.length })
      : { x: right };

  return sections.map(({ magnetization, susceptibility }, body) => {
    const own = panels.map((panel, i) => ({ ...panel, charge: charges[i] })).filter((panel) => panel.body === body);
    const { area, endFactor } = shapes[body];
    const [across, up] = (['x', 'z'] as const).map((axis) =>
      own.reduce((sum, panel) => sum + (panel.charge * panel.size * (panel[axis] - own[0][axis])) / area, 0),
    );
    const onStrike = (squeeze * magnetization[0] + lean * magnetization[1]) / (1 + endFactor * susceptibility);
    const mean: Vector = [squeeze * onStrike - lean * across, lean * onStrike + squeeze * across, -up];
    return {
      mean,
      panels: own.map((panel) => ({ edge: panel.edge, excess: panel.charge - normalPart(panel, [across, up]) })),
    };
  });
}
