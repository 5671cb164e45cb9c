<script setup lang="ts">
import { computed } from 'vue';
import type { RunItem } from '#main/contract/records';
import { display, lowerTab } from '#window/state/display';
import { describeRun } from '#window/state/run-text';
import { select } from '#window/state/selection';

const { runs } = defineProps<{ runs: readonly RunItem[] }>();
const emit = defineEmits<{ close: [] }>();

const differences = computed(() => {
  const described = runs.map((run) => describeRun(run, true));
  const rows = Object.keys(described[0]).map((label) => ({
    label,
    texts: described.map((one) => one[label] || 'Automatic'),
  }));
  return rows.filter(({ texts }) => new Set(texts).size > 1);
});

const pair = computed(() => runs.filter(({ status }) => status === 'done').slice(0, 2));

function showPair() {
  const [first, second] = pair.value;
  select({ type: 'run', id: first.id });
  display.comparison = { type: 'run', id: second.id, mode: 'scene' };
  lowerTab.value = 'Section';
  emit('close');
}
</script>

<template>
  <v-dialog
    model-value
    width="720"
    scrollable
    aria-label="Differences between runs"
    @update:model-value="emit('close')"
  >
    <v-card title="Differences between runs">
      <v-card-text>
        <p v-if="differences.length === 0">These runs have the same inputs and settings.</p>
        <v-table v-else density="compact">
          <thead>
            <tr>
              <td />
              <th v-for="run in runs" :key="run.id">{{ run.name }}</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="{ label, texts } in differences" :key="label">
              <th scope="row" class="muted">{{ label }}</th>
              <td v-for="(text, i) in texts" :key="i">{{ text }}</td>
            </tr>
          </tbody>
        </v-table>
      </v-card-text>
      <v-card-actions>
        <v-btn @click="emit('close')">Close</v-btn>
        <v-btn v-if="pair.length === 2" color="primary" variant="flat" @click="showPair"
          >Show {{ runs.length > 2 ? 'the first two' : 'them' }} side by side</v-btn
        >
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>
