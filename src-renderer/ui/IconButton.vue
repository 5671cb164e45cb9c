<script setup lang="ts">
defineProps<{ icon: string; label: string; small?: boolean }>();
</script>

<template>
  <v-btn icon :size="small ? 24 : 32" :aria-label="label" :title="label">
    <v-icon :icon="icon" :size="small ? 16 : 20" />
  </v-btn>
</template>
