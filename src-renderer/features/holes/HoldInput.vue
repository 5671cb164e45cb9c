<script setup lang="ts">
import { computed } from 'vue';
import type { Hold } from '../../../src-main/api/holes';
import NumberField from '../constraints/NumberField.vue';
import { HOLD_TITLES } from './hole-text';

const { hold, inherits } = defineProps<{
  label: string;
  hold?: Hold;
  /** With no hold of its own, it is held like the others. */
  inherits?: boolean;
  save: (hold?: Hold) => unknown;
}>();

const STARTS: Readonly<Record<string, Hold>> = {
  firm: { mode: 'firm' },
  tolerance: { mode: 'tolerance', tolerance: 0.05 },
  fade: { mode: 'fade', distance: 100 },
};
const items = computed(() => [...(inherits ? [{ value: '', title: 'Like the others' }] : []), ...HOLD_TITLES]);
</script>

<template>
  <v-select
    :label="label"
    :items="items"
    :model-value="hold?.mode ?? (inherits ? '' : 'firm')"
    @update:model-value="save(STARTS[$event])"
  />
  <NumberField
    v-if="hold?.mode === 'tolerance'"
    label="Tolerance, either way"
    unit="g/cm³"
    :value="hold.tolerance"
    :save="(tolerance) => save({ mode: 'tolerance', tolerance })"
  />
  <NumberField
    v-if="hold?.mode === 'fade'"
    label="No influence beyond"
    unit="m"
    :value="hold.distance"
    :save="(distance) => save({ mode: 'fade', distance })"
  />
</template>
