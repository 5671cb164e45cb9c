<script setup lang="ts">
import { computed } from 'vue';
import { cssColour, type ColourScale } from '#main/figures/colour-scale';
import { numberText, roundTicks } from '#main/figures/number-text';

const { scale } = defineProps<{ scale: ColourScale; label: string }>();

const span = computed(() => scale.range[1] - scale.range[0]);
const gradient = computed(
  () =>
    `linear-gradient(to right, ${Array.from({ length: 17 }, (_, i) => cssColour(scale, scale.range[0] + (span.value * i) / 16)).join()})`,
);
</script>

<template>
  <div
    class="legend"
    role="img"
    :aria-label="`Colour scale from ${numberText(scale.range[0], 2)} to ${numberText(scale.range[1], 2)} ${label}`"
  >
    <div class="ramp" :style="{ background: gradient }">
      <span
        v-for="tick in roundTicks(...scale.range, 4)"
        :key="tick"
        :style="{ left: `${(100 * (tick - scale.range[0])) / span}%` }"
        >{{ numberText(tick) }}</span
      >
    </div>
    <span>{{ label }}</span>
  </div>
</template>

<style scoped>
.legend {
  display: flex;
  gap: 10px;
  height: 28px;
  padding-left: 8px;
  color: var(--muted);
  font-size: 11px;
  line-height: 10px;
}
.ramp {
  position: relative;
  flex: 1;
  height: 10px;
  border-radius: 2px;
}
.ramp span {
  position: absolute;
  top: 15px;
  transform: translateX(-50%);
}
</style>
