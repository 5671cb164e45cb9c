<script setup lang="ts">
import { computed, onMounted, onUnmounted, shallowRef, useTemplateRef, watchEffect } from 'vue';
import type { Points } from '../../native-workers/geometry/points';
import type { Surface } from '../../native-workers/geometry/surface';
import type { Faces } from '../../src-main/figures/cell-faces';
import { groundSheet } from '../../src-main/figures/ground-sheet';
import type { Extent } from '../../src-main/figures/mesh-window';
import { ink, isDark } from '../app/theme';
import { useSize } from '../app/use-size';
import { axisLabels } from './axis-labels';
import { lensFor } from './camera';
import { boxEdges, dots, type Shape } from './shapes';
import { createStage, hasWebGl } from './stage';
import { usePose } from './use-pose';
import { originOf } from './viewpoints';

const { extent, faces, stations, ground, framed } = defineProps<{
  extent: Extent;
  faces?: Faces;
  stations?: Points;
  ground?: Surface;
  framed: boolean;
}>();

const canDraw = hasWebGl();
const container = useTemplateRef('container');
const size = useSize(container);
const stage = shallowRef<ReturnType<typeof createStage>>();
const { pose, look, listeners } = usePose();
const lens = computed(() => lensFor(pose.value, extent, size.value.width, size.value.height));

const body = computed<Shape | undefined>(() => faces && { points: faces.corners, colours: faces.colours, perCell: 4 });
const frame = computed(() => (framed ? boxEdges(extent.map(([low, high]) => (high - low) / 2)) : undefined));
const marks = computed(() => stations && dots(stations, originOf(extent)));
const sheet = computed<Shape | undefined>(() => {
  const made = ground && groundSheet(ground, extent, originOf(extent));
  return made && { points: made.nodes, normals: made.normals, indices: made.triangles, perCell: 3 };
});

const render = () => stage.value?.render(lens.value, size.value.width, size.value.height, ink.value.surface);

onMounted(() => container.value && (stage.value = createStage(container.value)));
onUnmounted(() => stage.value?.dispose());

watchEffect(() => {
  if (!stage.value || size.value.width === 0 || size.value.height === 0) return;
  stage.value.show('body', body.value);
  stage.value.show('frame', frame.value, { colour: isDark.value ? '#56636c' : '#aab4ba' });
  stage.value.show('stations', marks.value, {
    colour: isDark.value ? '#9aa7b0' : '#5d6a72',
    pointSize: (stations?.x.length ?? 0) > 800 ? 1.5 : 3,
  });
  stage.value.show('ground', sheet.value, { colour: '#a9b592', opacity: 0.28 });
  render();
});

/** A small JPEG of the view, as a data: address. */
function thumbnail(): string | undefined {
  if (!stage.value) return undefined;
  render();
  const { canvas } = stage.value;
  const small = Object.assign(document.createElement('canvas'), {
    width: 380,
    height: Math.round((380 * canvas.height) / canvas.width),
  });
  small.getContext('2d')!.drawImage(canvas, 0, 0, small.width, small.height);
  return small.toDataURL('image/jpeg', 0.8);
}

defineExpose({ look, thumbnail });
</script>

<template>
  <p v-if="!canDraw" class="fill small muted pa-8">
    The 3-D view needs WebGL 2, which this browser or graphics driver does not give. Inversion, the map and export still
    work.
  </p>
  <template v-else>
    <div
      ref="container"
      class="fill scene"
      tabindex="0"
      role="application"
      aria-label="3-D view. Arrow keys turn it, with Shift they slide it, and plus and minus zoom."
      v-on="listeners"
    />
    <svg v-if="size.width > 0" class="fill labels" aria-hidden="true">
      <text
        v-for="(label, i) in axisLabels(lens, extent)"
        :key="i"
        :transform="`translate(${label.x} ${label.y}) rotate(${label.angle})`"
        :font-weight="label.isTitle ? 600 : 400"
      >
        {{ label.text }}
      </text>
    </svg>
  </template>
</template>

<style scoped>
.scene {
  cursor: grab;
  outline-offset: -2px;
  touch-action: none;
}
.labels {
  fill: var(--muted);
  font-size: 10.5px;
  text-anchor: middle;
  pointer-events: none;
}
text {
  dominant-baseline: central;
}
</style>
