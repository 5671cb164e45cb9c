<script setup lang="ts">
import { computed } from 'vue';
import type { SurveyData } from '#main/contract/preparation';
import { numberText } from '#main/figures/number-text';
import { once } from '#window/state/once';
import { addSteps, chosenReading, isPreparing } from '#window/state/preparation';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import ViewPanel from '#window/ui/ViewPanel.vue';
import LineProfile from './LineProfile.vue';
import ReadingTable from './ReadingTable.vue';

const { data, count, members } = defineProps<{
  title: 'Table' | 'Profile';
  data: SurveyData;
  count: number;
  members: readonly number[];
  unit: string;
}>();

/** A square this far each way around a reading holds it alone, in metres. */
const PINCH = 0.05;

const lines = computed(() =>
  [...new Set(data.line?.indices)].map((value) => ({ value, title: `Line ${data.line!.names[value]}` })),
);
const line = computed({
  get: () => data.line?.indices[members[0]],
  set: (value) => (chosenReading.value = data.line!.indices.indexOf(value!)),
});

const excludeLine = once((name: string) => addSteps({ type: 'exclude-lines', lines: [name] }));

const excludeReading = once((i: number) => {
  if (Number.isNaN(data.x[i]))
    return addSteps({ type: 'exclude-stations', stations: [data.station!.names[data.station!.indices[i]]] });
  const polygon = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([east, north]) => [data.x[i] + east * PINCH, data.y[i] + north * PINCH]);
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
      <template v-if="title === 'Profile' && line !== undefined">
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
