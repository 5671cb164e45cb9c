<script setup lang="ts">
import { defineAsyncComponent, ref } from 'vue';
import type { ProjectState } from '#main/contract/contract';
import type { ToolName } from '#main/contract/lab-tools';

defineProps<{ project: ProjectState }>();

const ToolDialog = defineAsyncComponent(() => import('./ToolDialog.vue'));
const opened = ref<ToolName>();
</script>

<template>
  <div>
    <div class="row">
      <SmallButton @click="opened = 'compare-solvers'">Compare solvers</SmallButton>
      <SmallButton @click="opened = 'noise'">More tools</SmallButton>
    </div>
    <p class="muted field-help">Noise level, rules for α, a quick look, the spectrum, a fitted body and gridding.</p>
    <ToolDialog v-if="opened" :first="opened" :project="project" @close="opened = undefined" />
  </div>
</template>
