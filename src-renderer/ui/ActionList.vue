<script setup lang="ts">
defineProps<{ actions: readonly { readonly label: string; run(): unknown }[] }>();
</script>

<template>
  <v-list role="menu">
    <v-list-item
      v-for="action in actions"
      :key="action.label"
      role="menuitem"
      :title="action.label"
      @click="action.run()"
    />
  </v-list>
</template>
