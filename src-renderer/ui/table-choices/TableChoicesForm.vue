<script setup lang="ts">
import { computed, ref } from 'vue';
import {
  COLUMN_ROLES,
  LENGTH_UNITS,
  POSITION_UNITS,
  type ColumnRole,
  type Preview,
  type TableChoices,
} from '#main/contract/imports';
import { faultIn, numberIn } from '../typed-number';
import TypedField from '../TypedField.vue';
import MeasureForm from './MeasureForm.vue';
import { unitItems } from './units';

const { table, isSurvey } = defineProps<{ table: NonNullable<Preview['table']>; isSurvey: boolean }>();
const emit = defineEmits<{ change: [choices: TableChoices] }>();

const ROLE_LABELS: Record<ColumnRole, string> = {
  x: 'East',
  y: 'North',
  z: 'Elevation',
  value: 'Reading',
  sd: 'Error (sd)',
  line: 'Line',
  station: 'Station',
  altimeter: 'Altimeter',
  ground: 'Ground (DEM)',
  base: 'Base station',
};
const PLACEMENTS = [
  { value: '', title: 'Told from the file' },
  { value: 'ground', title: 'On the ground' },
  { value: 'airborne', title: 'Airborne' },
  { value: 'borehole', title: 'Down boreholes' },
] as const;

const roles = computed(() => COLUMN_ROLES.slice(0, !isSurvey ? 3 : table.choices.component === 'tmi' ? undefined : -1));
const columns = computed(() => [
  ...table.names.map((title, place) => ({ value: place + 1, title })),
  { value: 0, title: 'None' },
]);
const roleAt = (place: number) => roles.value.find((role) => table.choices.columns[role] === place + 1);
const isUsed = (place: number) =>
  roleAt(place) || table.choices.others.some(({ column, sd }) => [column, sd].includes(place + 1));

/** Taking another role's column swaps the two. */
function assign(role: ColumnRole, number: number) {
  const former = roleAt(number - 1);
  emit('change', {
    columns: { ...(former && { [former]: table.choices.columns[role] }), [role]: number || null },
    // What was said of the last column of readings is not true of the next.
    ...([role, former].includes('value') && { component: null, others: null, atPole: null }),
  });
}

const clearanceFault = ref<string>();
function setClearance(text: string) {
  clearanceFault.value = faultIn(text);
  emit('change', { clearance: text ? numberIn(text) : null });
}

const setPlacement = (chosen: string) =>
  emit('change', { placement: PLACEMENTS.find(({ value }) => value === chosen)?.value || null, clearance: null });
</script>

<template>
  <div class="roles">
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
    <v-select
      label="Positions in"
      :items="unitItems(POSITION_UNITS)"
      :model-value="table.choices.lengthUnit"
      @update:model-value="emit('change', { lengthUnit: $event })"
    />
    <v-select
      label="Elevations in"
      :items="unitItems(LENGTH_UNITS)"
      :model-value="table.choices.heightUnit"
      @update:model-value="emit('change', { heightUnit: $event })"
    />
    <template v-if="isSurvey">
      <v-select
        label="Stations are"
        :items="PLACEMENTS"
        :model-value="table.choices.placement ?? ''"
        @update:model-value="setPlacement"
      />
      <TypedField
        v-if="table.choices.placement === 'airborne'"
        label="Flying height (m)"
        placeholder="The run's"
        :text="String(table.choices.clearance ?? '')"
        :error-messages="clearanceFault"
        @commit="setClearance"
      />
    </template>
  </div>
  <MeasureForm v-if="isSurvey" :choices="table.choices" :columns="columns" @change="emit('change', $event)" />
  <slot />
  <v-table density="compact" class="sample small">
    <thead>
      <tr>
        <th v-for="(name, place) in table.names" :key="place" :class="{ used: isUsed(place) }">{{ name }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(cells, row) in table.sample.slice(0, 4)" :key="row">
        <td v-for="(cell, place) in cells" :key="place" :class="isUsed(place) ? 'used' : 'muted'">{{ cell }}</td>
      </tr>
    </tbody>
  </v-table>
</template>

<style scoped>
.roles {
  display: grid;
  grid-template-columns: repeat(4, minmax(0, 1fr));
  gap: 14px 8px;
}
.sample {
  --v-table-row-height: 26px;
  --v-table-header-height: 28px;
  border: var(--line);
  white-space: nowrap;
  font-variant-numeric: tabular-nums;
}
.used {
  background: rgba(var(--v-theme-primary), 0.08);
}
</style>
