<script setup lang="ts">
import { computed } from 'vue';
import type { Hold } from '#main/contract/holes';
import { PROPERTIES } from '#main/contract/quantities';
import NumberField from '#window/ui/NumberField.vue';
import { nextProperties } from '../properties';
import { HOLD_TITLES } from './hole-text';

const { hold, inherits } = defineProps<{
  label: string;
  hold?: Hold;
  /** For a single hole, which by default is constrained as its set is. */
  inherits?: boolean;
  save: (hold?: Hold) => unknown;
}>();

const STARTS: Readonly<Record<string, Hold>> = {
  firm: { mode: 'firm' },
  tolerance: { mode: 'tolerance', tolerance: 0.05, susceptibilityTolerance: 0.005 },
  fade: { mode: 'fade', distance: 100 },
};
const TOLERANCES = { density: 'tolerance', susceptibility: 'susceptibilityTolerance' } as const;
const items = computed(() => [...(inherits ? [{ value: '', title: 'Same as the others' }] : []), ...HOLD_TITLES]);
</script>

<template>
  <v-select
    :label="label"
    :items="items"
    :model-value="hold?.mode ?? (inherits ? '' : 'firm')"
    @update:model-value="save(STARTS[$event])"
  />
  <template v-if="hold?.mode === 'tolerance'">
    <NumberField
      v-for="property in nextProperties"
      :key="property"
      :label="property === 'density' ? 'Density tolerance, ±' : 'Susceptibility tolerance, ±'"
      :unit="PROPERTIES[property].unit"
      :value="hold[TOLERANCES[property]]"
      :save="(tolerance) => save({ ...hold!, [TOLERANCES[property]]: tolerance })"
    />
  </template>
  <NumberField
    v-if="hold?.mode === 'fade'"
    label="Radius of influence"
    unit="m"
    :value="hold.distance"
    :save="(distance) => save({ mode: 'fade', distance })"
  />
</template>
