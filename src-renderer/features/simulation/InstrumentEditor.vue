<script setup lang="ts">
import { computed } from 'vue';
import { COMPONENT_NAMES, COMPONENTS, type Component } from '#main/contract/quantities';
import { defaultNoise, type Design } from '#main/contract/simulation';
import NumberField from '#window/ui/NumberField.vue';

const { design, save } = defineProps<{
  design: Design;
  save: (changes: Partial<Design>, label: string) => Promise<unknown>;
}>();

const FIRST: readonly Component[] = ['gz', 'tmi', 'gzz'];
const ITEMS = [...new Set([...FIRST, ...COMPONENT_NAMES])].map((value) => ({ value, title: COMPONENTS[value].label }));
const DEMAGNETIZATIONS = [
  { value: 'auto', title: 'Above 0.1 SI' },
  { value: 'on', title: 'Always' },
  { value: 'off', title: 'Never' },
] as const;
const FIELD_PARTS = [
  { label: 'Inducing field', unit: 'nT' },
  { label: 'Inclination', unit: '°' },
  { label: 'Grid declination', unit: '°' },
];

const components = computed(() => design.readings.map(({ component }) => component));

function measure(wanted: readonly Component[]) {
  const readings = wanted.map(
    (component) =>
      design.readings.find((one) => one.component === component) ?? {
        component,
        floor: defaultNoise(component, design.survey.airborne),
        percent: 0,
      },
  );
  return save({ readings }, 'Change what is measured');
}

const setNoise = (place: number, changes: { floor?: number; percent?: number }) =>
  save({ readings: design.readings.with(place, { ...design.readings[place], ...changes }) }, 'Change the noise');
const setField = (part: number, value: number) =>
  save({ field: design.field!.with(part, value) as unknown as Design['field'] }, 'Change the inducing field');
</script>

<template>
  <v-select label="Components" multiple :items="ITEMS" :model-value="components" @update:model-value="measure" />
  <div v-for="({ component, floor, percent }, place) in design.readings" :key="component" class="field-pair">
    <NumberField
      :label="`Noise floor, ${component}`"
      :unit="COMPONENTS[component].unit"
      :value="floor"
      :save="(value) => setNoise(place, { floor: value })"
    />
    <NumberField
      :label="`Relative noise, ${component}`"
      unit="%"
      :value="percent"
      :save="(value) => setNoise(place, { percent: value })"
    />
  </div>
  <p class="small muted">
    The standard deviation is the floor plus that percentage of the reading. Allow for overburden and other geology, as
    well as the instrument.
  </p>
  <div v-if="design.field && components.includes('tmi')" class="field-pair">
    <NumberField
      v-for="({ label, unit }, part) in FIELD_PARTS"
      :key="label"
      :class="{ 'full-row': part === 0 }"
      :label="label"
      :unit="unit"
      :value="design.field[part]"
      :save="(value) => setField(part, value)"
    />
  </div>
  <v-select
    v-if="components.includes('tmi')"
    label="Self-demagnetization"
    :items="DEMAGNETIZATIONS"
    :model-value="design.demagnetization ?? 'auto'"
    @update:model-value="save({ demagnetization: $event }, 'Change self-demagnetization')"
  />
  <NumberField label="Random seed" :value="design.seed" :save="(seed) => save({ seed }, 'Change the seed')" />
</template>
