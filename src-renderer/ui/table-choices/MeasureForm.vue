<script setup lang="ts">
import { computed } from 'vue';
import { parseTypedNumber } from '#engine/base/typed-values';
import { axesText, dependsOnAxes } from '#main/contract/axes';
import {
  AXES,
  GRADIENT_UNITS,
  GRAVITY_UNITS,
  MAGNETIC_UNITS,
  type ResolvedChoices,
  type TableChoices,
} from '#main/contract/imports';
import { COMPONENT_NAMES, COMPONENTS, type Component } from '#main/contract/quantities';
import CheckInput from '../CheckInput.vue';
import TypedField from '../TypedField.vue';
import { useFields } from '../use-fields';
import { unitItems } from './items';

const { choices } = defineProps<{ choices: ResolvedChoices; columns: readonly { value: number; title: string }[] }>();
const emit = defineEmits<{ change: [choices: TableChoices] }>();

const UNITS = {
  mGal: { key: 'gravityUnit', all: GRAVITY_UNITS },
  E: { key: 'gradientUnit', all: GRADIENT_UNITS },
  nT: { key: 'magneticUnit', all: MAGNETIC_UNITS },
} as const;
const signs = computed(() =>
  (unit.value === 'E' ? ['gzz > 0 over mass', 'gzz < 0 over mass'] : ['Positive down', 'Positive up']).map(
    (title, i) => ({ value: i === 1, title }),
  ),
);

/** Components are named by x, y and z here, since each file has its own axis convention. */
function titleOf(component: Component): string {
  if (component === 'guv') return 'Falcon UV';
  if (!dependsOnAxes(component)) return component === 'gz' ? 'Vertical gravity' : COMPONENTS[component].label;
  return `${COMPONENTS[component].unit === 'E' ? 'Gradient' : 'Gravity along'} ${component.slice(1)}`;
}
const kinds = COMPONENT_NAMES.map((value) => ({ value, title: titleOf(value) }));
const axes = AXES.map((value) => ({ value, title: `${value}: ${axesText(value)}` }));

const unit = computed(() => COMPONENTS[choices.component].unit);
const units = computed(() => unitItems(UNITS[unit.value].all));
const read = computed(() => [choices.component, ...choices.others.map(({ component }) => component)]);
/** The rest of a tensor, and whatever else is being read. */
const companions = computed(() =>
  COMPONENT_NAMES.filter(
    (one) =>
      one !== choices.component && (read.value.includes(one) || (unit.value === 'E' && COMPONENTS[one].unit === 'E')),
  ),
);

const othersBut = (left: Component) => choices.others.filter(({ component }) => component !== left);
const columnOf = (wanted: Component) => choices.others.find(({ component }) => component === wanted)?.column ?? 0;

function setOther(component: Component, column: number) {
  const kept = othersBut(component).filter((other) => other.column !== column);
  emit('change', { others: column ? [...kept, { component, column }] : kept });
}

/** The column of readings stays the same. */
const setComponent = (component: Component) =>
  emit('change', { component, columns: { value: choices.columns.value }, others: othersBut(component) });

const setField = (text: string) => emit('change', { field: text ? text.split(/[,;\s]+/).map(parseTypedNumber) : null });
const form = useFields(
  () => choices,
  (change) => emit('change', change),
);
</script>

<template>
  <div class="fields" :class="{ directed: unit !== 'nT' && read.some(dependsOnAxes) }">
    <v-select label="Data type" :items="kinds" :model-value="choices.component" @update:model-value="setComponent" />
    <v-select v-model="form[UNITS[unit].key]" label="Data units" :items="units" />
    <v-select v-if="unit !== 'nT'" v-model="form.positiveUp" label="Sign convention" :items="signs" />
    <v-select v-if="read.some(dependsOnAxes)" v-model="form.axes" label="Axis convention" :items="axes" />
    <CheckInput
      v-if="read.includes('tmi')"
      class="small"
      label="Reduced to the pole"
      :model-value="Boolean(choices.atPole)"
      @update:model-value="emit('change', { atPole: !choices.atPole })"
    />
  </div>
  <div v-if="companions.length > 0" class="fields">
    <v-select
      v-for="component in companions"
      :key="component"
      :label="titleOf(component)"
      :items="columns"
      :model-value="columnOf(component)"
      @update:model-value="setOther(component, $event)"
    />
  </div>
  <div v-if="read.includes('tmi')" class="fields">
    <TypedField
      label="Inducing field: intensity (nT), inclination, declination"
      placeholder="From the file, else the IGRF"
      :text="choices.field?.join(', ') ?? ''"
      @commit="setField"
    />
    <TypedField
      label="Survey date, such as 1990-06"
      placeholder="From the file"
      :text="choices.date ?? ''"
      @commit="emit('change', { date: $event || null })"
    />
  </div>
</template>

<style scoped>
.directed {
  grid-template-columns: minmax(0, 7fr) minmax(0, 5fr) minmax(0, 5fr) minmax(0, 11fr);
}
</style>
