<script setup lang="ts">
import { mdiDeleteForeverOutline, mdiRestore } from '@mdi/js';
import type { ProjectState } from '#main/contract/contract';
import { call } from '#window/state/calls';
import { prompt } from '#window/state/dialogs';
import IconButton from '#window/ui/IconButton.vue';

const { bin } = defineProps<{ bin: ProjectState['bin'] }>();

function empty() {
  prompt.value = {
    title: 'Empty the bin',
    text: `This removes ${bin.length === 1 ? bin[0].name : `all ${bin.length} runs and appraisals in it`} for good.`,
    action: 'Empty',
    accept: () => call('bin.empty', {}),
  };
}
</script>

<template>
  <section v-if="bin.length > 0" aria-label="Bin">
    <header class="row">
      <h2 class="heading">Bin</h2>
      <IconButton small :icon="mdiDeleteForeverOutline" label="Empty the bin…" @click="empty" />
    </header>
    <div v-for="{ id, name } in bin.toReversed()" :key="id" class="row">
      <span class="clip small muted" :title="name">{{ name }}</span>
      <IconButton
        small
        :icon="mdiRestore"
        :label="`Restore ${name}`"
        @click="call('item.restore', { item: { type: 'run', id } })"
      />
    </div>
  </section>
</template>

<style scoped>
.row {
  justify-content: space-between;
  height: 28px;
  padding-left: 6px;
}
</style>
