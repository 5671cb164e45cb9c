<script setup lang="ts">
import { computed, onMounted, onUnmounted, shallowRef, useTemplateRef, watchPostEffect } from 'vue';
import { spacedArrows, type PageVector } from '#main/figures/arrows';
import type { Extent } from '#main/figures/mesh-window';
import { originOf } from '#window/state/camera-pose';
import { cursor, display } from '#window/state/display';
import { pickedPoint, type SpacePoint } from '#window/state/overlays';
import { ink, type Ink } from '#window/state/theme';
import { dot, stroke, useCanvas, write, type Context } from '../canvas/canvas';
import CursorMarks from '../canvas/CursorMarks.vue';
import { paintPaths } from '../canvas/paint-paths';
import { paintArrows } from '../canvas/paint-slice';
import type { Drawable } from '../data/drawable';
import { useLinkedViews } from '../data/linked-views';
import { axisLabels } from './axis-labels';
import { useBasementLayers } from './basement-layers';
import { cameraFor, poseListeners, type Camera } from './camera';
import { useContextLayers } from './context-layers';
import { useModelLayers } from './model-layers';
import { createRenderer } from './vtk/renderer';

const { drawable, extent } = defineProps<{ drawable: Drawable; extent: Extent }>();

const linked = useLinkedViews();
const container = useTemplateRef('container');
const renderer = shallowRef<ReturnType<typeof createRenderer>>();
const origin = computed(() => originOf(extent));
const model = useModelLayers(
  () => drawable,
  () => extent,
  origin,
);
const contextLayers = useContextLayers(
  () => drawable,
  () => extent,
  origin,
);
const basementLayers = useBasementLayers(() => drawable, origin);
const place = (point: SpacePoint) => camera.value.toScreen(point.map((metres, axis) => metres - origin.value[axis]));

const ARROW_PIXELS = 22;

/** A direction on the screen, at its true angle whatever the vertical exaggeration. */
function onPage([east, north, down]: readonly number[]): PageVector {
  const along = ([x, y, z]: readonly number[]) => east * x + north * y - down * z;
  const { right, up, toward } = camera.value;
  return [along(right), -along(up), -along(toward)];
}

function paintLabels(context: Context, ink: Ink) {
  // The arrows are drawn over the cells, which would hide them.
  const arrows = model.arrows.value.map((one) => ({ at: place(one.place), vector: onPage(one.vector) }));
  paintArrows(context, ink, spacedArrows(arrows, ARROW_PIXELS));
  for (const { x, y, z } of display.scene.stations ? drawable.boreholes : []) {
    const pixels = Array.from(x, (east, i) => place([east, y[i], z[i]]));
    stroke(context, [pixels], `${ink.strong}66`);
    for (const pixel of pixels) dot(context, pixel, 1.8, ink.strong, ink.surface);
  }
  for (const { text, x, y, angle, isTitle } of axisLabels(camera.value, extent))
    write(context, ink, text, [x, y], { angle, isBold: isTitle });
  paintPaths(context, ink, linked.paths, place);
  if (linked.exaggeration !== 1)
    write(context, ink, `Vertical × ${linked.exaggeration}`, [size.value.width - 10, size.value.height - 10], {
      align: 'right',
    });
}

const size = useCanvas(useTemplateRef('labels'), paintLabels);
const camera = computed((): Camera => cameraFor(display.scene.pose, extent, linked.exaggeration, size.value));

function render(density = devicePixelRatio, colours = ink.value) {
  if (size.value.width === 0 || size.value.height === 0) return;
  renderer.value?.render(
    {
      layers: { ...model.layers(), ...contextLayers(colours), ...basementLayers(colours) },
      volume: model.volume.value,
    },
    camera.value,
    density,
    colours.surface,
  );
}

onMounted(() => (renderer.value = createRenderer(container.value!)));
onUnmounted(() => renderer.value?.dispose());
watchPostEffect(() => render());

const seenAt = (pixel: [number, number]) => model.firstSeen(camera.value.rayAt(...pixel), camera.value.radius);
const listeners = poseListeners(
  computed({ get: () => display.scene.pose, set: (pose) => (display.scene.pose = pose) }),
  {
    hover(pixel) {
      const point = pixel && seenAt(pixel);
      cursor.value = point && drawable.cursorAt(point);
    },
    pick: (pixel) => (pickedPoint.value = seenAt(pixel) ?? pickedPoint.value),
  },
);

/** Paints the view into another canvas, at that canvas's resolution. */
function paint(context: Context, colours: Ink, withLabels = true) {
  render(Math.max(1, context.getTransform().a), colours);
  context.drawImage(renderer.value!.canvas, 0, 0, size.value.width, size.value.height);
  if (withLabels) paintLabels(context, colours);
  render();
}

defineExpose({ size, paint, isEmpty: model.isEmpty });
</script>

<template>
  <div
    ref="container"
    class="fill flat-view"
    tabindex="0"
    role="application"
    aria-label="3-D view. Arrow keys rotate it, with Shift they pan it, and plus and minus zoom."
    v-on="listeners"
  />
  <canvas ref="labels" class="fill pointer-events-none" aria-hidden="true" />
  <CursorMarks :place="place" />
</template>
