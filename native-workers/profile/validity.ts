// Whether polygons are simple and apart. They may touch, and share boundaries.
import { figure } from '#engine/base/wording';
import type { ProfileBody, Vertex } from './model';
import { signedArea } from './outline';

export interface PolygonFault {
  readonly message: string;
  readonly bodies: number[];
  readonly at?: Vertex;
}

interface Edge {
  readonly body: number;
  /** With the lesser distance first. */
  readonly from: Vertex;
  readonly to: Vertex;
  /** 1 if the body is above it, −1 if below, and 0 for an upright edge. */
  readonly side: number;
}

/** As a fraction of the drawing's size: an overlap that only comes from rounding. */
const TOLERANCE = 2e-5;

/** The signed distance of a point from an edge's line. */
const offsetFrom = ({ from, to }: Edge, [x, z]: Vertex) =>
  ((to[0] - from[0]) * (z - from[1]) - (to[1] - from[1]) * (x - from[0])) /
  Math.hypot(to[0] - from[0], to[1] - from[1]);

function crossingOf(a: Edge, b: Edge, tolerance: number): Vertex | undefined {
  const straddles = (p: number, q: number) => p * q < 0 && Math.min(Math.abs(p), Math.abs(q)) > tolerance;
  const [first, second] = [offsetFrom(a, b.from), offsetFrom(a, b.to)];
  if (!straddles(first, second) || !straddles(offsetFrom(b, a.from), offsetFrom(b, a.to))) return undefined;
  const share = first / (first - second);
  return [b.from[0] + share * (b.to[0] - b.from[0]), b.from[1] + share * (b.to[1] - b.from[1])];
}

/** The first fault, if there is one. */
export function polygonFault(bodies: readonly Pick<ProfileBody, 'name' | 'vertices'>[]): PolygonFault | undefined {
  const few = bodies.findIndex(({ vertices }) => vertices.length < 3);
  if (few >= 0) return { message: `${bodies[few].name} needs at least three vertices.`, bodies: [few] };
  const faultAt = (first: number, second: number, at: Vertex): PolygonFault => {
    const [a, b] = [first, second].sort((p, q) => p - q);
    const what = a === b ? `${bodies[a].name} crosses itself` : `${bodies[b].name} overlaps ${bodies[a].name}`;
    const message = `${what} at distance ${figure(at[0], 5)} m, elevation ${figure(at[1], 4)} m. ${a === b ? 'Move a vertex there' : 'Move one, or cut it out of the other'}.`;
    return { message, bodies: [...new Set([a, b])], at };
  };

  const edges = bodies
    .flatMap(({ vertices }, body) => {
      const turn = Math.sign(signedArea(vertices)) || 1;
      return vertices.map((vertex, i): Edge => {
        const next = vertices[(i + 1) % vertices.length];
        const [from, to] = vertex[0] <= next[0] ? [vertex, next] : [next, vertex];
        return { body, from, to, side: turn * Math.sign(next[0] - vertex[0]) };
      });
    })
    .sort((a, b) => a.from[0] - b.from[0]);
  const distances = [...new Set(edges.flatMap(({ from, to }) => [from[0], to[0]]))].sort((a, b) => a - b);
  const elevations = edges.flatMap(({ from, to }) => [from[1], to[1]]).sort((a, b) => a - b);
  // A layer may be drawn far longer than it is thick.
  const height = elevations.at(-1)! - elevations[0];
  const tolerance = TOLERANCE * Math.min(Math.max(distances.at(-1)! - distances[0], height), 20 * height);

  for (let i = 0; i < edges.length; i++) {
    for (let j = i + 1; j < edges.length && edges[j].from[0] <= edges[i].to[0]; j++) {
      const at = crossingOf(edges[i], edges[j], tolerance);
      if (at) return faultAt(edges[i].body, edges[j].body, at);
    }
  }
  const flat = bodies.findIndex(({ vertices }) => Math.abs(signedArea(vertices)) <= tolerance ** 2);
  if (flat >= 0)
    return { message: `${bodies[flat].name} encloses no area.`, bodies: [flat], at: bodies[flat].vertices[0] };

  // Between two vertices no edges cross, so one upright line shows what is inside what.
  let [spanning, next] = [[] as Edge[], 0];
  for (let i = 1; i < distances.length; i++) {
    if (distances[i] - distances[i - 1] <= tolerance) continue;
    const x = (distances[i] + distances[i - 1]) / 2;
    while (next < edges.length && edges[next].from[0] < x) spanning.push(edges[next++]);
    spanning = spanning.filter(({ to }) => to[0] > x);
    const cuts = spanning
      .map(({ from, to, body, side }) => {
        const slope = (to[1] - from[1]) / (to[0] - from[0]);
        return { body, side, z: from[1] + slope * (x - from[0]), slack: tolerance * Math.hypot(1, slope) };
      })
      .sort((a, b) => a.z - b.z);
    const windings = bodies.map(() => 0);
    for (let k = 0; k < cuts.length - 1; k++) {
      windings[cuts[k].body] += cuts[k].side;
      if (cuts[k + 1].z - cuts[k].z <= cuts[k].slack + cuts[k + 1].slack) continue;
      const inside = windings.flatMap((winding, body) => (winding === 0 ? [] : winding === 1 ? [body] : [body, body]));
      if (inside.length > 1) return faultAt(inside[0], inside[1], [x, (cuts[k].z + cuts[k + 1].z) / 2]);
    }
  }
  return undefined;
}
