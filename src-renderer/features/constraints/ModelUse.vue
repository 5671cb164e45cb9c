<script setup lang="ts">
import { computed } from 'vue';
import { cellCount, describeShape } from '#engine/geometry/mesh';
import type { InputItem } from '#main/contract/records';
import { modelProperty } from '#main/contract/regions';
import { call } from '#window/state/calls';
import { project } from '#window/state/state';
import { MODEL_ROLE_TITLES } from './constraint-text';
import { PROPERTY_ITEMS } from './properties';

const { item } = defineProps<{ item: InputItem }>();

const roles = Object.entries(MODEL_ROLE_TITLES).map(([value, title]) => ({ value, title }));
const KEPT = -1;
const meshes = computed(() => [
  { value: 0, title: 'The mesh of the run' },
  ...(item.data.madeFor ? [{ value: KEPT, title: `Stored with it, ${describeShape(item.data.madeFor)}` }] : []),
  ...project
    .value!.inputs.filter(({ data }) => data.mesh && cellCount(data.mesh) === item.data.inspection.count)
    .map(({ id, name }) => ({ value: id, title: name })),
]);
</script>

<template>
  <v-select
    label="Use as"
    :items="roles"
    :model-value="item.data.role ?? 'known'"
    @update:model-value="call('model.use', { id: item.id, role: $event })"
  />
  <v-select
    label="Property"
    :items="PROPERTY_ITEMS"
    :model-value="modelProperty(item.data)"
    @update:model-value="call('model.use', { id: item.id, property: $event })"
  />
  <v-select
    label="Source mesh"
    hint="A model on another mesh is resampled by volume averaging."
    persistent-hint
    :items="meshes"
    :model-value="item.data.madeFor ? KEPT : 0"
    @update:model-value="$event !== KEPT && call('model.use', { id: item.id, mesh: $event || null })"
  />
</template>
