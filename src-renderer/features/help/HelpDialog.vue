<script setup lang="ts">
import { isHelpOpen } from './help';
import HelpReader from './HelpReader.vue';
</script>

<template>
  <v-dialog v-model="isHelpOpen" width="1180" height="100%" transition="fade-transition" aria-label="Help">
    <HelpReader v-if="isHelpOpen" />
  </v-dialog>
</template>
