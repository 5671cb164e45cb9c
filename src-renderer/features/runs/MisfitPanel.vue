<script setup lang="ts">
import type { HistoryEntry } from '../../../src-main/api/records';
import MisfitChart from '../../charts/MisfitChart.vue';
import ViewPanel from '../shell/ViewPanel.vue';

defineProps<{ history: readonly HistoryEntry[]; target: number }>();
</script>

<template>
  <ViewPanel
    title="Misfit by iteration"
    :empty="history.length === 0 ? 'The misfit is drawn as a run iterates.' : undefined"
  >
    <MisfitChart :history="history" :target="target" />
  </ViewPanel>
</template>
