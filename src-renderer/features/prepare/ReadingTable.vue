<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue';
import type { SurveyData } from '#main/contract/preparation';
import { chosenReading } from '#window/state/preparation';

const { data, unit } = defineProps<{ data: SurveyData; unit: string }>();

const ROW_HEIGHT = 24;
const list = useTemplateRef('list');
const sorting = ref({ title: '', way: 1 });

const columns = computed(() => {
  const numeric = (title: string, values: Float64Array | undefined, decimals: number) =>
    values && !Number.isNaN(values[0]) ? [{ title, values, text: (i: number) => values[i].toFixed(decimals) }] : [];
  const named = (title: string, labels: SurveyData['line']) =>
    labels ? [{ title, values: labels.indices, text: (i: number) => labels.names[labels.indices[i]] }] : [];
  const { time } = data;
  return [
    ...named('Line', data.line),
    ...named('Station', data.station),
    ...(time
      ? [
          {
            title: 'Time, UTC',
            values: time,
            text: (i: number) =>
              Number.isNaN(time[i]) ? '' : new Date(time[i]).toISOString().slice(0, 16).replace('T', ' '),
          },
        ]
      : []),
    ...numeric('Easting, m', data.x, 1),
    ...numeric('Northing, m', data.y, 1),
    ...numeric('Elevation, m', data.z, 2),
    ...numeric(`Reading, ${unit}`, data.values, 3),
    ...numeric(`Std. dev., ${unit}`, data.deviations, 3),
  ];
});

const order = computed(() => {
  const { values } = columns.value.find(({ title }) => title === sorting.value.title) ?? {};
  const all = [...data.values.keys()];
  return values ? all.sort((a, b) => sorting.value.way * (values[a] - values[b])) : all;
});

let clicked: number | undefined;
watch(
  chosenReading,
  (index) =>
    index !== undefined && index !== clicked && list.value?.scrollToIndex(Math.max(0, order.value.indexOf(index) - 2)),
);

const choose = (index?: number) => (chosenReading.value = clicked = index);
const sortBy = (title: string) =>
  (sorting.value = { title, way: sorting.value.title === title ? -sorting.value.way : 1 });
const stepBy = (rows: number) =>
  (chosenReading.value = order.value[order.value.indexOf(chosenReading.value ?? -1) + rows] ?? chosenReading.value);
</script>

<template>
  <div
    class="fill table small"
    role="grid"
    aria-label="Readings"
    :aria-rowcount="order.length"
    :style="{
      '--columns': columns
        .map(({ values }) => (values === data.time ? 'minmax(17ch, 1.5fr)' : 'minmax(0, 1fr)'))
        .join(' '),
    }"
    @keydown.down.prevent="stepBy(1)"
    @keydown.up.prevent="stepBy(-1)"
  >
    <div class="cells head" role="row">
      <div v-for="{ title } in columns" :key="title" role="columnheader">
        <button class="clip" @click="sortBy(title)">
          {{ sorting.title === title ? (sorting.way > 0 ? '↑ ' : '↓ ') : '' }}{{ title }}
        </button>
      </div>
    </div>
    <v-virtual-scroll ref="list" role="rowgroup" tabindex="0" :items="order" :item-height="ROW_HEIGHT">
      <template #default="{ item }">
        <div class="cells" role="row" :aria-selected="item === chosenReading" @click="choose(item)">
          <span v-for="{ title, text } in columns" :key="title" class="clip" role="gridcell">{{ text(item) }}</span>
        </div>
      </template>
    </v-virtual-scroll>
  </div>
</template>

<style scoped>
.table {
  display: flex;
  flex-direction: column;
  font-variant-numeric: tabular-nums;
}
.cells {
  display: grid;
  flex: none;
  grid-template-columns: var(--columns);
  column-gap: 12px;
  padding-right: 14px;
  line-height: 24px;
  text-align: right;
  cursor: pointer;
}
.head {
  overflow: hidden;
  border-bottom: var(--line);
  scrollbar-gutter: stable;
}
.v-virtual-scroll {
  outline-offset: -2px;
  scrollbar-gutter: stable;
}
button {
  display: block;
  width: 100%;
  color: var(--muted);
  text-align: inherit;
}
[aria-selected='true'] {
  background: rgba(var(--v-theme-primary), 0.18);
}
</style>
