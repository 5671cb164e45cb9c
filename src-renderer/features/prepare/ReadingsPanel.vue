<script setup lang="ts">
import { computed } from 'vue';
import type { SurveyData } from '#main/contract/preparation';
import { numberText } from '#main/figures/number-text';
import { addSteps, chosenReading, isPreparing } from '#window/state/preparation';
import { ignoringRepeats } from '#window/state/requests';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import ViewPanel from '#window/ui/ViewPanel.vue';
import LineProfile from './LineProfile.vue';
import ReadingTable from './ReadingTable.vue';

const { data, count, members } = defineProps<{
  title: 'Table' | 'Line';
  data: SurveyData;
  count: number;
  members: readonly number[];
  unit: string;
}>();

/** One station is excluded by a square around it. This is its half-width, in metres. */
const EXCLUSION_HALF_WIDTH = 0.05;

const lines = computed(() =>
  [...new Set(data.line?.indices)].map((value) => ({ value, title: `Line ${data.line!.names[value]}` })),
);
const line = computed({
  get: () => data.line?.indices[members[0]],
  set: (value) => (chosenReading.value = data.line!.indices.indexOf(value!)),
});

const excludeLine = ignoringRepeats((name: string) => addSteps({ type: 'exclude-lines', lines: [name] }));

const excludeReading = ignoringRepeats((i: number) => {
  if (Number.isNaN(data.x[i]))
    return addSteps({ type: 'exclude-stations', stations: [data.station!.names[data.station!.indices[i]]] });
  const polygon = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([east, north]) => [data.x[i] + east * EXCLUSION_HALF_WIDTH, data.y[i] + north * EXCLUSION_HALF_WIDTH]);
  return addSteps({ type: 'exclude-area', polygon });
});
</script>

<template>
  <ViewPanel :title="title">
    <template #tools>
      <v-spacer />
      <span v-if="count > data.values.length" class="small muted clip"
        >Showing {{ numberText(data.values.length) }} of {{ numberText(count) }}</span
      >
      <template v-if="title === 'Line' && line !== undefined">
        <ChoiceInput v-model="line" label="Line" :items="lines" />
        <v-btn size="small" :disabled="isPreparing" @click="excludeLine(data.line!.names[line])"
          >Exclude the line</v-btn
        >
      </template>
      <v-btn size="small" :disabled="chosenReading === undefined || isPreparing" @click="excludeReading(chosenReading!)"
        >Exclude the station</v-btn
      >
    </template>
    <ReadingTable v-if="title === 'Table'" :data="data" :unit="unit" />
    <LineProfile v-else :data="data" :members="members" :unit="unit" />
  </ViewPanel>
</template>
