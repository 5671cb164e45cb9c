<script setup lang="ts">
import { computed, onMounted, onUnmounted, shallowRef, useTemplateRef, watchPostEffect } from 'vue';
import { spacedArrows, type PageVector } from '#main/figures/arrows';
import type { Extent } from '#main/figures/mesh-window';
import { cursor, display } from '#window/state/display';
import { pickedPoint, type SpacePoint } from '#window/state/overlays';
import { ink, type Ink } from '#window/state/theme';
import { originOf } from '#window/state/viewpoints';
import { dot, stroke, useCanvas, write, type Context } from '../canvas';
import { paintArrows } from '../paint-cut';
import { paintPaths } from '../paint-paths';
import { axisLabels } from '../scene/axis-labels';
import { lensFor, type Lens } from '../scene/camera';
import { poseListeners } from '../scene/pose-listeners';
import { createStage } from '../scene/stage';
import { useLook } from '../use-look';
import type { Subject } from '../use-subject';
import ViewMarks from '../ViewMarks.vue';
import { useModelLayers } from './model-layers';
import { useSurroundings } from './surroundings';

const { subject, extent } = defineProps<{ subject: Subject; extent: Extent }>();

const look = useLook();
const container = useTemplateRef('container');
const stage = shallowRef<ReturnType<typeof createStage>>();
const origin = computed(() => originOf(extent));
const model = useModelLayers(
  () => subject,
  () => extent,
  origin,
);
const surroundings = useSurroundings(
  () => subject,
  () => extent,
  origin,
);
const place = (point: SpacePoint) => lens.value.toScreen(point.map((metres, axis) => metres - origin.value[axis]));

const ARROW_PIXELS = 22;

/** At its true angle, whatever the exaggeration. */
function onPage([east, north, down]: readonly number[]): PageVector {
  const along = ([x, y, z]: readonly number[]) => east * x + north * y - down * z;
  const { right, up, toward } = lens.value;
  return [along(right), -along(up), -along(toward)];
}

function paintLabels(context: Context, ink: Ink) {
  // Over the rock, since inside it they could not be seen.
  const arrows = model.arrows.value.map((one) => ({ at: place(one.place), vector: onPage(one.vector) }));
  paintArrows(context, ink, spacedArrows(arrows, ARROW_PIXELS));
  for (const { x, y, z } of display.scene.stations ? subject.boreholes : []) {
    const pixels = Array.from(x, (east, i) => place([east, y[i], z[i]]));
    stroke(context, [pixels], `${ink.strong}66`);
    for (const pixel of pixels) dot(context, pixel, 1.8, ink.strong, ink.surface);
  }
  for (const { text, x, y, angle, isTitle } of axisLabels(lens.value, extent))
    write(context, ink, text, [x, y], { angle, isBold: isTitle });
  paintPaths(context, ink, look.paths, place);
  if (display.exaggeration !== 1)
    write(context, ink, `Vertical × ${display.exaggeration}`, [size.value.width - 10, size.value.height - 10], {
      align: 'right',
    });
}

const size = useCanvas(useTemplateRef('labels'), paintLabels);
const lens = computed((): Lens => lensFor(display.scene.pose, extent, display.exaggeration, size.value));

function render(density = devicePixelRatio, colours = ink.value) {
  if (size.value.width === 0 || size.value.height === 0) return;
  stage.value?.render(
    { layers: { ...model.layers(), ...surroundings(colours) }, volume: model.volume.value },
    lens.value,
    density,
    colours.surface,
  );
}

onMounted(() => (stage.value = createStage(container.value!)));
onUnmounted(() => stage.value?.dispose());
watchPostEffect(() => render());

const seenAt = (pixel: [number, number]) => model.firstSeen(lens.value.rayAt(...pixel), lens.value.radius);
const listeners = poseListeners(
  computed({ get: () => display.scene.pose, set: (pose) => (display.scene.pose = pose) }),
  {
    hover(pixel) {
      const point = pixel && seenAt(pixel);
      cursor.value = point && { point, value: subject.probe?.valueAt(...point) };
    },
    pick: (pixel) => (pickedPoint.value = seenAt(pixel) ?? pickedPoint.value),
  },
);

/** Paints the view into another canvas, at that canvas's resolution. */
function paint(context: Context, colours: Ink, withLabels = true) {
  render(Math.max(1, context.getTransform().a), colours);
  context.drawImage(stage.value!.canvas, 0, 0, size.value.width, size.value.height);
  if (withLabels) paintLabels(context, colours);
  render();
}

defineExpose({ size, paint, isEmpty: model.isEmpty });
</script>

<template>
  <div
    ref="container"
    class="fill scene"
    tabindex="0"
    role="application"
    aria-label="3-D view. Arrow keys turn it, with Shift they slide it, and plus and minus zoom."
    v-on="listeners"
  />
  <canvas ref="labels" class="fill labels" aria-hidden="true" />
  <ViewMarks :place="place" />
</template>

<style scoped>
.scene {
  outline-offset: -2px;
  touch-action: none;
}
.labels {
  pointer-events: none;
}
</style>
