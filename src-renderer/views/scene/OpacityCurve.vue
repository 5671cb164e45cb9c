<script setup lang="ts">
import { computed, ref } from 'vue';
import { cssColour } from '#main/figures/colour-scale';
import { numberText } from '#main/figures/number-text';
import { useLinkedViews } from '../data/linked-views';

const curve = defineModel<number[]>({ required: true });
const linked = useLinkedViews();
const [WIDTH, HEIGHT, EDGE] = [262, 70, 6];
const held = ref<number>();

const knots = computed(() =>
  curve.value.map((opacity, i) => {
    const share = i / (curve.value.length - 1);
    return {
      x: EDGE + share * (WIDTH - 2 * EDGE),
      y: EDGE + (1 - opacity) * (HEIGHT - 2 * EDGE),
      value: linked.signs.at(-1)! * share * linked.peak,
      opacity,
    };
  }),
);

const set = (knot: number, opacity: number) =>
  (curve.value = curve.value.with(knot, Math.min(1, Math.max(0, opacity))));

/** The pointer draws the curve, taking each knot that it passes. */
function draw(event: PointerEvent) {
  const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
  if (event.type === 'pointerdown') (event.currentTarget as Element).setPointerCapture(event.pointerId);
  else if (held.value === undefined) return;
  held.value = Math.round(
    Math.min(1, Math.max(0, (event.clientX - left - EDGE) / (WIDTH - 2 * EDGE))) * (curve.value.length - 1),
  );
  set(held.value, 1 - (event.clientY - top - EDGE) / (HEIGHT - 2 * EDGE));
}
</script>

<template>
  <svg
    :width="WIDTH"
    :height="HEIGHT"
    role="group"
    aria-label="Opacity curve"
    @pointerdown="draw"
    @pointermove="draw"
    @pointerup="held = undefined"
  >
    <polyline :points="knots.map(({ x, y }) => [x, y]).join(' ')" />
    <circle
      v-for="({ x, y, value, opacity }, i) in knots"
      :key="i"
      :cx="x"
      :cy="y"
      r="4.5"
      :fill="cssColour(linked.scale, value)"
      tabindex="0"
      role="slider"
      :aria-label="`Opacity at ${numberText(value, 2)}`"
      :aria-valuenow="Math.round(100 * opacity)"
      @keydown.up.prevent.stop="set(i, opacity + 0.05)"
      @keydown.down.prevent.stop="set(i, opacity - 0.05)"
    />
  </svg>
  <div class="row muted justify-space-between mt-n1">
    <span>0</span><span>Draw the opacity</span><span>{{ numberText(knots.at(-1)!.value, 2) }}</span>
  </div>
</template>

<style scoped>
svg {
  border-radius: 4px;
  background: rgba(var(--v-theme-on-surface), 0.06);
  stroke: var(--muted);
  cursor: ns-resize;
  touch-action: none;
}
polyline {
  fill: none;
}
</style>
