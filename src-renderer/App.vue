<script setup lang="ts">
import { watchEffect } from 'vue';
import { project } from './app/state';
import HelpDialog from './features/help/HelpDialog.vue';
import ImportDialog from './features/import/ImportDialog.vue';
import AppBar from './features/shell/AppBar.vue';
import DropZone from './features/shell/DropZone.vue';
import NoticeBar from './features/shell/NoticeBar.vue';
import ProjectWorkspace from './features/shell/ProjectWorkspace.vue';
import PromptDialog from './features/shell/PromptDialog.vue';
import { useShortcuts } from './features/shell/use-shortcuts';
import OpenDialog from './features/start/OpenDialog.vue';
import StartPage from './features/start/StartPage.vue';

useShortcuts();
watchEffect(() => (document.title = project.value ? `${project.value.name} – Plumbline` : 'Plumbline'));
</script>

<template>
  <v-app>
    <div class="frame">
      <AppBar />
      <ProjectWorkspace v-if="project" :key="project.path" :project="project" />
      <StartPage v-else />
    </div>
    <DropZone />
    <HelpDialog />
    <ImportDialog />
    <OpenDialog />
    <PromptDialog />
    <NoticeBar />
  </v-app>
</template>

<style scoped>
.frame {
  display: grid;
  grid-template: 44px minmax(0, 1fr) / minmax(0, 1fr);
  height: 100vh;
}
</style>
