import { useEventListener } from '@vueuse/core';
import { computed, shallowRef, watch } from 'vue';
import type { Pixel } from '#main/figures/display-list';
import { FIT_TO_VIEW, type PanZoom } from '#window/state/display';
import { sketching, type Sketch, type SpacePoint } from '#window/state/overlays';

export interface FlatView {
  readonly name: Sketch['view'];
  readonly pose: { value: PanZoom };
  /** Pixels in a metre across and up, and the pixel at the middle of the plot. */
  scaling(): { readonly perMetre: Pixel; readonly middle: Pixel };
  locate(pixel: Pixel): SpacePoint;
  grab?(pixel: Pixel): { move(point: SpacePoint): void; drop?(): void } | undefined;
  hover(pixel?: Pixel): void;
  pick(pixel: Pixel): void;
}

/** A press that moves less than this is a click. */
export const CLICK_PIXELS = 4;

/** What the pointer and keys do in a 2-D view: pick, pan, zoom, drag a handle, or draw what a feature asked for. */
export function usePointer(view: FlatView) {
  const request = computed(() => (sketching.value?.views.includes(view.name) ? sketching.value : undefined));
  const drawn = shallowRef<readonly SpacePoint[]>([]);
  const loose = shallowRef<SpacePoint>();
  const isOverHandle = shallowRef(false);
  let press:
    { at: Pixel; last: Pixel; hasMoved: boolean; handle: ReturnType<NonNullable<FlatView['grab']>> } | undefined;
  watch(request, () => (drawn.value = []));

  const pixelOf = ({ currentTarget, clientX, clientY }: MouseEvent): Pixel => {
    const { left, top } = (currentTarget as HTMLElement).getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const pan = (right: number, down: number) => {
    const [{ zoom, shift }, { perMetre }] = [view.pose.value, view.scaling()];
    view.pose.value = { zoom, shift: [shift[0] - right / perMetre[0], shift[1] + down / perMetre[1]] };
  };
  const zoomBy = (wanted: number, about = view.scaling().middle) => {
    const [{ zoom, shift }, { perMetre, middle }] = [view.pose.value, view.scaling()];
    const next = Math.min(2000, Math.max(0.1, zoom * wanted));
    const pull = (axis: number) => ((about[axis] - middle[axis]) * (1 - zoom / next)) / perMetre[axis];
    view.pose.value = { zoom: next, shift: [shift[0] + pull(0), shift[1] - pull(1)] };
  };
  const finish = () => {
    const least = { line: 2, polygon: 3, stroke: 1 }[request.value!.shape];
    if (drawn.value.length >= least) request.value!.finish({ view: view.name, points: drawn.value });
  };

  const onKey = (event: KeyboardEvent) => {
    if (
      !request.value ||
      !['Escape', 'Enter', 'Backspace'].includes(event.key) ||
      (event.key !== 'Escape' && drawn.value.length === 0)
    )
      return;
    event.preventDefault();
    if (event.key === 'Escape') request.value.finish();
    else if (event.key === 'Enter') finish();
    else drawn.value = drawn.value.slice(0, -1);
  };
  useEventListener('keydown', onKey);

  let lastClick: Pixel = [NaN, NaN];
  const isNear = (a: Pixel, b: Pixel) => Math.hypot(a[0] - b[0], a[1] - b[1]) < CLICK_PIXELS;

  const listeners = {
    pointerdown(event: PointerEvent) {
      (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
      const at = pixelOf(event);
      press = { at, last: at, hasMoved: false, handle: request.value ? undefined : view.grab?.(at) };
      if (request.value?.shape === 'stroke') drawn.value = [view.locate(at)];
    },
    pointermove(event: PointerEvent) {
      const at = pixelOf(event);
      loose.value = view.locate(at);
      view.hover(at);
      if (!press) return void (isOverHandle.value = Boolean(view.grab?.(at)));
      if (!(press.hasMoved ||= !isNear(at, press.at))) return;
      if (request.value?.shape === 'stroke') {
        if (isNear(at, press.last)) return;
        drawn.value = [...drawn.value, loose.value];
      } else if (press.handle) press.handle.move(loose.value);
      else pan(at[0] - press.last[0], at[1] - press.last[1]);
      press.last = at;
    },
    pointerup() {
      if (!press) return;
      const { at, hasMoved, handle } = press;
      press = undefined;
      if (request.value?.shape === 'stroke') finish();
      else if (hasMoved) handle?.drop?.();
      else if (!request.value) view.pick(at);
      else if (drawn.value.length === 0 || !isNear(at, lastClick))
        drawn.value = [...drawn.value, view.locate((lastClick = at))];
    },
    pointerleave: () => ((loose.value = undefined), view.hover()),
    dblclick: () => request.value && finish(),
    wheel(event: WheelEvent) {
      event.preventDefault();
      zoomBy(Math.exp(-event.deltaY / 500), pixelOf(event));
    },
    keydown({ key, shiftKey }: KeyboardEvent) {
      const step = { ArrowLeft: [40, 0], ArrowRight: [-40, 0], ArrowUp: [0, 40], ArrowDown: [0, -40] }[key];
      if (step && (shiftKey || view.name === 'map')) pan(step[0], step[1]);
      else if ('+=-'.includes(key)) zoomBy(key === '-' ? 0.8 : 1.25);
      else if (key === 'Home') view.pose.value = FIT_TO_VIEW;
    },
  };

  return {
    listeners,
    hint: computed(() => request.value?.hint),
    pointerStyle: computed(() => (request.value ? 'crosshair' : isOverHandle.value ? 'move' : 'default')),
    /** What has been drawn so far, out to the pointer. */
    outline: computed(() => {
      const points = drawn.value.length > 0 && loose.value ? [...drawn.value, loose.value] : drawn.value;
      return request.value?.shape === 'polygon' && points.length > 2 ? [...points, points[0]] : points;
    }),
  };
}
