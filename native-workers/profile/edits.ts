// Edits of a profile's polygons. Each gives new bodies, and leaves no gap between those that shared a boundary.
import { polygonContains } from 'd3-polygon';
import { InputError } from '#engine/base/input-error';
import { rangeOf, type Range } from '#engine/geometry/points';
import type { ProfileBody, Vertex } from './model';
import { signedArea } from './outline';

type Bodies = readonly ProfileBody[];
type Ring = readonly Vertex[];
export type Edge = readonly [from: Vertex, to: Vertex];

/** Places nearer than this many metres are one. */
const TOUCH = 1e-6;
/** How far a layer's cut edge is leant, in metres, since an upright edge is where a layer goes on without end. */
const LEAN = 0.01;

export const isAt = (a: Vertex, b: Vertex) => Math.abs(a[0] - b[0]) < TOUCH && Math.abs(a[1] - b[1]) < TOUCH;
export const edgesOf = (ring: Ring) => ring.map((from, i): Edge => [from, ring[(i + 1) % ring.length]]);
export const contains = (ring: Ring, place: Vertex) =>
  polygonContains(ring as [number, number][], place as [number, number]);
export const between = ([a, b]: Edge, share = 0.5): Vertex => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
];
const has = (ring: Ring, place: Vertex) => ring.some((vertex) => isAt(vertex, place));
const isEdge = ([a, b]: Edge, [c, d]: Edge) => (isAt(a, c) && isAt(b, d)) || (isAt(a, d) && isAt(b, c));
const spanOf = (ring: Ring, axis = 0) => rangeOf(ring.map((vertex) => vertex[axis]));
const withoutRepeats = (ring: Ring) => ring.filter((vertex, i) => !isAt(vertex, ring.at(i - 1)!));

/** The share of the way along an edge to its nearest point, and how far that is. */
export function nearestOn([a, b]: Edge, [x, z]: Vertex) {
  const [dx, dz] = [b[0] - a[0], b[1] - a[1]];
  const share = Math.min(1, Math.max(0, ((x - a[0]) * dx + (z - a[1]) * dz) / (dx * dx + dz * dz) || 0));
  return { share, gap: Math.hypot(a[0] + share * dx - x, a[1] + share * dz - z) };
}

function crossing([a, b]: Edge, [c, d]: Edge): Vertex[] {
  const across = (b[0] - a[0]) * (d[1] - c[1]) - (b[1] - a[1]) * (d[0] - c[0]);
  const t = ((c[0] - a[0]) * (d[1] - c[1]) - (c[1] - a[1]) * (d[0] - c[0])) / across;
  const u = ((c[0] - a[0]) * (b[1] - a[1]) - (c[1] - a[1]) * (b[0] - a[0])) / across;
  // Taken along the polygon's edge, so that a level or upright edge stays exactly so.
  return t > 0 && t < 1 && u > 0 && u < 1 ? [between([a, b], t)] : [];
}

/** The start of each edge, followed by those of `places` that lie on it. */
const through = (edges: readonly Edge[], places: Ring): Vertex[] =>
  edges.flatMap((edge) => [
    edge[0],
    ...places
      .filter((place) => nearestOn(edge, place).gap < TOUCH && !has(edge, place))
      .sort((a, b) => nearestOn(edge, a).share - nearestOn(edge, b).share),
  ]);

/** The same body with other vertices. Those that were pinned stay so. */
function reshaped(body: ProfileBody, vertices: Ring): ProfileBody {
  if (!body.pinned) return { ...body, vertices };
  const pins = body.pinned.map((i) => body.vertices[i]);
  return { ...body, vertices, pinned: vertices.flatMap((vertex, i) => (has(pins, vertex) ? [i] : [])) };
}

/** Makes bodies that touch share their vertices, and makes one of two vertices that have met. */
export function weld(bodies: Bodies): Bodies {
  const places: Vertex[] = [];
  const shared = (vertex: Vertex) => places.find((place) => isAt(place, vertex)) ?? (places.push(vertex), vertex);
  const rings = bodies.map(({ vertices }) => vertices.map(shared));
  return bodies.map((body, i) => {
    const others = places.filter((place) => !rings[i].includes(place));
    const ring = withoutRepeats(through(edgesOf(rings[i]), others));
    return ring.length < 3 ? body : reshaped(body, ring);
  });
}

/** Moves the vertices at some places, in every body or in `only` one, which then parts from its neighbours. */
export function moveVertices(bodies: Bodies, places: Ring, to: (from: Vertex) => Vertex, only?: number): Bodies {
  const moved = new Set(places.map(String));
  const isMoved = (vertex: Vertex) => moved.has(String(vertex));
  return bodies.map((body, i) =>
    (only ?? i) === i && body.vertices.some(isMoved)
      ? { ...body, vertices: body.vertices.map((vertex) => (isMoved(vertex) ? to(vertex) : vertex)) }
      : body,
  );
}

/** Puts a vertex into an edge, in every body that has the edge. */
export const addVertex = (bodies: Bodies, edge: Edge, at = between(edge)): Bodies =>
  bodies.map((body) =>
    reshaped(
      body,
      edgesOf(body.vertices).flatMap((own) => (isEdge(own, edge) ? [own[0], at] : [own[0]])),
    ),
  );

/** Whether more than two edges meet at a vertex. */
function isJunction(bodies: Bodies, at: Vertex): boolean {
  const edges = bodies.flatMap(({ vertices }) => edgesOf(vertices).filter((edge) => has(edge, at)));
  return new Set(edges.flat().map(String)).size > 3;
}

/** Takes a vertex from every body that has it. */
export function removeVertex(bodies: Bodies, at: Vertex): Bodies {
  const owners = bodies.filter(({ vertices }) => has(vertices, at));
  const least = owners.find(({ vertices }) => vertices.length <= 3);
  if (least) throw new InputError(`${least.name} needs three vertices. Delete the body instead.`);
  if (isJunction(owners, at))
    throw new InputError('Boundaries meet at this vertex, so removing it would open a gap. Drag it onto the next one.');
  const without = (ring: Ring) => ring.filter((vertex) => !isAt(vertex, at));
  return bodies.map((body) => (owners.includes(body) ? reshaped(body, without(body.vertices)) : body));
}

/** Pins or frees a vertex in every body that has it. */
export const pinVertex = (bodies: Bodies, at: Vertex, isPinned: boolean): Bodies =>
  bodies.map((body) => ({
    ...body,
    pinned: body.vertices.flatMap((vertex, i) => ((isAt(vertex, at) ? isPinned : body.pinned?.includes(i)) ? [i] : [])),
  }));

/** Bends a body's floor to pass through a place, and pins it there. A place beyond the body's ends changes nothing. */
function bendFloor(bodies: Bodies, index: number, at: Vertex): Bodies {
  const heightOf = ([a, b]: Edge) => between([a, b], (at[0] - a[0]) / (b[0] - a[0]))[1];
  const floor = edgesOf(bodies[index].vertices)
    .filter(([a, b]) => a[0] !== b[0] && (a[0] - at[0]) * (b[0] - at[0]) <= 0)
    .sort((a, b) => heightOf(a) - heightOf(b))
    .at(0);
  if (!floor) return bodies;
  const own = floor.find(([x]) => x === at[0]);
  return pinVertex(own ? moveVertices(bodies, [own], () => at) : addVertex(bodies, floor, at), at, true);
}

/**
 * Makes a body's floor run from well to well, pinned at each. Loose vertices between them go, since a fit would use
 * them to shrink each well to a sliver. Gives the wells that are between the body's ends too.
 */
export function pinFloor(bodies: Bodies, index: number, wells: Ring) {
  const [first, last] = spanOf(bodies[index].vertices);
  const used = wells.filter(([x]) => x >= first && x <= last);
  const bent = used.reduce((all, well) => bendFloor(all, index, well), bodies);
  const { vertices, pinned } = bent[index];
  const pins = vertices.filter((_, i) => pinned?.includes(i));
  // Anticlockwise, the floor runs along the line.
  const ring = signedArea(vertices) > 0 ? vertices : vertices.toReversed();
  const [from, to] = spanOf(used).map((end) => ring.findIndex((vertex) => vertex[0] === end && has(used, vertex)));
  const floor = [...ring, ...ring].slice(from, to < from ? to + ring.length : to);
  const loose = floor.filter((vertex) => !has(pins, vertex) && !isJunction(bent, vertex));
  return { bodies: loose.reduce((all, vertex) => removeVertex(all, vertex), bent), used };
}

/** The first of "Body 1", "Body 2"… that no body has. */
export function freshName(bodies: readonly { readonly name: string }[], stem: string, from = 1): string {
  return bodies.some(({ name }) => name === `${stem} ${from}`) ? freshName(bodies, stem, from + 1) : `${stem} ${from}`;
}

/** The pieces into which a path cuts a polygon. A stretch of it that ends inside cuts nothing. */
function piecesOf(ring: Ring, path: Ring): Ring[] {
  const [sides, legs] = [edgesOf(ring), edgesOf(path).slice(0, -1)];
  const meetings = [...path, ...sides.flatMap((side) => legs.flatMap((leg) => crossing(side, leg)))];
  const outline = withoutRepeats(through(sides, meetings));
  const stops = [...through(legs, outline), path.at(-1)!];
  const ends = stops.flatMap((stop, i) => (has(outline, stop) ? [i] : []));
  const pieces: Ring[] = [outline];
  ends.slice(1).forEach((end, k) => {
    const chord = stops.slice(ends[k], end + 1);
    const middle = between([chord[0], chord[1]]);
    const index = pieces.findIndex((piece) => contains(piece, middle));
    if (index < 0 || edgesOf(pieces[index]).some((edge) => nearestOn(edge, middle).gap < TOUCH)) return;
    const [from, to] = [chord[0], chord.at(-1)!].map((at) => pieces[index].findIndex((vertex) => isAt(vertex, at)));
    if (from < 0 || to < 0 || from === to) return;
    const turned = [...pieces[index].slice(from), ...pieces[index].slice(0, from)];
    const [half, inner] = [(to - from + turned.length) % turned.length, chord.slice(1, -1)];
    pieces.splice(
      index,
      1,
      [...turned.slice(0, half + 1), ...inner.toReversed()],
      [...turned.slice(half), turned[0], ...inner],
    );
  });
  return pieces.sort((a, b) => spanOf(b, 1)[1] - spanOf(a, 1)[1] || spanOf(a)[0] - spanOf(b)[0]);
}

/** Puts pieces in each body's place. Only those that reach an end of a layer are layers. */
function inPieces(bodies: Bodies, cut: (body: ProfileBody, index: number) => readonly Ring[]): Bodies {
  const named = [...bodies];
  return bodies.flatMap((body, index) =>
    cut(body, index).map((ring, i) => {
      const name = i === 0 ? body.name : freshName(named, `${body.name.replace(/, part \d+$/, '')}, part`, 2);
      const isLayer = spanOf(ring).some((end, side) => Math.abs(end - spanOf(body.vertices)[side]) < TOUCH);
      named.push({ ...body, name });
      return { ...reshaped(body, ring), name, ...(body.isLayer && { isLayer }) };
    }),
  );
}

/** A path with no upright leg. */
const leant = (path: Ring): Ring =>
  path.map(([x, z], i) => (i > 0 && Math.abs(x - path[i - 1][0]) < LEAN ? [x + i * LEAN, z] : [x, z]));

/** Splits every body that a path passes right through. */
export function splitBodies(bodies: Bodies, path: Ring): Bodies {
  const line = bodies.some(({ isLayer }) => isLayer) ? leant(path) : path;
  const split = inPieces(bodies, ({ vertices }) => {
    const pieces = piecesOf(vertices, line);
    return pieces.length > 1 ? pieces : [vertices];
  });
  return split.length > bodies.length ? weld(split) : bodies;
}

/** The underside of the layers and of the bodies that are joined to them, from one end to the other. */
function baseOf(bodies: Bodies, [first, last]: Range): Ring {
  const all = bodies.flatMap(({ vertices }) => edgesOf(vertices));
  const isEnd = (edge: Edge) => edge.every(([x]) => Math.abs(x - first) < TOUCH);
  let outer = all.filter((edge) => !isEnd(edge) && !all.some((other) => other !== edge && isEdge(edge, other)));
  const base = outer
    .flat()
    .filter(([x]) => Math.abs(x - first) < TOUCH)
    .sort((a, b) => a[1] - b[1])
    .slice(0, 1);
  while (base.length === 0 || base.at(-1)![0] < last - TOUCH) {
    const next = outer.find((edge) => has(edge, base.at(-1)!));
    if (!next) throw new InputError('The layers do not join from end to end. Draw this one as a body.');
    base.push(next[isAt(next[0], base.at(-1)!) ? 1 : 0]);
    outer = outer.filter((edge) => edge !== next);
  }
  return base;
}

/**
 * Adds a boundary, carried on level to both ends. It splits the bodies that it passes through, and beneath the layers
 * it closes a new one. `top` is the first layer's, from one end to the other.
 */
export function addBoundary(bodies: Bodies, drawn: Ring, top: Ring): Bodies {
  const path = drawn[0][0] <= drawn.at(-1)![0] ? drawn : drawn.toReversed();
  const layers = bodies.filter(({ isLayer }) => isLayer).flatMap(({ vertices }) => vertices);
  const [first, last] = spanOf(layers.length > 0 ? layers : top);
  const [west, east] = rangeOf([first, last, ...spanOf(path)]);
  const whole: Ring = [[west - 1, path[0][1]], ...path, [east + 1, path.at(-1)![1]]];
  const base = layers.length > 0 ? baseOf(bodies, [first, last]) : top;
  const deep = spanOf([...base, ...path], 1)[0] - 1;
  const closed = piecesOf([...base, [last, deep], [first, deep]], whole).filter((ring) => spanOf(ring, 1)[0] > deep);
  const result = [...(layers.length > 0 ? splitBodies(bodies, whole) : bodies)];
  for (const vertices of closed) {
    const isLayer = spanOf(vertices).some((end) => end < first + TOUCH || end > last - TOUCH);
    result.push({ name: freshName(result, 'Layer'), vertices, density: 0, susceptibility: 0, isLayer });
  }
  return weld(result);
}

/**
 * Cuts the bodies along a straight fault of any length, and drops its hanging wall by `drop` metres, sliding along
 * it. That of an upright fault is on the right. A negative drop is a reverse fault. A layer's ends keep their
 * distances, and its vertices for which `isTop` holds are not lowered, so that it still reaches the ground.
 */
export function offsetAlongFault(bodies: Bodies, trace: Edge, drop: number, isTop: (at: Vertex) => boolean): Bodies {
  const [low, high] = trace[0][1] < trace[1][1] ? trace : [trace[1], trace[0]];
  if (high[1] - low[1] < TOUCH) throw new InputError('A level fault has no throw. Draw it with a dip.');
  const layers = bodies.filter(({ isLayer }) => isLayer).flatMap(({ vertices }) => vertices);
  const run = (high[0] - low[0] || (layers.length > 0 ? -LEAN : 0)) / (high[1] - low[1]);
  const faultAt = (z: number): Vertex => [low[0] + run * (z - low[1]), z];
  const isHanging = (ring: Ring) => ring.reduce((sum, [x, z]) => sum + x - faultAt(z)[0], 0) * (run > 0 ? -1 : 1) > 0;
  const heights = spanOf([...bodies.flatMap(({ vertices }) => vertices), low], 1);
  const cut = inPieces(bodies, ({ vertices }) =>
    piecesOf(vertices, [faultAt(heights[0] - 1), faultAt(heights[1] + 1)]),
  );
  const ends = spanOf(layers);
  const slid = ({ isLayer }: ProfileBody, [x, z]: Vertex): Vertex => {
    if (isLayer && drop > 0 && isTop([x, z])) return [x, z];
    return [isLayer && ends.includes(x) ? x : x - run * drop, z - drop];
  };
  return weld(
    cut.map((body) =>
      isHanging(body.vertices) ? { ...body, vertices: body.vertices.map((vertex) => slid(body, vertex)) } : body,
    ),
  );
}

/** Takes a body's shape out of those that it overlaps. One that surrounds it is parted above and below it. */
export function cutOut(bodies: Bodies, index: number): Bodies {
  const shape = bodies[index].vertices;
  const isOn = (ring: Ring, at: Vertex) => edgesOf(ring).some((edge) => nearestOn(edge, at).gap < TOUCH);
  const isWithin = (ring: Ring) =>
    edgesOf(ring).every((edge) => contains(shape, between(edge)) || isOn(shape, between(edge)));
  const level = spanOf(shape, 1).reduce((low, high) => (low + high) / 2);
  return weld(
    inPieces(bodies, ({ vertices }, i) => {
      if (i === index) return [vertices];
      const [first, last] = spanOf(vertices);
      const surrounds = shape.every((vertex) => contains(vertices, vertex));
      const halves = surrounds
        ? piecesOf(
            vertices,
            [first - 1, last + 1].map((x): Vertex => [x, level]),
          )
        : [vertices];
      // Twice round, since the outline may start inside the body that it cuts.
      const kept = halves.flatMap((half) => piecesOf(half, [...shape, ...shape])).filter((ring) => !isWithin(ring));
      return kept.length > 0 ? kept : [vertices];
    }),
  );
}
