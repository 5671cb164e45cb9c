// Where the charts and the section lie on the canvas, and what part of the profile is in view.
import { computed, shallowRef, watch } from 'vue';
import { rangeOf } from '#engine/geometry/points';
import type { Vertex } from '#main/contract/profile';
import type { Pixel } from '#main/figures/display-list';
import type { Box, Size } from '#window/views/canvas/canvas';
import type { Editor } from './use-editor';

const MARGIN = { left: 62.5, right: 12, top: 0.5, bottom: 23 };
/** The room for a chart's title and key, in pixels. */
export const TITLE_HEIGHT = 20;

/** In metres. */
interface View {
  readonly left: number;
  readonly width: number;
  readonly top: number;
  readonly height: number;
}

function wholeView({ length, heights, profile, data }: Editor): View {
  const [lowest, highest] = heights[0] <= heights[1] ? heights : [0, 0];
  const { picture, holes } = profile.backdrop;
  const [bottom, top] = rangeOf([
    ...[highest, lowest - length / (profile.bodies.length > 0 ? 12 : 7)],
    ...profile.bodies.flatMap(({ vertices }) => vertices.map(([, z]) => z)),
    ...(holes && data ? data.holes.flatMap(({ trace }) => trace.map(([, z]) => z)) : []),
    ...(picture ? [picture.top, picture.bottom] : []),
  ]);
  return { left: -0.03 * length, width: 1.06 * length, top: top + 0.1 * (top - bottom), height: 1.3 * (top - bottom) };
}

function layOut({ width, height }: Size, count: number, view: View, exaggeration?: number) {
  const room = { left: MARGIN.left, width: width - MARGIN.left - MARGIN.right };
  const each = Math.floor((height * Math.min(0.6, 0.24 + 0.13 * count)) / Math.max(1, count));
  const charts = Array.from({ length: count }, (_, i) => {
    const [top, strip] = [MARGIN.top + i * each + TITLE_HEIGHT, Math.round(0.24 * (each - TITLE_HEIGHT))];
    const main: Box = { ...room, top, height: each - TITLE_HEIGHT - strip };
    return { main, residual: { ...room, top: top + main.height, height: strip } };
  });
  const top = MARGIN.top + count * each + 8;
  const box: Box = { ...room, top, height: height - top - MARGIN.bottom + 0.5 };
  const across = box.width / view.width;
  const perMetre: Pixel = [across, exaggeration ? across * exaggeration : box.height / view.height];
  const toPixel = ([distance, elevation]: Vertex): Pixel => [
    box.left + (distance - view.left) * perMetre[0],
    box.top + (view.top - elevation) * perMetre[1],
  ];
  const toPlace = ([x, y]: Pixel): Vertex => [
    view.left + (x - box.left) / perMetre[0],
    view.top - (y - box.top) / perMetre[1],
  ];
  const [[left, highest], [right, lowest]] = [
    toPlace([box.left, top]),
    toPlace([width - MARGIN.right, top + box.height]),
  ];
  return { charts, box, perMetre, toPixel, toPlace, across: [left, right] as const, up: [lowest, highest] as const };
}

export type Layout = ReturnType<typeof layOut>;

export function useFrame(editor: Editor, size: () => Size) {
  const view = shallowRef(wholeView(editor));
  const showAll = () => (view.value = wholeView(editor));
  // Not after each edit, or the section would move under the pointer.
  watch(() => [editor.length, editor.heights, editor.data?.holes.length].join(), showAll);
  watch(
    () => editor.framings,
    () => {
      const [whole, [bottom, top]] = [wholeView(editor), layout.value.up];
      // The whole view has margins of a thirteenth above and two below.
      if (whole.top - whole.height / 13 > top || whole.top - (11 * whole.height) / 13 < bottom) showAll();
    },
  );
  const [count, exaggeration] = [
    computed(() => editor.data?.surveys.length),
    computed(() => editor.profile.exaggeration),
  ];
  const layout = computed(() => layOut(size(), count.value ?? 0, view.value, exaggeration.value));

  return {
    layout,
    showAll,
    pan([right, down]: Pixel) {
      const [{ left, top }, { perMetre }] = [view.value, layout.value];
      view.value = { ...view.value, left: left - right / perMetre[0], top: top + down / perMetre[1] };
    },
    /** Over a chart, only the distance is zoomed. */
    zoom(wanted: number, about: Pixel) {
      const [{ left, width, top, height }, [x, z]] = [view.value, layout.value.toPlace(about)];
      const by = width / Math.min(50 * editor.length, Math.max(editor.length / 5000, width / wanted));
      const up = about[1] < layout.value.box.top ? 1 : by;
      view.value = { left: x - (x - left) / by, width: width / by, top: z + (top - z) / up, height: height / up };
    },
  };
}

export type Frame = ReturnType<typeof useFrame>;
