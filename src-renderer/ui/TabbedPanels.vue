<script setup lang="ts" generic="T extends string">
// Holds one `ViewPanel` at a time, and puts tabs where its title would be.
import { useElementSize } from '@vueuse/core';
import { useTemplateRef } from 'vue';

defineProps<{ tabs: readonly T[] }>();
const current = defineModel<T>({ required: true });
const { width } = useElementSize(useTemplateRef('bar'));
</script>

<template>
  <div class="tabbed" :style="{ '--title-room': `${width}px` }">
    <div ref="bar" class="bar" role="tablist">
      <button
        v-for="tab in tabs"
        :key="tab"
        class="heading"
        role="tab"
        :aria-selected="tab === current"
        @click="current = tab"
      >
        {{ tab }}
      </button>
    </div>
    <slot />
  </div>
</template>

<style scoped>
.tabbed {
  position: relative;
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
}
.tabbed :deep(.panel-title) {
  visibility: hidden;
  flex: 0 0 var(--title-room);
}
.bar {
  position: absolute;
  top: 0;
  left: 2px;
  z-index: 1;
  display: flex;
}
button {
  height: 32px;
  padding: 2px 10px 0;
  border-bottom: 2px solid transparent;
}
[aria-selected='true'] {
  border-color: currentcolor;
  color: rgb(var(--v-theme-primary));
}
</style>
