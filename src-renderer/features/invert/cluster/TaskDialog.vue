<script setup lang="ts">
import { computed } from 'vue';
import { resourcesOf, type ClusterTask } from '#main/contract/cluster';
import type { RunItem } from '#main/contract/records';
import { numberText } from '#main/figures/number-text';
import { call } from '#window/state/calls';

const { runs } = defineProps<{ runs: readonly RunItem[] }>();
const emit = defineEmits<{ close: [] }>();

const STATES: Record<ClusterTask['state'], { word: string; tone: string }> = {
  unsent: { word: 'Sending', tone: 'muted' },
  waiting: { word: 'Waiting', tone: 'muted' },
  running: { word: 'Running', tone: 'text-primary' },
  done: { word: 'Done', tone: 'text-success' },
  failed: { word: 'Failed', tone: 'text-error' },
};

const hasFailed = ({ state }: ClusterTask) => state === 'failed';
const failing = computed(() =>
  runs.filter(({ status, cluster }) => status === 'failed' || cluster!.tasks.some(hasFailed)),
);
const trouble = computed(() => runs.find(({ cluster }) => cluster!.trouble)?.cluster!.trouble);

function standingOf({ status, failure, cluster }: RunItem): string {
  const asked = resourcesOf(cluster!);
  if (!asked) return 'This machine is preparing its tasks.';
  if (cluster!.tasks.every(({ state }) => state === 'done'))
    return status === 'failed' ? `It could not be collected. ${failure}` : 'This machine is collecting its results.';
  const cores = asked.cores === 1 ? '1 core' : `${asked.cores} cores`;
  return `Each task has ${cores}, ${numberText(asked.mebibytes)} MiB and ${numberText(asked.minutes)} min, in ${cluster!.folder}`;
}

async function forEach(name: 'cluster.retry' | 'cluster.cancel', chosen: readonly RunItem[]) {
  for (const { id } of chosen) await call(name, { id });
}
</script>

<template>
  <v-dialog model-value width="760" scrollable aria-label="Tasks on Slurm" @update:model-value="emit('close')">
    <v-card title="Tasks on Slurm">
      <v-card-text class="stack" tabindex="0">
        <p class="muted">The jobs go on if you close Plumbline. Open the project again to collect them.</p>
        <v-alert v-if="trouble" type="warning" class="small" :text="`Slurm could not be queried. ${trouble}`" />
        <section v-for="run in runs" :key="run.id" :aria-label="run.name">
          <div class="row">
            <strong class="clip">{{ run.name }}</strong>
            <v-spacer />
            <v-btn size="small" :aria-label="`Cancel ${run.name}`" @click="forEach('cluster.cancel', [run])"
              >Cancel run</v-btn
            >
          </div>
          <p class="small muted place">{{ standingOf(run) }}</p>
          <table class="small" :aria-label="`Tasks of ${run.name}`">
            <tr v-for="task in run.cluster!.tasks" :key="task.number">
              <th scope="row">Task {{ task.number }}</th>
              <td :class="STATES[task.state].tone">{{ STATES[task.state].word }}</td>
              <td class="muted">{{ task.job && `Job ${task.job}` }}</td>
              <td class="reason">{{ task.reason }}</td>
              <td class="action">
                <v-btn
                  v-if="hasFailed(task)"
                  size="small"
                  density="comfortable"
                  color="primary"
                  :aria-label="`Retry task ${task.number}`"
                  @click="call('cluster.retry', { id: run.id, task: task.number })"
                  >Retry</v-btn
                >
              </td>
            </tr>
          </table>
        </section>
      </v-card-text>
      <v-card-actions>
        <v-btn v-if="runs.length > 1" @click="forEach('cluster.cancel', runs)">Cancel all {{ runs.length }} runs</v-btn>
        <v-spacer />
        <v-btn v-if="failing.length > 0" color="primary" @click="forEach('cluster.retry', failing)"
          >Retry all that failed</v-btn
        >
        <v-btn color="primary" variant="flat" @click="emit('close')">Close</v-btn>
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>

<style scoped>
table {
  width: 100%;
  margin-top: 4px;
  border-collapse: collapse;
  table-layout: fixed;
  font-variant-numeric: tabular-nums;
}
th,
td {
  width: 80px;
  height: 28px;
  border-top: var(--line);
  font-weight: inherit;
  text-align: left;
}
td:nth-of-type(2) {
  width: 140px;
}
.reason {
  width: auto;
}
.reason,
.place {
  overflow-wrap: anywhere;
}
.action {
  text-align: right;
}
</style>
