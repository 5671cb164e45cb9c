<script setup lang="ts">
import { defineAsyncComponent } from 'vue';
import { isHelpOpen } from './help';

const HelpReader = defineAsyncComponent(() => import('./HelpReader.vue'));
</script>

<template>
  <v-dialog v-model="isHelpOpen" width="1180" height="100%" transition="fade-transition" aria-label="Help">
    <HelpReader v-if="isHelpOpen" />
  </v-dialog>
</template>
