<script setup lang="ts">
import { computed } from 'vue';
import {
  HOLE_COLUMN_LABELS,
  HOLE_COLUMNS,
  type HoleColumn,
  type HoleTableRole,
  type ReadTable,
  type TableReading,
} from '#main/contract/holes';
import TypedField from '#window/ui/TypedField.vue';
import { CONVENTIONS, TABLE_ROLE_TITLES } from './hole-text';

const { table } = defineProps<{ table: ReadTable }>();
const emit = defineEmits<{ change: [change: TableReading & { role?: HoleTableRole }] }>();

const titles = computed(() => [
  ...table.titles.map((title, place) => ({ value: place + 1, title })),
  { value: 0, title: 'None' },
]);
const conventions = computed(() =>
  CONVENTIONS.filter(({ key, column }) => (column ? table.columns[column] : table[key])),
);
const useOf = (place: number) => HOLE_COLUMNS[table.role].find((column) => table.columns[column] === place + 1);

/** Taking another's column swaps the two. */
function assign(column: HoleColumn, number: number) {
  const former = useOf(number - 1);
  emit('change', { columns: { ...(former && { [former]: table.columns[column] ?? null }), [column]: number || null } });
}
</script>

<template>
  <div class="choices">
    <v-select
      label="This table holds"
      :items="TABLE_ROLE_TITLES"
      :model-value="table.role"
      @update:model-value="emit('change', { role: $event })"
    />
    <v-select
      v-for="column in HOLE_COLUMNS[table.role]"
      :key="column"
      :label="HOLE_COLUMN_LABELS[column]"
      :items="titles"
      :model-value="table.columns[column] ?? 0"
      @update:model-value="assign(column, $event)"
    />
  </div>
  <div class="choices">
    <v-select
      v-for="{ key, label, items } in conventions"
      :key="key"
      :label="label"
      :items="items as readonly { value: string; title: string }[]"
      :error="!table[key]"
      :model-value="table[key]"
      @update:model-value="emit('change', { [key]: $event })"
    />
    <TypedField
      v-if="!table.columns.hole && (table.role === 'deviations' || table.role === 'intervals')"
      label="Of the hole"
      placeholder="As it says"
      :text="table.hole ?? ''"
      @commit="emit('change', { hole: $event || undefined })"
    />
  </div>
  <v-table density="compact" class="small rows">
    <thead>
      <tr>
        <th v-for="(title, place) in table.titles" :key="place" :class="useOf(place) ? 'taken' : 'muted'">
          {{ title }}
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(cells, row) in table.sample" :key="row">
        <td v-for="(_, place) in table.titles" :key="place" :class="useOf(place) ? 'taken' : 'muted'">
          {{ cells[place] }}
        </td>
      </tr>
    </tbody>
  </v-table>
</template>

<style scoped>
.choices {
  display: grid;
  grid-template-columns: repeat(4, minmax(0, 1fr));
  gap: 14px 8px;
}
.rows {
  --v-table-header-height: 26px;
  --v-table-row-height: 24px;
  white-space: nowrap;
  border: var(--line);
}
.taken {
  background: rgba(var(--v-theme-primary), 0.08);
}
</style>
