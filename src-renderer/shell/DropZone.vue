<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { ref } from 'vue';
import { droppedFiles } from '#window/state/files';
import { takeFiles } from '#window/state/imports';

/** Entering a child fires before leaving its parent, so count. */
const depth = ref(0);
const hasFiles = ({ dataTransfer }: DragEvent) => Boolean(dataTransfer?.types.includes('Files'));

useEventListener('dragenter', (event) => hasFiles(event) && depth.value++);
useEventListener('dragleave', () => (depth.value = Math.max(0, depth.value - 1)));
useEventListener('dragover', (event) => hasFiles(event) && event.preventDefault());
useEventListener('drop', (event) => {
  depth.value = 0;
  if (!hasFiles(event)) return;
  event.preventDefault();
  void droppedFiles([...event.dataTransfer!.files]).then(takeFiles);
});
</script>

<template>
  <div v-if="depth > 0" class="centred veil">Drop surveys, terrain, a mesh, drill holes, map layers or a project</div>
</template>

<style scoped>
.veil {
  position: fixed;
  inset: 10px;
  z-index: 3000;
  border: 2px dashed rgb(var(--v-theme-primary));
  border-radius: 12px;
  background: rgba(var(--v-theme-surface), 0.9);
  font-size: 1.4rem;
  pointer-events: none;
}
</style>
