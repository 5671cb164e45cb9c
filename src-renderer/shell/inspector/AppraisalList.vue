<script setup lang="ts">
import { mdiDeleteOutline, mdiPlay } from '@mdi/js';
import { computed } from 'vue';
import type { RunItem } from '#main/contract/records';
import { call } from '#window/state/calls';
import { standingOf } from '#window/state/run-text';
import { appraisalsOf, project } from '#window/state/state';
import IconButton from '#window/ui/IconButton.vue';
import WarningList from '#window/ui/WarningList.vue';
import { remove } from '../tree/item-actions';

const { run } = defineProps<{ run: RunItem }>();

const appraisals = computed(() => appraisalsOf(run));
const isStopped = ({ id, status }: RunItem) =>
  status === 'failed' || status === 'cancelled' || project.value!.resumable.includes(id);
const warningsOf = ({ summary, failure }: RunItem) =>
  failure ? [failure] : summary?.warnings.filter((warning) => !run.summary?.warnings.includes(warning));
</script>

<template>
  <section v-if="appraisals.length > 0" class="stack small" aria-label="Appraisals">
    <h3 class="heading">Appraisals</h3>
    <template v-for="one in appraisals" :key="one.id">
      <div class="row">
        <span class="flex-grow-1">{{ one.name }}</span>
        <span v-if="one.status !== 'done'" class="muted">{{ standingOf(one).word }}</span>
        <IconButton
          v-if="isStopped(one)"
          small
          :icon="mdiPlay"
          :label="`Restart ${one.name}`"
          @click="call('run.resume', { ids: [one.id] })"
        />
        <IconButton small :icon="mdiDeleteOutline" :label="`Delete ${one.name}`" @click="remove(one)" />
      </div>
      <WarningList :warnings="warningsOf(one)" />
    </template>
  </section>
</template>

<style scoped>
section {
  gap: 2px;
}
</style>
