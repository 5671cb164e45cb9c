<script setup lang="ts">
import { computed } from 'vue';
import { PROPERTIES, type PropertyName } from '#main/contract/quantities';
import type { Effect } from '#main/contract/regions';
import NumberField from '#window/ui/NumberField.vue';

const { property, effect } = defineProps<{
  property: PropertyName;
  effect: Effect;
  save: (changes: Effect) => unknown;
}>();

const unit = computed(() => PROPERTIES[property].unit);
const isFixed = computed(() => effect.firm && typeof effect.value === 'number');
</script>

<template>
  <div class="field-pair" role="group" :aria-label="`Effect on ${property}`">
    <NumberField
      :label="property === 'density' ? 'Contrast' : 'Susceptibility'"
      :unit="unit"
      optional="Not set"
      :value="effect.value"
      :save="(value) => save({ value })"
    />
    <v-checkbox
      label="Fixed"
      :model-value="Boolean(effect.firm)"
      @update:model-value="save({ firm: Boolean($event) })"
    />
    <template v-if="!isFixed">
      <NumberField
        label="Lower bound"
        :unit="unit"
        optional="No limit"
        :value="effect.lower"
        :save="(lower) => save({ lower })"
      />
      <NumberField
        label="Upper bound"
        :unit="unit"
        optional="No limit"
        :value="effect.upper"
        :save="(upper) => save({ upper })"
      />
      <NumberField label="Weight" optional="1" :value="effect.weight" :save="(weight) => save({ weight })" />
      <p class="small muted">1 is the default. 100 nearly fixes the value.</p>
    </template>
  </div>
</template>
