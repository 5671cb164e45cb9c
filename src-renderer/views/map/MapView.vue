<script setup lang="ts">
// Any map: its frame, its movement and its handles. What is on it is up to `paint`.
import { computed, useTemplateRef } from 'vue';
import { mapFrame } from '#main/figures/axes';
import type { Pixel } from '#main/figures/display-list';
import { FIT_TO_VIEW, type PanZoom } from '#window/state/display';
import type { Handle, SpacePoint } from '#window/state/overlays';
import type { Ink } from '#window/state/theme';
import { clipped, dot, paintMarks, plotOf, useCanvas, type Context } from '../canvas/canvas';
import CursorMarks from '../canvas/CursorMarks.vue';
import { usePointer } from '../canvas/use-pointer';
import { viewportOf, type Bounds, type Viewport } from './viewport';

const {
  bounds,
  paint,
  decorate,
  handles = [],
  heightAt = () => NaN,
} = defineProps<{
  label: string;
  bounds: Bounds;
  paint: (context: Context, viewport: Viewport, ink: Ink) => void;
  /** Paints over it what changes often. */
  decorate?: (context: Context, viewport: Viewport, ink: Ink) => void;
  handles?: readonly Handle[];
  heightAt?: (east: number, north: number) => number;
}>();
const pose = defineModel<PanZoom>('pose', { default: () => FIT_TO_VIEW });
const emit = defineEmits<{
  hover: [point: SpacePoint | undefined, perMetre: number];
  pick: [point: SpacePoint, perMetre: number];
}>();

const paintUnder = (context: Context, ink: Ink) =>
  clipped(context, viewport.value.box, () => paint(context, viewport.value, ink));

function paintOver(context: Context, ink: Ink, shown: readonly Handle[] = []) {
  clipped(context, viewport.value.box, () => {
    decorate?.(context, viewport.value, ink);
    for (const { at } of shown) {
      dot(context, viewport.value.toScreen(at), 5.5, ink.strong);
      dot(context, viewport.value.toScreen(at), 4, ink.surface);
    }
  });
  const { box, toMap } = viewport.value;
  const [[west, north], [east, south]] = [
    toMap([box.left, box.top]),
    toMap([box.left + box.width, box.top + box.height]),
  ];
  paintMarks(context, ink, mapFrame(plotOf(box, [west, east], [south, north]), { hasTitles: false }));
}

const size = useCanvas(useTemplateRef('canvas'), paintUnder);
useCanvas(useTemplateRef('over'), (context, ink) => paintOver(context, ink, handles));
const viewport = computed((): Viewport =>
  viewportOf(
    { left: 24.5, top: 0.5, width: size.value.width - 33, height: size.value.height - 23 },
    bounds,
    pose.value,
  ),
);

function locate(pixel: Pixel): SpacePoint {
  const place = viewport.value.toMap(pixel);
  return [...place, heightAt(...place)];
}

const { listeners, outline, hint, pointerStyle } = usePointer({
  name: 'map',
  pose,
  scaling: () => ({ perMetre: [viewport.value.perMetre, viewport.value.perMetre], middle: viewport.value.middle }),
  locate,
  grab([x, y]) {
    const handle = handles.find(
      ({ at }) => Math.hypot(viewport.value.toScreen(at)[0] - x, viewport.value.toScreen(at)[1] - y) < 8,
    );
    return handle && { move: ([east, north]) => handle.move([east, north]), drop: handle.drop };
  },
  hover: (pixel) => emit('hover', pixel && locate(pixel), viewport.value.perMetre),
  pick: (pixel) => emit('pick', locate(pixel), viewport.value.perMetre),
});

defineExpose({ size, paint: (context: Context, ink: Ink) => (paintUnder(context, ink), paintOver(context, ink)) });
</script>

<template>
  <div class="fill">
    <canvas
      ref="canvas"
      class="fill flat-view"
      tabindex="0"
      role="img"
      :aria-label="label"
      :style="{ cursor: pointerStyle }"
      v-on="listeners"
    />
    <canvas ref="over" class="fill pointer-events-none" aria-hidden="true" />
    <CursorMarks :place="viewport.toScreen" :outline="outline" :hint="hint" />
  </div>
</template>
