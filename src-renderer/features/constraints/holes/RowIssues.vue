<script setup lang="ts">
import type { RowIssue } from '#main/contract/holes';

defineProps<{ issues: readonly RowIssue[] }>();
</script>

<template>
  <ul v-if="issues.length > 0" class="small" tabindex="0" aria-label="Rows to check">
    <li v-for="({ table, line, text }, i) in issues" :key="i">
      <span class="text-warning">{{ table }}, line {{ line }}:</span> {{ text }}
    </li>
  </ul>
</template>

<style scoped>
ul {
  max-height: 170px;
  overflow-y: auto;
  padding: 4px 10px;
  border: var(--line);
  border-radius: 4px;
  list-style: none;
  overflow-wrap: anywhere;
}
li {
  padding: 2px 0;
}
</style>
