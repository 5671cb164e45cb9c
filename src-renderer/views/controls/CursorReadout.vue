<script setup lang="ts">
import { computed } from 'vue';
import { directionOf } from '#main/contract/cell-properties';
import { directionText } from '#main/figures/body-text';
import { numberText } from '#main/figures/number-text';
import { cursor } from '#window/state/display';
import { pickedPoint } from '#window/state/overlays';
import { useLinkedViews } from '../data/linked-views';

const linked = useLinkedViews();

/** A value under 10⁻⁴ of the peak reads as zero. */
const valueText = (value: number, peak: number, unit: string) =>
  Number.isFinite(value) && `${numberText(Math.abs(value) < 1e-4 * peak ? 0 : value, 3)} ${unit}`.trim();

const parts = computed(() => {
  const at: typeof cursor.value = cursor.value ?? (pickedPoint.value && linked.primary.cursorAt(pickedPoint.value));
  if (!at) return [];
  const { point, datum, rock, value = NaN } = at;
  const [east, north, up] = point;
  const depth = (linked.primary.ground?.(east, north) ?? NaN) - up;
  const { probe, second, secondRange, magnetization } = linked.primary;
  const cell = probe?.cellAt(...point) ?? -1;
  const vector = magnetization?.map((part) => part[cell]);
  const metres = (length: number) => numberText(Math.round(length));
  return [
    `E ${metres(east)}`,
    `N ${metres(north)}`,
    !Number.isNaN(up) && `elevation ${metres(up)} m`,
    depth >= 0.5 && `depth ${metres(depth)} m`,
    rock,
    datum ?? (!linked.geology.isInView && valueText(value, linked.peak, linked.unit)),
    datum === undefined &&
      !linked.geology.isInView &&
      second &&
      valueText(second.values[cell], secondRange[1] - secondRange[0], second.legend.unit),
    datum === undefined &&
      vector &&
      Math.hypot(...vector) > 0 &&
      `I/D ${directionText(directionOf([vector[0], vector[1], vector[2]]))}`,
  ].filter(Boolean);
});
</script>

<template>
  <output v-if="parts.length > 0" aria-label="Cursor" aria-live="off">{{ parts.join('   ') }}</output>
  <slot v-else />
</template>

<style scoped>
output {
  white-space: pre;
  font-variant-numeric: tabular-nums;
}
</style>
