<script setup lang="ts">
import { computed, ref, useTemplateRef, watchEffect } from 'vue';
import type { ColourScale } from '../../../src-main/figures/colour-scale';
import { numberText } from '../../../src-main/figures/number-text';
import { useSize } from '../../app/use-size';
import { drawMap, fitMap, type MapPoints } from './draw-map';

const { points, scale, unit } = defineProps<{ points: MapPoints; scale: ColourScale; unit: string }>();

const canvas = useTemplateRef('canvas');
const size = useSize(canvas);
const fit = computed(() => fitMap(points, size.value.width, size.value.height));
const readout = ref('');

watchEffect(() => {
  if (!canvas.value || size.value.width < 80 || size.value.height < 100) return;
  Object.assign(canvas.value, {
    width: size.value.width * devicePixelRatio,
    height: size.value.height * devicePixelRatio,
  });
  const context = canvas.value.getContext('2d')!;
  context.scale(devicePixelRatio, devicePixelRatio);
  drawMap(context, fit.value, points, scale);
});

function point({ offsetX, offsetY }: MouseEvent) {
  const { across, down } = fit.value;
  let [nearest, least] = [-1, 12 ** 2];
  for (let i = 0; i < points.x.length; i++) {
    const distance = (across(points.x[i]) - offsetX) ** 2 + (down(points.y[i]) - offsetY) ** 2;
    if (distance < least) [nearest, least] = [i, distance];
  }
  readout.value =
    nearest < 0
      ? ''
      : `E ${numberText(points.x[nearest])}  N ${numberText(points.y[nearest])}:  ${numberText(points.values[nearest])} ${unit}`;
}
</script>

<template>
  <canvas
    ref="canvas"
    class="fill"
    role="img"
    :aria-label="`Map of ${points.x.length} points`"
    @mousemove="point"
    @mouseleave="readout = ''"
  />
  <span v-if="readout" class="readout">{{ readout }}</span>
</template>

<style scoped>
.readout {
  position: absolute;
  top: 8px;
  left: 34px;
  padding: 1px 4px;
  background: rgb(var(--v-theme-surface));
  font-size: 11px;
  white-space: pre;
  pointer-events: none;
}
</style>
