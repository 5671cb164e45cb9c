<script setup lang="ts">
import { mdiAlertCircleOutline, mdiCheckCircleOutline, mdiCloseCircleOutline } from '@mdi/js';
import { COMPONENTS } from '#main/contract/quantities';
import type { Finding } from '#main/contract/simulation';

defineProps<{ findings: readonly Finding[] }>();

const MARKS = {
  yes: { icon: mdiCheckCircleOutline, color: 'success' },
  barely: { icon: mdiAlertCircleOutline, color: 'warning' },
  no: { icon: mdiCloseCircleOutline, color: 'error' },
};
</script>

<template>
  <ul class="stack tight small pa-0" aria-label="Would it be detected?">
    <li v-for="{ component, verdict, text } in findings" :key="component" class="row">
      <v-icon v-bind="MARKS[verdict]" size="17" />
      <span
        ><b>{{ COMPONENTS[component].label }}:</b> {{ text }}</span
      >
    </li>
  </ul>
</template>

<style scoped>
li.row {
  align-items: start;
}
b {
  font-weight: 600;
}
</style>
