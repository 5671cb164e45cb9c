<script setup lang="ts">
import type { Extent } from '#main/figures/mesh-window';
import { numberText } from '#main/figures/number-text';
import { display } from '#window/state/display';
import CheckInput from '#window/ui/CheckInput.vue';
import RangeInput from '#window/ui/RangeInput.vue';
import ExaggerationInput from '../controls/ExaggerationInput.vue';
import { useLinkedViews } from '../data/linked-views';
import { terrainOpacityOf } from './context-layers';
import { sceneStyleOf } from './model-layers';
import OpacityCurve from './OpacityCurve.vue';

const { extent } = defineProps<{ extent: Extent }>();

const linked = useLinkedViews();
const SLICES = {
  east: 'At an easting',
  north: 'At a northing',
  level: 'At an elevation',
  dipping: 'Dipping plane',
  section: 'Along the section',
};
const AXES = ['Easting', 'Northing', 'Elevation'];

const metres = (value: number) => `${numberText(Math.round(value))} m`;
const isMoved = (axis: number) =>
  display.scene.slices.some((name) => name === 'dipping' || name === Object.keys(SLICES)[axis]);

function setClip(axis: number, side: number, share: number) {
  const ends = display.scene.clip[axis];
  ends[side] = side === 0 ? Math.min(share, ends[1] - 0.02) : Math.max(share, ends[0] + 0.02);
}
</script>

<template>
  <OpacityCurve v-if="sceneStyleOf(linked) === 'volume'" v-model="display.scene.opacity" />
  <template v-else-if="display.scene.style !== 'none' && !linked.geology.isInView">
    <RangeInput
      v-if="display.scene.style === 'shells'"
      v-model="display.scene.shellCount"
      label="Surfaces"
      :min="1"
      :max="5"
      :step="1"
      :text="String(display.scene.shellCount)"
    />
    <RangeInput
      :model-value="linked.cutShare"
      label="Minimum"
      :min="0.02"
      :max="0.98"
      :step="0.02"
      :text="numberText(linked.cutShare * linked.peak, 3)"
      @update:model-value="linked.setCutShare"
      @change="linked.bodies.store()"
    />
    <RangeInput
      v-model="display.topShare"
      label="Maximum"
      :min="0.04"
      :max="1"
      :step="0.02"
      :text="numberText(display.topShare * linked.peak, 2)"
    />
  </template>
  <ExaggerationInput />
  <RangeInput
    label="Terrain"
    :model-value="terrainOpacityOf(linked.primary)"
    :max="1"
    :step="0.02"
    :text="`${Math.round(100 * terrainOpacityOf(linked.primary))}%`"
    @update:model-value="display.scene.terrainOpacity = $event"
  />
  <div class="pairs">
    <CheckInput v-model="display.scene.drapesData" label="Drape the data" />
    <CheckInput v-model="display.scene.stations" label="Stations" />
    <CheckInput v-model="display.withPadding" label="Padding cells" />
  </div>
  <h3 class="heading mt-1">Slices</h3>
  <div class="pairs">
    <CheckInput
      v-for="(label, name) in SLICES"
      :key="name"
      v-model="display.scene.slices"
      :value="name"
      :label="label"
    />
  </div>
  <template v-for="(name, axis) in AXES" :key="name">
    <RangeInput
      v-if="isMoved(axis) && linked.focus"
      :label="name"
      :model-value="linked.focus[axis]"
      :min="extent[axis][0]"
      :max="extent[axis][1]"
      :text="metres(linked.focus[axis])"
      @update:model-value="linked.moveFocus(axis, $event)"
    />
  </template>
  <template v-if="display.scene.slices.includes('dipping')">
    <RangeInput v-model="display.scene.strike" label="Strike" :max="360" :step="1" :text="`${display.scene.strike}°`" />
    <RangeInput
      v-model="display.scene.dip"
      label="Dip (RHR)"
      title="Right-hand rule: the plane dips to the right of its strike"
      :max="90"
      :step="1"
      :text="`${display.scene.dip}°`"
    />
  </template>
  <details>
    <summary class="heading mt-1 cursor-pointer">Clipping box</summary>
    <template
      v-for="(sides, axis) in [
        ['West', 'East'],
        ['South', 'North'],
        ['Bottom', 'Top'],
      ]"
      :key="axis"
    >
      <RangeInput
        v-for="(name, side) in sides"
        :key="name"
        class="mt-1"
        :label="`${name} side`"
        :model-value="display.scene.clip[axis][side]"
        :max="1"
        :step="0.01"
        :text="metres(extent[axis][0] + display.scene.clip[axis][side] * (extent[axis][1] - extent[axis][0]))"
        @update:model-value="setClip(axis, side, $event)"
      />
    </template>
  </details>
</template>

<style scoped>
.pairs {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 4px;
}
</style>
