// The section of a profile: its bodies, the ground, and whatever is being drawn.
import { polygonCentroid } from 'd3-polygon';
import { contains } from '#engine/profile/edits';
import { outlineOf } from '#engine/profile/outline';
import { bodyColour, type DrawnBody, type Vertex } from '#main/contract/profile';
import { bottomAxis, leftAxis } from '#main/figures/axes';
import { box as frameMark, type Pixel } from '#main/figures/display-list';
import { numberText, roundTicks } from '#main/figures/number-text';
import { bearingOf, compassPoint } from '#main/figures/section-line';
import type { Ink } from '#window/state/theme';
import { clipped, dot, paintMarks, plotOf, stroke, trace, write, type Context } from '#window/views/canvas/canvas';
import { placesOf } from './commands';
import type { Backdrop } from './use-backdrop';
import type { Editor } from './use-editor';
import type { Layout } from './use-frame';
import type { Gestures } from './use-gestures';

const closed = (ring: readonly Pixel[]) => [...ring, ...ring.slice(0, 1)];

export const propertiesText = ({ density, susceptibility, remanence }: DrawnBody) =>
  [
    density && `${numberText(density, 3)} g/cm³`,
    susceptibility && `${numberText(susceptibility, 3)} SI`,
    remanence?.intensity && `${numberText(remanence.intensity, 3)} A/m`,
  ]
    .filter(Boolean)
    .join(', ') || 'no contrast';

function paintBodies(context: Context, ink: Ink, { toPixel, box }: Layout, editor: Editor): void {
  const { run, picture } = editor.profile.backdrop;
  const labels = editor.bodies.map((body, i) => {
    const [outline, isChosen] = [outlineOf(body, editor.model).map(toPixel), editor.selection?.body === i];
    trace(context, [outline]);
    // A tint would falsify a run's colours.
    context.fillStyle = `${bodyColour(body, i)}${run ? '00' : picture ? '30' : isChosen ? 'a0' : '70'}`;
    context.fill();
    // Above the ground it is drawn, but not modelled.
    stroke(context, [closed(body.vertices.map(toPixel))], ink.frame, 1, [3, 3]);
    const isFaulty = editor.fault?.bodies.includes(i);
    stroke(
      context,
      [closed(outline)],
      isFaulty ? ink.error : isChosen ? ink.strong : ink.text,
      isChosen || isFaulty ? 1.8 : 1,
    );
    const within = (value: number, low: number, size: number) => Math.min(low + size, Math.max(low, value));
    const seen = outline.map(([x, y]): [number, number] => [
      within(x, box.left, box.width),
      within(y, box.top, box.height),
    ]);
    const [x, y] = seen.length > 2 ? polygonCentroid(seen) : [NaN, NaN];
    const fits = [-20, 20].every((aside) => contains(seen, [x + aside, y]));
    return fits ? [{ body, x, y, isTall: [-14, 14].every((up) => contains(seen, [x, y + up])) }] : [];
  });
  for (const { body, x, y, isTall } of labels.flat()) {
    write(context, ink, body.name, [x, isTall ? y - 7 : y], { isBold: true, colour: ink.strong });
    if (isTall) write(context, ink, propertiesText(body), [x, y + 7]);
  }
}

/** One standard deviation each way. */
function paintErrorBars(context: Context, ink: Ink, { toPixel, across }: Layout, { fit, bodies }: Editor): void {
  for (const { body, vertex, what, deviation, determined } of fit?.values ?? []) {
    if (vertex === undefined) continue;
    const [[x, z], size] = [bodies[body].vertices[vertex], deviation ?? across[1] - across[0]];
    const isAcross = what === 'distance';
    const ends = [-size, size].map((by) => toPixel(isAcross ? [x + by, z] : [x, z + by]));
    const caps = ends.map(([u, v]) => [-3, 3].map((by): Pixel => (isAcross ? [u, v + by] : [u + by, v])));
    stroke(
      context,
      [ends, ...caps],
      determined === 'well' ? ink.strong : ink.warning,
      1.1,
      deviation === null ? [2, 4] : [],
    );
  }
}

function paintHandles(context: Context, ink: Ink, { toPixel }: Layout, editor: Editor, { hovered }: Gestures): void {
  const { bodies, selection, body } = editor;
  for (const { vertices } of bodies) for (const vertex of vertices) dot(context, toPixel(vertex), 2, ink.text);
  body?.vertices.forEach((vertex, i) => {
    const [x, y] = toPixel(vertex);
    if (!body.pinned?.includes(i)) return dot(context, [x, y], 4, ink.surface, ink.strong);
    context.fillStyle = ink.strong;
    context.fillRect(x - 3, y - 3, 6, 6);
  });
  for (const [one, colour] of [
    [hovered, `${ink.primary}90`],
    [selection, ink.primary],
  ] as const) {
    if (one?.vertex === undefined || !bodies[one.body]?.vertices[one.vertex]) continue;
    const pixels = placesOf(bodies, one).map(toPixel);
    if (one.isEdge) stroke(context, [pixels], colour, 3.5);
    else dot(context, pixels[0], 5.5, colour, ink.surface);
  }
  if (editor.tool !== 'picture' || !editor.picture) return;
  const { left, right, top, bottom } = editor.picture;
  for (const x of [left, right])
    for (const z of [top, bottom]) dot(context, toPixel([x, z]), 6, ink.primary, ink.surface);
}

function ring(context: Context, [x, y]: Pixel, radius: number, colour: string): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(context, { strokeStyle: colour, lineWidth: 2 });
  context.stroke();
}

function paintSketch(context: Context, ink: Ink, { toPixel }: Layout, editor: Editor, gestures: Gestures): void {
  const { drawn, cursor, isDrawing, isSlipping } = gestures;
  if (cursor?.to && (isDrawing || editor.draft)) ring(context, toPixel(cursor.at), 8, ink.success);
  if (!isDrawing) return;
  const pixels = [...drawn, ...(cursor && !isSlipping ? [cursor.at] : [])].map(toPixel);
  stroke(context, [editor.tool === 'body' ? closed(pixels) : pixels], ink.primary, 1.8, [6, 3]);
  for (const pixel of pixels) dot(context, pixel, 3.5, ink.primary, ink.surface);
}

export function paintDrawing(
  context: Context,
  ink: Ink,
  layout: Layout,
  editor: Editor,
  gestures: Gestures,
  backdrop: Backdrop,
): void {
  const { box, toPixel, across, up, perMetre } = layout;
  const { surface, data, fault, profile } = editor;
  clipped(context, box, () => {
    paintBodies(context, ink, layout, editor);
    if (surface) {
      const whole: Vertex[] = [[Math.min(across[0], surface[0][0]), surface[0][1]], ...surface];
      whole.push([Math.max(across[1], surface.at(-1)![0]), surface.at(-1)![1]]);
      stroke(context, [whole.map(toPixel)], ink.success, 1.6, data?.ground ? [] : [5, 3]);
    }
    for (const { survey, distances } of editor.curves)
      distances.forEach((x, i) =>
        dot(context, toPixel([x, survey.stations.z[i]]), distances.length > 200 ? 0.8 : 1.6, ink.strong),
      );
    backdrop.paintHoles(context, ink, layout);
    paintErrorBars(context, ink, layout, editor);
    paintHandles(context, ink, layout, editor, gestures);
    if (fault?.at) ring(context, toPixel(fault.at), 11, ink.error);
    paintSketch(context, ink, layout, editor, gestures);
  });
  const [plot, right, bottom] = [plotOf(box, across, up), box.left + box.width, box.top + box.height];
  const ticks = roundTicks(...across, box.width / 100).filter((tick) => toPixel([tick, 0])[0] < right - 96);
  paintMarks(context, ink, [frameMark(plot.rect), leftAxis(plot, ''), bottomAxis(plot, '', ticks)]);
  write(context, ink, 'Elevation, m', [10, box.top + box.height / 2], { angle: -90 });
  write(context, ink, 'Distance, m', [right, bottom + 12], { align: 'right', isBold: true });
  write(context, ink, `Vertical × ${numberText(perMetre[1] / perMetre[0], 2)}`, [right - 6, bottom - 10], {
    align: 'right',
  });
  const [from, to] = profile.line;
  write(context, ink, compassPoint(bearingOf(to, from)), [box.left + 6, box.top + 11], { align: 'left', isBold: true });
  write(context, ink, compassPoint(bearingOf(from, to)), [right - 6, box.top + 11], { align: 'right', isBold: true });
}
