<script setup lang="ts">
import { notice } from '#window/state/state';

function undo() {
  const told = notice.value!;
  notice.value = undefined;
  return told.undo!();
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
    location="top"
    class="mt-16 pt-4"
    @update:model-value="notice = undefined"
  >
    <span :role="notice.isError ? 'alert' : undefined">{{ notice.text }}</span>
    <template #actions>
      <v-btn v-if="notice.undo" @click="undo">Undo</v-btn>
      <v-btn @click="notice = undefined">Dismiss</v-btn>
    </template>
  </v-snackbar>
</template>
