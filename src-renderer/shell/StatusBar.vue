<script setup lang="ts">
import { computed } from 'vue';
import type { ProjectState } from '#main/contract/contract';
import { durationText, numberText } from '#main/figures/number-text';
import ClusterStatus from '#window/features/invert/cluster/ClusterStatus.vue';
import { call } from '#window/state/calls';
import { followLatestRun } from '#window/state/selection';
import { progress, runningRun, runsAndAppraisals, stopped } from '#window/state/state';
import CursorReadout from '#window/views/controls/CursorReadout.vue';

const { project } = defineProps<{ project: ProjectState }>();

const queued = computed(() =>
  runsAndAppraisals.value.filter(
    ({ id, status, cluster }) => status === 'queued' && !cluster && !project.resumable.includes(id),
  ),
);

/** Between two runs of a queue it is the next, so that the buttons stay under the pointer. */
const current = computed(() => runningRun.value ?? queued.value.at(0));
const later = computed(() => queued.value.filter((run) => run !== current.value));

const doing = computed(() => {
  if (!progress.value) return 'Starting';
  const { stage, history, target, secondsLeft } = progress.value;
  const last = history.at(-1);
  const text =
    stage === 'Inverting' && last
      ? `Iteration ${history.length}, misfit ${numberText(last.chiSquared / target, 2)} × target`
      : stage;
  return secondsLeft ? `${text}, ${durationText(secondsLeft)} left` : text;
});

async function cancelAll() {
  for (const { id } of [...later.value, current.value!]) await call('run.cancel', { id });
}

async function resume() {
  followLatestRun();
  await call('run.resume', { ids: [...project.resumable] });
}
</script>

<template>
  <section class="row small status" aria-label="Status">
    <span v-if="stopped" class="text-error">Plumbline has stopped.</span>
    <template v-else-if="current">
      <!-- First, where no text that changes can move them. -->
      <v-btn size="small" color="primary" @click="call('run.cancel', { id: current.id })">Cancel</v-btn>
      <v-btn v-if="later.length > 0" size="small" @click="cancelAll">Cancel all {{ later.length + 1 }}</v-btn>
      <strong class="clip">{{ current.name }}</strong>
      <v-progress-linear
        class="meter"
        color="primary"
        rounded
        height="6"
        aria-label="Progress"
        :model-value="100 * (progress?.fraction ?? 0)"
        :indeterminate="!progress?.fraction"
      />
      <span>{{ doing }}</span>
    </template>
    <template v-else-if="project.resumable.length > 0">
      <span class="text-warning"
        >{{ project.resumable.length === 1 ? 'One run was' : `${project.resumable.length} runs were` }} left
        unfinished.</span
      >
      <v-btn size="small" color="primary" @click="resume">Resume</v-btn>
    </template>
    <ClusterStatus v-if="!stopped" />
    <v-spacer />
    <CursorReadout
      ><span class="muted clip">Saved in {{ project.path }}</span></CursorReadout
    >
  </section>
</template>

<style scoped>
.status {
  padding: 0 12px;
  white-space: nowrap;
}
.meter {
  flex: 0 0 150px;
}
</style>
