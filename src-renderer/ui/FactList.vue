<script setup lang="ts">
defineProps<{ /** Labels and their values. */ facts: readonly (readonly (string | undefined)[])[] }>();
</script>

<template>
  <dl class="facts">
    <template v-for="([label, text], i) in facts" :key="i">
      <dt>{{ label }}</dt>
      <dd>{{ text }}</dd>
    </template>
  </dl>
</template>
