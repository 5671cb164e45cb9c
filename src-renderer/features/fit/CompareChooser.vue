<script setup lang="ts">
import { computed } from 'vue';
import { display, type DatasetRef } from '#window/state/display';
import { selectedDocument, shownRun } from '#window/state/selection';
import { project } from '#window/state/state';
import WarningList from '#window/ui/WarningList.vue';
import { useLinkedViews } from '#window/views/data/linked-views';

const { primary } = useLinkedViews();
const MODES = { scene: '3-D', map: 'Maps', difference: 'Difference' };
const NOTHING = 'nothing';

const candidates = computed(() => {
  const shown = selectedDocument.value?.kind === 'model' ? selectedDocument.value : shownRun.value;
  const { runs, documents } = project.value!;
  const items = [
    ...documents.filter(({ kind }) => kind === 'model'),
    ...runs.filter(({ status }) => status === 'done').toReversed(),
  ];
  const all = items.map((item) => ({
    value: `${'status' in item ? 'run' : 'document'} ${item.id}`,
    title: item.name,
    item,
  }));
  return all.filter(({ item, value }) => item !== shown || value === chosen.value);
});
const chosen = computed(() => (display.comparison ? `${display.comparison.type} ${display.comparison.id}` : NOTHING));

function choose(value: string) {
  const [type, id] = value.split(' ');
  display.comparison = id
    ? { type: type as DatasetRef['type'], id: Number(id), mode: display.comparison?.mode ?? 'scene' }
    : null;
}
</script>

<template>
  <template v-if="candidates.length > 0">
    <v-select
      label="Compare with"
      :items="[{ value: NOTHING, title: 'Nothing' }, ...candidates]"
      :model-value="candidates.some(({ value }) => value === chosen) ? chosen : NOTHING"
      @update:model-value="choose"
    />
    <WarningList v-if="primary.dataset.comparisonFault" :warnings="[primary.dataset.comparisonFault]" />
    <v-btn-toggle
      v-else-if="display.comparison"
      :model-value="display.comparison.mode"
      divided
      variant="outlined"
      class="modes"
      @update:model-value="display.comparison = { ...display.comparison, mode: $event }"
    >
      <v-btn
        v-for="(title, mode) in MODES"
        :key="mode"
        :value="mode"
        size="small"
        class="flex-grow-1"
        :aria-pressed="display.comparison.mode === mode"
        >{{ title }}</v-btn
      >
    </v-btn-toggle>
  </template>
</template>

<style scoped>
.modes {
  height: 28px;
  margin-top: -6px;
}
</style>
