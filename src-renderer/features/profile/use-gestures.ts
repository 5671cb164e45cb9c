// The pointer and the keys on a profile. A gesture changes the editor's draft as it goes, and is saved at its end.
import { computed, proxyRefs, shallowRef, watch } from 'vue';
import { edgesOf, isAt } from '#engine/profile/edits';
import type { Vertex } from '#main/contract/profile';
import type { Pixel } from '#main/figures/display-list';
import { Refusal } from '#window/state/calls';
import { CLICK_PIXELS } from '#window/views/canvas/use-pointer';
import * as commands from './commands';
import { hitAt, placeOn, roundedTo, snapAt, stepsOf, type Snap } from './hits';
import type { Editor, Selection, Tool } from './use-editor';
import type { Frame } from './use-frame';

export const TOOL_KEYS: Readonly<Record<string, Tool>> = {
  v: 'select',
  b: 'body',
  l: 'boundary',
  s: 'split',
  f: 'fault',
};
const ARROWS: Readonly<Record<string, Pixel>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

type Drag = (pixel: Pixel, event: PointerEvent) => void;

export function useGestures(editor: Editor, frame: Frame) {
  const { layout } = frame;
  /** The points clicked so far with a drawing tool. */
  const drawn = shallowRef<readonly Vertex[]>([]);
  const cursor = shallowRef<Snap>();
  const hovered = shallowRef<Selection>();
  const drop = shallowRef(0);
  /** Where the keys have taken the cursor, before it snaps. */
  let pen: Pixel | undefined;
  let press: { at: Pixel; hasMoved: boolean; drag: Drag } | undefined;

  const isDrawing = computed(() => editor.tool !== 'select' && editor.tool !== 'picture');
  const isSlipping = computed(() => editor.tool === 'fault' && drawn.value.length === 2);
  const snap = (pixel: Pixel, { altKey }: { altKey: boolean }, moving?: readonly Vertex[]) =>
    (cursor.value = snapAt(editor, layout.value, pixel, editor.snaps !== altKey, moving));

  function abandon() {
    [drawn.value, drop.value, editor.draft, press] = [[], 0, undefined, undefined];
  }
  watch(() => editor.tool, abandon, { flush: 'sync' });
  // As after an undo in the middle of a gesture.
  watch(
    () => JSON.stringify(editor.profile.bodies),
    () => editor.draft && abandon(),
  );

  function slip(metres: number) {
    [drop.value, editor.selection] = [metres, undefined];
    editor.draft = { bodies: commands.faulted(editor, [drawn.value[0], drawn.value[1]], metres) };
  }

  function aim(pixel: Pixel, event: { altKey: boolean }) {
    pen = pixel;
    if (!isSlipping.value) return void snap(pixel, event);
    cursor.value = snapAt(editor, layout.value, pixel, false);
    slip(roundedTo(stepsOf(layout.value)[1], drawn.value[1][1] - cursor.value.at[1]));
  }

  /** What has been drawn stays if it is refused. */
  function finish() {
    const [{ tool }, points] = [editor, drawn.value];
    if (tool === 'body' && points.length < 3) throw new Refusal('A body needs three vertices. Click some more.');
    if (points.length < (tool === 'boundary' ? 1 : 2)) return undefined;
    const saving =
      tool === 'fault'
        ? commands.commit(editor, commands.faulted(editor, [points[0], points[1]], drop.value), 'Offset along a fault')
        : commands[tool === 'body' ? 'addBody' : tool === 'split' ? 'split' : 'addBoundary'](editor, points);
    editor.tool = 'select';
    return saving;
  }

  function place() {
    const [{ at }, points, { toPixel }] = [cursor.value!, drawn.value, layout.value];
    const isNear = (other?: Vertex) =>
      other && Math.hypot(...[0, 1].map((i) => toPixel(at)[i] - toPixel(other)[i])) < 6;
    if (isNear(points.at(-1))) return undefined;
    if (isSlipping.value || (editor.tool === 'body' && points.length > 2 && isNear(points[0]))) return finish();
    if (editor.tool === 'fault' && points.length === 1) commands.faulted(editor, [points[0], at], 0);
    drawn.value = [...points, at];
  }

  function endMove() {
    const { draft, selection } = editor;
    if (draft?.backdrop) return editor.save(draft, 'Place the picture');
    if (draft?.bodies && !isDrawing.value)
      return commands.commit(editor, draft.bodies, `Move ${commands.nameOf(draft.bodies, selection!)}`);
  }

  /** The picture's nearest corner follows the pointer. */
  function cornerDrag(start: Pixel): Drag {
    const [{ backdrop }, [x, z]] = [editor.profile, layout.value.toPlace(start)];
    const picture = backdrop.picture!;
    const side = Math.abs(x - picture.left) < Math.abs(x - picture.right) ? 'left' : 'right';
    const end = Math.abs(z - picture.top) < Math.abs(z - picture.bottom) ? 'top' : 'bottom';
    return (pixel, event) => {
      const { at } = snap(pixel, event);
      editor.draft = { backdrop: { ...backdrop, picture: { ...picture, [side]: at[0], [end]: at[1] } } };
    };
  }

  function dragFrom(start: Pixel, { button }: PointerEvent): Drag {
    const edits = button === 0 && !editor.isFitting;
    if (edits && editor.tool === 'picture' && editor.picture) return cornerDrag(start);
    const hit = edits && editor.tool === 'select' ? hitAt(editor, layout.value, start) : undefined;
    // A body must be chosen before it is dragged, so that a section full of layers can be panned.
    if (!hit || (hit.vertex === undefined && hit.body !== editor.selection?.body)) {
      let last = start;
      return (pixel) => (frame.pan([pixel[0] - last[0], pixel[1] - last[1]]), (last = pixel));
    }
    editor.selection = hit;
    const places = commands.placesOf(editor.profile.bodies, hit);
    const [x, y] = places.length > 1 ? layout.value.toPixel(places[0]) : start;
    return (pixel, event) => {
      const { at } = snap([x + pixel[0] - start[0], y + pixel[1] - start[1]], event, places);
      editor.draft = { bodies: commands.movedTo(editor, at, event.ctrlKey || event.metaKey) };
    };
  }

  function onArrow([right, down]: Pixel, event: KeyboardEvent) {
    const { box, toPixel } = layout.value;
    if (event.ctrlKey || event.metaKey || !(isDrawing.value || editor.selection))
      return frame.pan([-40 * right, -40 * down]);
    if (isDrawing.value) {
      const [[x, y], pixels] = [pen ?? [box.left + box.width / 2, box.top + box.height / 2], event.shiftKey ? 40 : 4];
      return aim([x + right * pixels, y + down * pixels], event);
    }
    const [[x, z]] = commands.placesOf(editor.bodies, editor.selection!);
    const [across, up] = stepsOf(layout.value).map((step) => step * (event.shiftKey ? 50 : 5));
    cursor.value = { at: [x + right * across, z - down * up] };
    pen = toPixel(cursor.value.at);
    editor.draft = { bodies: commands.movedTo(editor, cursor.value.at) };
  }

  function cycle(what: 'body' | 'vertex', way: number) {
    if (editor.bodies.length === 0 || editor.draft) return;
    const { body = 0, isEdge } = editor.selection ?? {};
    const count = what === 'body' ? editor.bodies.length : editor.bodies[body].vertices.length;
    const next = ((editor.selection?.[what] ?? (way > 0 ? -1 : 0)) + way + count) % count;
    editor.selection = what === 'body' ? { body: next } : { body, vertex: next, isEdge };
  }

  /** What a key does now, if anything. */
  function actionOf(event: KeyboardEvent): (() => unknown) | undefined {
    const { key } = event;
    const [{ box }, { selection }] = [layout.value, editor];
    const zoom = (by: number) => () => {
      const chosen = selection?.vertex === undefined ? undefined : editor.body!.vertices[selection.vertex];
      frame.zoom(by, chosen ? layout.value.toPixel(chosen) : [box.left + box.width / 2, box.top + box.height / 4]);
    };
    if (key in ARROWS) return () => onArrow(ARROWS[key], event);
    if (event.ctrlKey || event.metaKey) return undefined;
    if (key.toLowerCase() in TOOL_KEYS) return () => (editor.tool = TOOL_KEYS[key.toLowerCase()]);
    const always = { '+': zoom(1.25), '=': zoom(1.25), '-': zoom(0.8), Home: frame.showAll };
    const drawing = {
      ' ': () => (cursor.value ? place() : onArrow([0, 0], event)),
      Enter: finish,
      Backspace: () => ((drawn.value = drawn.value.slice(0, -1)), (editor.draft = undefined)),
      Escape: () => (editor.tool = 'select'),
    };
    const choosing = {
      PageDown: () => cycle('body', 1),
      PageUp: () => cycle('body', -1),
      '.': () => cycle('vertex', 1),
      ',': () => cycle('vertex', -1),
      Escape() {
        if (editor.draft) abandon();
        else if (editor.tool === 'picture') editor.tool = 'select';
        else editor.selection = selection?.vertex === undefined ? undefined : { body: selection.body };
      },
    };
    const remove = () => commands.removeChosen(editor);
    const changing = selection &&
      !editor.draft && {
        ...{ Delete: remove, Backspace: remove },
        a: () => commands.addVertex(editor),
        e: () => (editor.selection = { vertex: 0, ...selection, isEdge: !selection.isEdge }),
        p: () => selection.vertex !== undefined && commands.togglePin(editor, selection.vertex),
      };
    const actions: Record<string, () => unknown> = {
      ...always,
      ...(isDrawing.value ? drawing : { ...choosing, ...changing }),
    };
    return actions[key.length === 1 ? key.toLowerCase() : key];
  }

  const pixelOf = ({ offsetX, offsetY }: MouseEvent): Pixel => [offsetX, offsetY];
  /** A double click that ends a drawing must not also add a vertex to it. */
  let firstClickTool: Tool = 'select';

  const listeners = {
    pointerdown(event: PointerEvent) {
      if (event.button > 1) return;
      (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
      press = { at: pixelOf(event), hasMoved: false, drag: dragFrom(pixelOf(event), event) };
    },
    pointermove(event: PointerEvent) {
      const at = pixelOf(event);
      if (press) {
        press.hasMoved ||= Math.hypot(at[0] - press.at[0], at[1] - press.at[1]) >= CLICK_PIXELS;
        return press.hasMoved && press.drag(at, event);
      }
      aim(at, event);
      hovered.value = editor.tool === 'select' ? hitAt(editor, layout.value, at) : undefined;
    },
    pointerup(event: PointerEvent) {
      const ended = press;
      press = undefined;
      if (ended?.hasMoved) return endMove();
      if (!ended || event.button > 0 || editor.isFitting || ended.at[1] < layout.value.box.top) return undefined;
      if (!isDrawing.value) return void (editor.selection = hitAt(editor, layout.value, ended.at));
      aim(ended.at, event);
      return place();
    },
    pointercancel: () => !isDrawing.value && abandon(),
    pointerleave: () => (cursor.value = hovered.value = undefined),
    mousedown: ({ detail }: MouseEvent) => detail === 1 && (firstClickTool = editor.tool),
    dblclick(event: MouseEvent) {
      if (isDrawing.value) return editor.tool === 'fault' ? undefined : finish();
      const { selection, body } = editor;
      if (firstClickTool !== 'select' || editor.isFitting || !selection?.isEdge) return undefined;
      const edge = edgesOf(body!.vertices)[selection.vertex!];
      const at = placeOn(layout.value, edge, pixelOf(event));
      return edge.some((end) => isAt(end, at)) ? undefined : commands.addVertex(editor, at);
    },
    wheel(event: WheelEvent) {
      event.preventDefault();
      frame.zoom(Math.exp(-event.deltaY / 500), pixelOf(event));
    },
    keydown(event: KeyboardEvent) {
      const action = editor.isFitting ? undefined : actionOf(event);
      if (action) event.preventDefault();
      return action?.();
    },
    // A key that is held down is one edit.
    keyup: ({ key }: KeyboardEvent) => key in ARROWS && !press && endMove(),
    blur: () => !press && endMove(),
  };

  return proxyRefs({ listeners, drawn, cursor, hovered, drop, isDrawing, isSlipping, slip, finish });
}

export type Gestures = ReturnType<typeof useGestures>;
