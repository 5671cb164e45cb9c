<script setup lang="ts">
import { computed } from 'vue';
import { numberText } from '../../../src-main/figures/number-text';
import { pickedPoint } from '../../app/overlays';
import { cursor } from './display';
import { useLook } from './use-look';

const look = useLook();

const parts = computed(() => {
  const { point = pickedPoint.value, datum, ...own } = cursor.value ?? {};
  if (!point) return [];
  const [east, north, up] = point;
  const depth = (look.lead.ground?.(east, north) ?? NaN) - up;
  const value = ('value' in own ? own.value : look.lead.probe?.valueAt(...point)) ?? NaN;
  const metres = (length: number) => numberText(Math.round(length));
  return [
    `E ${metres(east)}`,
    `N ${metres(north)}`,
    !Number.isNaN(up) && `elevation ${metres(up)} m`,
    depth >= 0.5 && `depth ${metres(depth)} m`,
    datum ?? (!Number.isNaN(value) && `${numberText(Number(value.toFixed(4)), 3)} ${look.unit}`),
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
