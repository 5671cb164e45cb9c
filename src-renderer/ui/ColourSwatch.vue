<script setup lang="ts">
defineProps<{ colour?: string }>();
</script>

<template>
  <span :style="{ background: colour }" />
</template>

<style scoped>
span {
  flex: none;
  width: 12px;
  height: 12px;
  border: 1px solid rgba(var(--v-border-color), 0.35);
  border-radius: 2px;
}
</style>
