<script setup lang="ts" generic="T">
// A compact list for a toolbar.
defineProps<{ label: string; items: readonly { readonly value: T; readonly title: string }[] }>();
const model = defineModel<T>({ required: true });
</script>

<template>
  <select v-model="model" class="small" :aria-label="label" :title="label">
    <option v-for="item in items" :key="String(item.value)" :value="item.value">{{ item.title }}</option>
  </select>
</template>

<style scoped>
select {
  min-width: 0;
  max-width: 190px;
  height: 24px;
  padding: 0 3px;
  border: var(--line);
  border-radius: 5px;
  background: rgb(var(--v-theme-surface));
  color: inherit;
  font-family: inherit;
  appearance: auto;
  text-overflow: ellipsis;
}
</style>
