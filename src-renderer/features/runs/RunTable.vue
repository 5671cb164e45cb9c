<script setup lang="ts">
import { mdiStar } from '@mdi/js';
import { computed, ref } from 'vue';
import type { ProjectState } from '#main/contract/contract';
import { numberText } from '#main/figures/number-text';
import { standingOf } from '#window/state/run-text';
import { isLive, select, shownRun } from '#window/state/selection';
import ViewPanel from '#window/ui/ViewPanel.vue';
import RunComparison from './RunComparison.vue';

const { project } = defineProps<{ project: ProjectState }>();

const HEADERS = [
  { key: 'id', title: 'Run' },
  { key: 'word', title: 'Status' },
  { key: 'method', title: 'Method' },
  { key: 'misfit', title: 'χ² ÷ target', align: 'end' },
  { key: 'seconds', title: 'Time', align: 'end' },
] as const;

const rows = computed(() =>
  project.runs.map((run) => ({
    ...standingOf(run),
    id: run.id,
    run,
    method: run.summary?.method ?? (run.settings.basement ? 'basement' : run.settings.method),
    misfit: run.summary && run.summary.chiSquared / run.summary.target,
    seconds: run.summary?.seconds,
  })),
);

const sortBy = ref<{ key: string; order?: boolean | 'asc' | 'desc' }[]>([{ key: 'id', order: 'desc' }]);
const ticked = ref<number[]>([]);
const compared = computed(() => project.runs.filter(({ id }) => ticked.value.includes(id)));
const isComparing = ref(false);

const rowProps = ({ item: { id } }: { item: { id: number } }) => ({
  class: { shown: id === shownRun.value?.id && !isLive.value },
  onClick: () => select({ type: 'run', id }),
});
</script>

<template>
  <ViewPanel
    title="Runs"
    :empty="rows.length === 0 ? 'Each inversion is kept here, with its inputs and settings.' : undefined"
  >
    <template #tools>
      <v-spacer />
      <v-btn
        v-if="rows.length > 1"
        size="small"
        color="primary"
        :disabled="compared.length < 2"
        @click="isComparing = true"
      >
        {{ compared.length < 2 ? 'Tick two to compare' : 'Compare' }}
      </v-btn>
    </template>
    <v-data-table-virtual
      v-model="ticked"
      v-model:sort-by="sortBy"
      class="fill table"
      height="100%"
      density="compact"
      fixed-header
      hover
      must-sort
      show-select
      :item-height="30"
      :headers="HEADERS"
      :items="rows"
      :row-props="rowProps"
    >
      <template #[`header.data-table-select`]><span class="d-sr-only">Compare</span></template>
      <template #[`item.data-table-select`]="{ item }">
        <input v-model="ticked" type="checkbox" :value="item.id" :aria-label="`Compare ${item.run.name}`" @click.stop />
      </template>
      <template #[`item.id`]="{ item }">
        <span class="row name" :title="item.run.name">
          <span class="clip">{{ item.run.name }}</span>
          <v-icon
            v-if="item.run.preferred"
            :icon="mdiStar"
            size="14"
            color="warning"
            role="img"
            aria-hidden="false"
            aria-label="Preferred"
          />
        </span>
      </template>
      <template #[`item.word`]="{ item }">
        <span :class="`text-${item.tone === 'info' ? 'primary' : item.tone}`">{{ item.word }}</span>
        <span v-if="item.run.changedInputs.length > 0" class="text-warning">, out of date</span>
      </template>
      <template #[`item.misfit`]="{ item }">{{ item.misfit === null ? '' : numberText(item.misfit, 2) }}</template>
      <template #[`item.seconds`]="{ item }">{{
        item.seconds === undefined ? '' : `${numberText(item.seconds, 2)} s`
      }}</template>
    </v-data-table-virtual>
    <RunComparison v-if="isComparing" :runs="compared" @close="isComparing = false" />
  </ViewPanel>
</template>

<style scoped>
.table {
  --v-table-row-height: 30px;
  --v-table-header-height: 28px;
  font-size: 0.88rem;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
.table :deep(:is(td, th)) {
  padding: 0 9px;
}
.table :deep(tbody tr) {
  cursor: pointer;
}
.table :deep(.shown) {
  background: rgba(var(--v-theme-primary), 0.15);
}
.table :deep(:is(td, th):first-child) {
  width: 32px !important;
  min-width: 0 !important;
}
.name {
  gap: 4px;
  max-width: 26vw;
}
input {
  vertical-align: middle;
}
</style>
