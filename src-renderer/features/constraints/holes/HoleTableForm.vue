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
import { columnItems } from '#window/ui/table-choices/items';
import TableSample from '#window/ui/table-choices/TableSample.vue';
import TypedField from '#window/ui/TypedField.vue';
import { CONVENTIONS, TABLE_ROLE_TITLES } from './hole-text';

const { table } = defineProps<{ table: ReadTable }>();
const emit = defineEmits<{ change: [change: TableReading & { role?: HoleTableRole }] }>();

const titles = computed(() => columnItems(table.titles));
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
  <div class="four-fields">
    <v-select
      label="Table type"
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
  <div class="four-fields">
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
      label="Hole ID"
      placeholder="From the file"
      :text="table.hole ?? ''"
      @commit="emit('change', { hole: $event || undefined })"
    />
  </div>
  <TableSample :titles="table.titles" :rows="table.sample" :is-used="(place) => useOf(place) !== undefined" />
</template>
