<script setup lang="ts">
defineProps<{ titles: readonly string[]; rows: readonly (readonly string[])[]; isUsed: (column: number) => boolean }>();
</script>

<template>
  <v-table density="compact" class="sample small">
    <thead>
      <tr>
        <th v-for="(title, column) in titles" :key="column" :class="{ used: isUsed(column) }">{{ title }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(cells, row) in rows" :key="row">
        <td v-for="(_, column) in titles" :key="column" :class="isUsed(column) ? 'used' : 'muted'">
          {{ cells[column] }}
        </td>
      </tr>
    </tbody>
  </v-table>
</template>

<style scoped>
.sample {
  --v-table-row-height: 24px;
  --v-table-header-height: 26px;
  border: var(--line);
  white-space: nowrap;
  font-variant-numeric: tabular-nums;
}
.used {
  background: rgba(var(--v-theme-primary), 0.08);
}
</style>
