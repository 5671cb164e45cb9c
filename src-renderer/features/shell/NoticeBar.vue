<script setup lang="ts">
import { call } from '../../app/calls';
import { notice } from '../../app/state';

async function undo() {
  notice.value = undefined;
  await call('edit.undo', {});
}
</script>

<template>
  <v-snackbar
    v-if="notice"
    :key="notice.text"
    model-value
    :timeout="notice.isError ? -1 : 6000"
    :color="notice.isError ? 'error' : undefined"
    max-width="760"
    class="mb-10"
    @update:model-value="notice = undefined"
  >
    <span :role="notice.isError ? 'alert' : undefined">{{ notice.text }}</span>
    <template #actions>
      <v-btn v-if="notice.canUndo" @click="undo">Undo</v-btn>
      <v-btn @click="notice = undefined">Dismiss</v-btn>
    </template>
  </v-snackbar>
</template>
