// What the pointer, the keys and the forms do to the bodies. Each is one edit of the project.
import { mean } from 'd3-array';
import { rangeOf } from '#engine/geometry/points';
import * as edits from '#engine/profile/edits';
import { groundAt } from '#engine/profile/outline';
import { bodyColour, type DrawnBody, type Vertex } from '#main/contract/profile';
import { Refusal } from '#window/state/calls';
import type { Editor, Selection } from './use-editor';

/** Gives each new body and each new piece a colour of its own, and keeps the others' as bodies come and go. */
function coloured(before: readonly DrawnBody[], after: readonly DrawnBody[]): DrawnBody[] {
  const known = new Map(before.map((body, i) => [body.name, bodyColour(body, i)]));
  return after.map((body) => {
    const uses = (colour: string) => [...known.values()].filter((one) => one === colour).length;
    const palette = Array.from({ length: 8 }, (_, i) => bodyColour({}, i)).sort((a, b) => uses(a) - uses(b));
    if (!known.has(body.name)) known.set(body.name, body.colour ?? palette[0]);
    return { ...body, colour: body.colour ?? known.get(body.name) };
  });
}

/** Saves bodies, and keeps the chosen vertex chosen though others were put before it. */
export function commit(editor: Editor, bodies: readonly DrawnBody[], label: string, chosen = editor.selection) {
  const welded = edits.weld(bodies);
  const at = chosen?.vertex === undefined ? undefined : bodies[chosen.body]?.vertices[chosen.vertex];
  const vertex = at && welded[chosen!.body].vertices.findIndex((one) => edits.isAt(one, at));
  editor.selection = chosen && { ...chosen, vertex };
  return editor.save({ bodies: coloured(editor.profile.bodies, welded) }, label);
}

export function placesOf(bodies: readonly DrawnBody[], { body, vertex, isEdge }: Selection): readonly Vertex[] {
  const { vertices } = bodies[body];
  return vertex === undefined ? vertices : edits.edgesOf(vertices)[vertex].slice(0, isEdge ? 2 : 1);
}

export const nameOf = (bodies: readonly DrawnBody[], { body, vertex, isEdge }: Selection) =>
  `${vertex === undefined ? '' : `${isEdge ? 'edge' : 'vertex'} ${vertex + 1} of `}${bodies[body].name}`;

export const layerEnds = (bodies: readonly DrawnBody[]) =>
  rangeOf(bodies.flatMap(({ isLayer, vertices }) => (isLayer ? vertices.map(([x]) => x) : [])));

/** The saved bodies, with the first of the chosen vertices at `to`. A layer's ends keep their distances. */
export function movedTo({ profile: { bodies }, selection }: Editor, to: Vertex, isAlone = false) {
  const places = placesOf(bodies, selection!);
  const ends = layerEnds(bodies);
  const move = ([x, z]: Vertex): Vertex => {
    const isFirst = edits.isAt([x, z], places[0]);
    const distance = isFirst ? to[0] : x + to[0] - places[0][0];
    return [ends.includes(x) ? x : distance, isFirst ? to[1] : z + to[1] - places[0][1]];
  };
  return edits.moveVertices(bodies, places, move, isAlone ? selection!.body : undefined);
}

/** With no terrain, a body's top goes through the stations, but through no more than this many. */
const MOST_BENDS = 200;

/** The points of a surface from one place to another, unless it is straight. */
function bendsBetween(surface: readonly Vertex[], from: Vertex, to: Vertex, most = MOST_BENDS): Vertex[] {
  const passed = surface.filter(([distance]) => (distance - from[0]) * (distance - to[0]) < 0);
  if (passed.every((place) => edits.nearestOn([from, to], place).gap < 1e-3)) return [];
  const stride = Math.max(1, Math.ceil(passed.length / most));
  return (from[0] < to[0] ? passed : passed.toReversed()).filter((_, i) => i % stride === 0);
}

/** Where the top of a polygon joins two points of the ground, it is made to follow the ground between them. */
function withTop({ surface, data, length }: Editor, drawn: readonly Vertex[]): Pick<DrawnBody, 'vertices' | 'pinned'> {
  const isOnGround = ([x, z]: Vertex) => surface && Math.abs(z - groundAt(surface, x)) < 1e-6;
  const vertices = edits.edgesOf(drawn).flatMap(([a, b]): Vertex[] => {
    const [x, z] = edits.between([a, b]);
    if (!isOnGround(a) || !isOnGround(b) || !edits.contains(drawn, [x, z - 1e-3])) return [a];
    const passed = bendsBetween(surface!, a, b, data?.ground ? Infinity : MOST_BENDS);
    if (passed.length === 0 || !data?.ground) return [a, ...passed];
    // The terrain cuts off whatever is above it.
    const top = Math.ceil(rangeOf([a, b, ...passed].map(([, height]) => height))[1] + length / 200);
    return [a, [a[0], top], [b[0], top]];
  });
  return { vertices, pinned: vertices.flatMap((vertex, i) => (drawn.includes(vertex) ? [] : [i])) };
}

export function addBody(editor: Editor, drawn: readonly Vertex[]) {
  const { bodies } = editor.profile;
  const body = { name: edits.freshName(bodies, 'Body'), ...withTop(editor, drawn), density: 0, susceptibility: 0 };
  return commit(editor, [...bodies, body], `Draw ${body.name}`, { body: bodies.length });
}

/** The new pieces are other rocks, unlike those of a fault, and the first is chosen to be given its contrast. */
function commitPieces(editor: Editor, bodies: readonly DrawnBody[], label: string) {
  const isNew = ({ name }: DrawnBody) => !editor.profile.bodies.some((one) => one.name === name);
  const pieces = bodies.map((body) => (isNew(body) ? { ...body, colour: undefined } : body));
  return commit(editor, pieces, label, { body: bodies.findIndex(isNew) });
}

export function addBoundary(editor: Editor, drawn: readonly Vertex[]) {
  const { profile, length, heights, data, surface } = editor;
  const [first, last] = rangeOf([0, Math.round(length), ...drawn.map(([x]) => x)]);
  const clear = data?.ground ? Math.ceil(heights[1] + length / 200) : Number.isFinite(heights[0]) ? heights[0] : 0;
  const stations = data?.ground ? undefined : surface;
  const [start, end] = [first, last].map((x): Vertex => [x, stations ? groundAt(stations, x) : clear]);
  const bends = stations ? bendsBetween(stations, start, end) : [];
  const added = edits.addBoundary(profile.bodies, drawn, [start, ...bends, end]);
  const bodies = bends.reduce((all, bend) => edits.pinVertex(all, bend, true), added);
  if (bodies.length === profile.bodies.length)
    throw new Refusal('That boundary closes no layer. Draw it below the ground.');
  return commitPieces(editor, bodies, 'Draw a layer boundary');
}

export function split(editor: Editor, drawn: readonly Vertex[]) {
  const before = editor.profile.bodies;
  const bodies = edits.splitBodies(before, drawn);
  if (bodies === before) throw new Refusal('That line splits nothing. Draw it right across a body, from side to side.');
  return commitPieces(editor, bodies, 'Split a body');
}

export function faulted({ profile, surface, heights }: Editor, trace: edits.Edge, drop: number) {
  const isTop = ([x, z]: Vertex) => z >= Math.min(surface ? groundAt(surface, x) : Infinity, heights[0]) - 1e-6;
  return edits.offsetAlongFault(profile.bodies, trace, drop, isTop);
}

/** Into the edge that follows the chosen vertex, by default at its middle. */
export function addVertex(editor: Editor, at?: Vertex) {
  const { body, vertex = 0 } = editor.selection!;
  const { name, vertices } = editor.profile.bodies[body];
  const bodies = edits.addVertex(editor.profile.bodies, edits.edgesOf(vertices)[vertex], at);
  return commit(editor, bodies, `Add a vertex to ${name}`, { body, vertex: vertex + 1 });
}

export function removeChosen(editor: Editor) {
  const [{ bodies }, { body, vertex, isEdge }] = [editor.profile, editor.selection!];
  if (isEdge) return undefined;
  const label = `Remove ${nameOf(bodies, editor.selection!)}`;
  if (vertex !== undefined) {
    const left = edits.removeVertex(bodies, bodies[body].vertices[vertex]);
    return commit(editor, left, label, { body, vertex: Math.max(0, vertex - 1) });
  }
  editor.selection = undefined;
  return commit(editor, bodies.toSpliced(body, 1), label);
}

export function togglePin(editor: Editor, vertex: number) {
  const { name, vertices, pinned } = editor.body!;
  const pins = !pinned?.includes(vertex);
  const bodies = edits.pinVertex(editor.profile.bodies, vertices[vertex], pins);
  return editor.save({ bodies }, `${pins ? 'Pin' : 'Unpin'} vertex ${vertex + 1} of ${name}`);
}

/** To the wells that met the basement within `reach` metres of the line. Gives how many are under the chosen body. */
export async function pinToWells(editor: Editor, reach: number): Promise<number> {
  const [{ body }, { name }] = [editor.selection!, editor.body!];
  const wells = editor.data!.holes.flatMap(({ basement, offset }) =>
    basement?.isReached && Math.abs(offset) <= reach ? [basement.at] : [],
  );
  const { bodies, used } = edits.pinFloor(editor.profile.bodies, body, wells);
  if (used.length === 0)
    throw new Refusal(`No well within ${reach} m of the line met the basement between the ends of ${name}.`);
  await commit(editor, bodies, `Pin ${name} to wells`, { body });
  return used.length;
}

/** Shifts each survey's regional, so that its mean residual is zero. */
export function level(editor: Editor) {
  const surveys = editor.profile.surveys.map((one, i) => {
    const residual = editor.curves.find(({ survey }) => survey.shown === i)?.residual;
    const { level: before = 0, slope = 0 } = one.regional ?? {};
    return { ...one, regional: { level: before + (mean(residual ?? []) ?? 0), slope } };
  });
  return editor.save({ surveys }, 'Level the curves');
}

export function cutOut(editor: Editor, index: number) {
  const { name } = editor.profile.bodies[index];
  const bodies = edits.cutOut(editor.profile.bodies, index);
  return commit(editor, bodies, `Make room for ${name}`, { body: bodies.findIndex((one) => one.name === name) });
}
