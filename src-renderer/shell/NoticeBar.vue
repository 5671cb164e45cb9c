<script setup lang="ts">
import { notice } from '#window/state/state';

function act() {
  const { action } = notice.value!;
  notice.value = undefined;
  return action!.run();
}
</script>

<template>
  <v-snackbar
    v-if="notice"
    :key="notice.text"
    model-value
    :timeout="notice.isError ? -1 : notice.action ? 12_000 : 6000"
    :color="notice.isError ? 'error' : undefined"
    max-width="760"
    location="top"
    class="mt-16 pt-4"
    @update:model-value="notice = undefined"
  >
    <span :role="notice.isError ? 'alert' : undefined">{{ notice.text }}</span>
    <template #actions>
      <v-btn v-if="notice.action" @click="act">{{ notice.action.label }}</v-btn>
      <v-btn @click="notice = undefined">Dismiss</v-btn>
    </template>
  </v-snackbar>
</template>
