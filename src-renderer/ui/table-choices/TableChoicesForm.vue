<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import {
  COLUMN_ROLES,
  LENGTH_UNITS,
  POSITION_UNITS,
  type ColumnRole,
  type Preview,
  type TableChoices,
} from '#main/contract/imports';
import NumberField from '../NumberField.vue';
import { useFields } from '../use-fields';
import { columnItems, unitItems } from './items';
import MeasureForm from './MeasureForm.vue';
import TableSample from './TableSample.vue';

const { table, isSurvey } = defineProps<{ table: NonNullable<Preview['table']>; isSurvey: boolean }>();
const emit = defineEmits<{ change: [choices: TableChoices] }>();

const ROLE_LABELS: Record<ColumnRole, string> = {
  x: 'Easting',
  y: 'Northing',
  z: 'Elevation',
  value: 'Reading',
  sd: 'Standard deviation',
  line: 'Line',
  station: 'Station',
  altimeter: 'Altimeter',
  ground: 'Ground (DEM)',
  base: 'Base station',
};
const PLACEMENTS = [
  { value: '', title: 'Detected' },
  { value: 'ground', title: 'Ground' },
  { value: 'airborne', title: 'Airborne' },
  { value: 'borehole', title: 'Borehole' },
] as const;

const roles = computed(() => COLUMN_ROLES.slice(0, !isSurvey ? 3 : table.choices.component === 'tmi' ? undefined : -1));
const columns = computed(() => columnItems(table.names));
const roleAt = (place: number) => roles.value.find((role) => table.choices.columns[role] === place + 1);
const isUsed = (place: number) =>
  roleAt(place) !== undefined || table.choices.others.some(({ column, sd }) => [column, sd].includes(place + 1));

/** Taking another role's column swaps the two. */
function assign(role: ColumnRole, number: number) {
  const former = roleAt(number - 1);
  emit('change', {
    columns: { ...(former && { [former]: table.choices.columns[role] }), [role]: number || null },
    // Another column of readings may be another component, so that is detected again.
    ...([role, former].includes('value') && { component: null, others: null, atPole: null }),
  });
}

// Kept here, since the preview that returns it may be refused.
const clearance = ref(table.choices.clearance);
watch(
  () => table.choices.clearance,
  (metres) => (clearance.value = metres),
);

const setPlacement = (chosen: string) =>
  emit('change', { placement: PLACEMENTS.find(({ value }) => value === chosen)?.value || null, clearance: null });
const form = useFields(
  () => table.choices,
  (change) => emit('change', change),
);
</script>

<template>
  <div class="four-fields">
    <v-select
      v-for="role in roles"
      :key="role"
      :label="ROLE_LABELS[role]"
      :items="columns"
      :model-value="table.choices.columns[role] ?? 0"
      @update:model-value="assign(role, $event)"
    />
  </div>
  <div class="fields">
    <v-select v-model="form.lengthUnit" label="Position units" :items="unitItems(POSITION_UNITS)" />
    <v-select v-model="form.heightUnit" label="Elevation units" :items="unitItems(LENGTH_UNITS)" />
    <template v-if="isSurvey">
      <v-select
        label="Survey type"
        :items="PLACEMENTS"
        :model-value="table.choices.placement ?? ''"
        @update:model-value="setPlacement"
      />
      <NumberField
        v-if="table.choices.placement === 'airborne'"
        label="Flying height (m)"
        optional="From the run"
        :value="clearance"
        :save="(metres) => emit('change', { clearance: (clearance = metres) })"
      />
    </template>
  </div>
  <MeasureForm v-if="isSurvey" :choices="table.choices" :columns="columns" @change="emit('change', $event)" />
  <slot />
  <TableSample :titles="table.names" :rows="table.sample.slice(0, 4)" :is-used="isUsed" />
</template>
