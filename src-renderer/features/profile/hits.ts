// What lies under the pointer, and where it snaps to.
import { between, contains, edgesOf, isAt, nearestOn, type Edge } from '#engine/profile/edits';
import { groundAt, outlineOf } from '#engine/profile/outline';
import type { ProjectedHole, Vertex } from '#main/contract/profile';
import type { Pixel } from '#main/figures/display-list';
import { lengthText } from '#main/figures/number-text';
import type { Editor, Selection } from './use-editor';
import type { Layout } from './use-frame';

/** In pixels. */
const REACH = 7;

const gapBetween = (a: Pixel, b: Pixel) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const onEdge = ({ toPixel }: Layout, [a, b]: Edge, pixel: Pixel) => nearestOn([toPixel(a), toPixel(b)], pixel);

/** The first of the nearest, if any is within reach. */
const nearest = <T extends { gap: number }>(all: readonly T[]) =>
  all.reduce<T | undefined>((best, one) => (one.gap < (best?.gap ?? REACH) - 1e-6 ? one : best), undefined);

/** A vertex before an edge, and an edge before a body. Of what is shared, the chosen body's is taken. */
export function hitAt({ bodies, selection, model }: Editor, layout: Layout, pixel: Pixel): Selection | undefined {
  if (pixel[1] < layout.box.top) return undefined;
  const order = [...(selection ? [selection.body] : []), ...[...bodies.keys()].reverse()];
  const sides = order.flatMap((body) => edgesOf(bodies[body].vertices).map((edge, vertex) => ({ body, vertex, edge })));
  const corner = nearest(sides.map((side) => ({ ...side, gap: gapBetween(layout.toPixel(side.edge[0]), pixel) })));
  const side = corner ?? nearest(sides.map((one) => ({ ...one, ...onEdge(layout, one.edge, pixel) })));
  if (side) return { body: side.body, vertex: side.vertex, isEdge: !corner };
  const body = order.find((i) => contains(outlineOf(bodies[i], model), layout.toPlace(pixel)));
  return body === undefined ? undefined : { body };
}

/** The point of an edge that looks nearest. */
export const placeOn = (layout: Layout, edge: Edge, pixel: Pixel) => between(edge, onEdge(layout, edge, pixel).share);

/** The greatest power of ten of metres that is within a pixel, across and up. */
export const stepsOf = ({ perMetre }: Layout) => perMetre.map((pixels) => 10 ** Math.floor(-Math.log10(pixels)));

export const roundedTo = (step: number, metres: number) => Number((Math.round(metres / step) * step).toFixed(6));

export interface Snap {
  readonly at: Vertex;
  /** What it snapped to. */
  readonly to?: string;
}

const holeText = ({ name, offset }: ProjectedHole) =>
  `${name}, ${lengthText(Math.round(Math.abs(offset)))} ${offset < 0 ? 'left' : 'right'} of the line`;

/** To a vertex, a well's basement, an edge or the ground, but never to what is `moving`. */
export function snapAt(
  editor: Editor,
  layout: Layout,
  pixel: Pixel,
  snaps: boolean,
  moving: readonly Vertex[] = [],
): Snap {
  const [x, z] = layout.toPlace(pixel).map((metres, axis) => roundedTo(stepsOf(layout)[axis], metres));
  if (!snaps) return { at: [x, z] };
  const { bodies, backdrop } = editor.profile;
  const isStill = (vertex: Vertex) => !moving.some((one) => isAt(one, vertex));
  const among = (snapped: readonly Snap[]) =>
    nearest(snapped.map((one) => ({ ...one, gap: gapBetween(layout.toPixel(one.at), pixel) })));
  const holes = (backdrop.holes && editor.data?.holes) || [];
  return (
    among([
      ...bodies.flatMap(({ name, vertices }) =>
        vertices.filter(isStill).map((at) => ({ at, to: `a vertex of ${name}` })),
      ),
      ...holes.flatMap((hole) => (hole.basement ? [{ at: hole.basement.at, to: `well ${holeText(hole)}` }] : [])),
    ]) ??
    among([
      ...bodies.flatMap(({ name, vertices }) =>
        edgesOf(vertices)
          .filter((edge) => edge.every(isStill))
          .map((edge) => ({ at: placeOn(layout, edge, pixel), to: `an edge of ${name}` })),
      ),
      ...(editor.surface ? [{ at: [x, groundAt(editor.surface, x)] as const, to: 'the ground' }] : []),
    ]) ?? { at: [x, z] }
  );
}
