<script setup lang="ts">
import { computed, onMounted, ref, watch } from 'vue';
import { tallyOf } from '#main/contract/cluster';
import { runsAndAppraisals } from '#window/state/state';
import { choice, loadChoice } from './choice';
import TaskDialog from './TaskDialog.vue';

const runs = computed(() => runsAndAppraisals.value.filter(({ cluster }) => cluster));
const tasks = computed(() => runs.value.flatMap(({ cluster }) => cluster!.tasks));
const hasFault = computed(
  () => tasks.value.some(({ state }) => state === 'failed') || runs.value.some(({ cluster }) => cluster!.trouble),
);
const showsTasks = ref(false);
watch(runs, ({ length }) => (showsTasks.value &&= length > 0));
onMounted(loadChoice);
</script>

<template>
  <template v-if="runs.length > 0">
    <span :class="{ 'text-error': hasFault }" role="status">On Slurm: {{ tallyOf(tasks) || 'preparing' }}</span>
    <v-btn size="small" color="primary" @click="showsTasks = true">Tasks…</v-btn>
    <TaskDialog v-if="showsTasks" :runs="runs" @close="showsTasks = false" />
  </template>
  <span v-else-if="choice?.usesSlurm" class="muted">New runs go to Slurm.</span>
</template>
