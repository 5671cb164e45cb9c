<script setup lang="ts">
import { FINDING_FORMATS } from '#main/contract/depths';
import { EXPORT_FORMATS } from '#main/contract/export-formats';
import ActionList from '#window/ui/ActionList.vue';
import { exportFinding } from './findings';

const { id, kind } = defineProps<{ id: number; kind: keyof typeof FINDING_FORMATS }>();

const actions = FINDING_FORMATS[kind].map((format) => ({
  label: kind === 'body' && format === 'csv' ? 'Measures and hole, as CSV' : EXPORT_FORMATS[format].label,
  run: () => exportFinding(id, format),
}));
</script>

<template>
  <v-menu>
    <template #activator="{ props }"><SmallButton v-bind="props">Export</SmallButton></template>
    <ActionList :actions="actions" />
  </v-menu>
</template>
