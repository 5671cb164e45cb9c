<script setup lang="ts">
// The cursor, the picked point and the line being drawn. They lie over a view, which then need not be repainted.
import { computed } from 'vue';
import type { Pixel } from '#main/figures/display-list';
import { cursor } from '#window/state/display';
import { pickedPoint, type SpacePoint } from '#window/state/overlays';

const {
  place,
  isOff,
  outline = [],
} = defineProps<{
  place: (point: SpacePoint) => Pixel;
  /** Whether a point lies away from what the view shows, so that its mark is only a projection. */
  isOff?: (point: SpacePoint) => boolean;
  outline?: readonly SpacePoint[];
  hint?: string;
}>();

function shiftTo(point?: SpacePoint) {
  const pixel = point && place(point);
  return pixel?.every(Number.isFinite) ? `translate(${pixel.join(' ')})` : undefined;
}

const dimmed = (point?: SpacePoint) => ({ off: point && isOff?.(point) });

const marks = computed(() => [
  {
    name: ['picked', dimmed(pickedPoint.value)],
    at: shiftTo(pickedPoint.value),
    shape: 'M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0',
  },
  {
    name: ['cursor', dimmed(cursor.value?.point)],
    at: shiftTo(cursor.value?.point),
    shape: 'M-9 0h6M3 0h6M0-9v6M0 3v6',
  },
]);
</script>

<template>
  <svg class="fill marks" aria-hidden="true">
    <g v-for="layer in ['halo', 'line']" :key="layer" :class="layer">
      <path
        v-for="{ name, at, shape } in marks.filter((mark) => mark.at)"
        :key="shape"
        :class="name"
        :transform="at"
        :d="shape"
      />
      <polyline :points="outline.map((point) => place(point)).join(' ')" />
    </g>
  </svg>
  <p v-if="hint" class="hint small">{{ hint }}</p>
</template>

<style scoped>
.marks {
  fill: none;
  stroke-linejoin: round;
  pointer-events: none;
}
.off {
  opacity: 0.3;
}
.halo {
  stroke: #fff;
  stroke-width: 3.5;
}
.line {
  stroke: #111;
  stroke-width: 1.5;
}
.hint {
  position: absolute;
  top: 8px;
  left: 50%;
  width: max-content;
  max-width: 88%;
  padding: 3px 10px;
  border-radius: 6px;
  background: rgb(var(--v-theme-primary));
  color: rgb(var(--v-theme-on-primary));
  transform: translateX(-50%);
  pointer-events: none;
}
</style>
