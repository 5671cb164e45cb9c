<script setup lang="ts">
defineProps<{ titles: readonly string[]; rows: readonly (readonly string[])[]; isUsed: (column: number) => boolean }>();
</script>

<template>
  <v-table density="compact" class="sample-table small text-no-wrap">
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
.used {
  background: rgba(var(--v-theme-primary), 0.08);
}
</style>
