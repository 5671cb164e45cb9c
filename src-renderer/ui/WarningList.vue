<script setup lang="ts">
defineProps<{ warnings?: readonly string[] }>();
</script>

<template>
  <v-alert v-for="warning in warnings" :key="warning" type="warning" class="small" :icon="false" :text="warning" />
</template>
