<script setup lang="ts">
// The one cut-off and colour scale of all the views.
import { computed } from 'vue';
import { signName } from '#main/contract/cell-properties';
import { cssColour } from '#main/figures/colour-scale';
import { histogramOf } from '#main/figures/model-values';
import { numberText, roundTicks } from '#main/figures/number-text';
import { display } from '#window/state/display';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import { useLinkedViews } from '../data/linked-views';
import PropertyChooser from './PropertyChooser.vue';
import UnitSwitches from './UnitSwitches.vue';

const linked = useLinkedViews();
const BINS = 80;
const STRETCHES = {
  linear: 'Linear',
  logarithmic: 'Logarithmic',
  equalized: 'Equalized',
  units: 'Rock types',
} as const;

const stretches = computed(() =>
  Object.entries(STRETCHES).flatMap(([value, title]) =>
    value !== 'units' || linked.rockTypes ? [{ value: value as keyof typeof STRETCHES, title }] : [],
  ),
);
const valueAt = (share: number) => linked.span[0] + share * (linked.span[1] - linked.span[0]);
const percentOf = (value: number) => `${(100 * (value - linked.span[0])) / (linked.span[1] - linked.span[0])}%`;
const gradient = computed(
  () =>
    `linear-gradient(to right, ${Array.from({ length: 201 }, (_, i) => cssColour(linked.scale, valueAt(i / 200))).join()})`,
);
/** On a logarithmic axis, since most cells are near zero. */
const bars = computed(() => {
  const heights = histogramOf(linked.primary.sample, linked.span, BINS).map(Math.log1p);
  const tallest = Math.max(1, ...heights);
  return heights.map((height, bin) => `M${bin} 1v${-height / tallest}h.85V1z`).join('');
});
const cutText = computed(() => {
  const sizes = linked.signs.map((sign) => numberText(Math.abs(linked.cutOffFor(sign)), 3));
  const signed = linked.signs.map((sign, i) => `${sign < 0 ? '−' : ''}${sizes[i]}`);
  return `${sizes[0] === sizes[1] ? `±${sizes[0]}` : signed.join(', ')} ${linked.unit}`;
});

function setEnd(side: number, input: HTMLInputElement) {
  const [low, high] = linked.scale.range;
  const gap = (linked.span[1] - linked.span[0]) / 100;
  const value = valueAt(input.valueAsNumber / 200);
  display.colourRanges[linked.label] =
    side === 0 ? [Math.min(value, high - gap), high] : [low, Math.max(value, low + gap)];
}
</script>

<template>
  <section class="row strip small" :class="{ idle: !linked.isInUse }" aria-label="Colour scale">
    <UnitSwitches v-if="linked.geology.showsUnits" />
    <div v-else-if="!linked.geology.isInView" class="cut" :class="{ hidden: !linked.primary.model }">
      <div class="row">
        <span class="clip" :title="linked.primary.model && linked.cutOffText">Cut-off {{ cutText }}</span>
        <v-btn-toggle
          v-if="linked.hasBothSigns"
          :model-value="linked.signs"
          multiple
          class="signs"
          @update:model-value="display.signs = $event"
        >
          <v-btn
            v-for="sign in [-1, 1]"
            :key="sign"
            :value="sign"
            size="small"
            class="px-2"
            min-width="0"
            :aria-pressed="linked.signs.includes(sign)"
            >{{
              linked.primary.model?.name === 'density' ? signName('density', sign) : sign < 0 ? 'Low' : 'High'
            }}</v-btn
          >
        </v-btn-toggle>
      </div>
      <input
        :value="linked.cutShare"
        type="range"
        min="0.02"
        max="0.98"
        step="0.02"
        aria-label="Cut-off"
        :aria-valuetext="cutText"
        @input="linked.setCutShare(($event.target as HTMLInputElement).valueAsNumber)"
        @change="linked.bodies.store()"
      />
    </div>
    <div
      v-if="!linked.geology.showsUnits"
      class="scale"
      title="Drag the handles to set the colour range. Double-click to reset it."
      @dblclick="delete display.colourRanges[linked.label]"
    >
      <svg :viewBox="`0 0 ${BINS} 1`" preserveAspectRatio="none" role="img" aria-label="Histogram of the model">
        <path :d="bars" />
      </svg>
      <div class="ramp" :style="{ background: gradient }" />
      <span
        v-for="tick in roundTicks(...linked.span, 6)"
        :key="tick"
        class="muted"
        :style="{ left: percentOf(tick) }"
        >{{ numberText(tick) }}</span
      >
      <input
        v-for="(end, side) in linked.scale.range"
        :key="side"
        type="range"
        max="200"
        :value="2 * parseFloat(percentOf(end))"
        :aria-label="side === 0 ? 'Colour minimum' : 'Colour maximum'"
        :aria-valuetext="numberText(end, 3)"
        @input="setEnd(side, $event.target as HTMLInputElement)"
      />
    </div>
    <PropertyChooser />
    <ChoiceInput v-if="!linked.geology.isInView" v-model="display.stretch" label="Colour stretch" :items="stretches" />
  </section>
</template>

<style scoped>
.strip {
  gap: 14px;
  padding: 0 10px 0 12px;
}
.idle > *,
.hidden {
  visibility: hidden;
}
.cut {
  flex: 0 1 236px;
  min-width: 0;
}
.cut .row {
  justify-content: space-between;
  gap: 2px;
  height: 22px;
}
.signs {
  flex: none;
  height: 22px;
}
.cut input {
  width: 100%;
  margin: 0;
}
.scale {
  position: relative;
  flex: 1;
  height: 44px;
  margin: 0 4px 0 10px;
}
svg {
  display: block;
  width: 100%;
  height: 19px;
  fill: rgba(var(--v-theme-on-surface), 0.28);
}
.ramp {
  height: 10px;
}
.scale span {
  position: absolute;
  top: 33px;
  font-size: 11px;
  line-height: 11px;
  transform: translateX(-50%);
}
.scale input {
  position: absolute;
  top: 15px;
  left: -4px;
  width: calc(100% + 8px);
  height: 18px;
  margin: 0;
  background: none;
  appearance: none;
  pointer-events: none;
}
.scale input::-webkit-slider-thumb {
  width: 8px;
  height: 18px;
  border: 1.5px solid rgb(var(--v-theme-surface));
  border-radius: 3px;
  background: rgb(var(--v-theme-on-surface));
  appearance: none;
  cursor: ew-resize;
  pointer-events: auto;
}
.scale input::-moz-range-thumb {
  width: 6px;
  pointer-events: auto;
}
</style>
