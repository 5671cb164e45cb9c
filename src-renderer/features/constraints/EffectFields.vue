<script setup lang="ts">
import { computed } from 'vue';
import { PROPERTIES, type PropertyName } from '#main/contract/quantities';
import type { Effect } from '#main/contract/regions';
import NumberField from '#window/ui/NumberField.vue';

const { property, effect, save } = defineProps<{
  property: PropertyName;
  effect: Effect;
  save: (changes: Effect) => unknown;
}>();

const unit = computed(() => PROPERTIES[property].unit);
const isFixed = computed(() => effect.firm && typeof effect.value === 'number');
const field = (key: 'value' | 'lower' | 'upper' | 'weight') => ({
  value: effect[key],
  save: (number: number) => save({ [key]: number }),
});
</script>

<template>
  <div class="field-pair" role="group" :aria-label="`Effect on ${property}`">
    <NumberField
      :label="property === 'density' ? 'Contrast' : 'Susceptibility'"
      :unit="unit"
      optional="Not set"
      v-bind="field('value')"
    />
    <v-checkbox
      label="Fixed"
      :model-value="Boolean(effect.firm)"
      @update:model-value="save({ firm: Boolean($event) })"
    />
    <template v-if="!isFixed">
      <NumberField label="Lower bound" :unit="unit" optional="No limit" v-bind="field('lower')" />
      <NumberField label="Upper bound" :unit="unit" optional="No limit" v-bind="field('upper')" />
      <NumberField label="Weight" optional="1" v-bind="field('weight')" />
      <p class="small muted">1 is the default. 100 nearly fixes the value.</p>
    </template>
  </div>
</template>
