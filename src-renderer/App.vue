<script setup lang="ts">
import { watchEffect } from 'vue';
import ControlDialog from './features/basement/ControlDialog.vue';
import ConstraintDialogs from './features/constraints/ConstraintDialogs.vue';
import HelpDialog from './features/help/HelpDialog.vue';
import ImportDialog from './features/import/ImportDialog.vue';
import { ACTIONS } from './shell/actions';
import AppBar from './shell/AppBar.vue';
import DropZone from './shell/DropZone.vue';
import NoticeBar from './shell/NoticeBar.vue';
import ProjectWorkspace from './shell/ProjectWorkspace.vue';
import PromptDialog from './shell/PromptDialog.vue';
import OpenDialog from './shell/start/OpenDialog.vue';
import StartPage from './shell/start/StartPage.vue';
import { useShortcuts } from './shell/use-shortcuts';
import { pendingControl } from './state/dialogs';
import { pendingImports } from './state/imports';
import { info, project, state } from './state/state';

useShortcuts();
if (info.value!.native && state.value.projectsFolder?.fault) ACTIONS.folder();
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
    <template v-if="pendingImports.length === 0">
      <ControlDialog
        v-if="pendingControl.length > 0"
        :key="`${pendingControl.length} ${pendingControl[0].files?.[0].name}`"
        v-bind="pendingControl[0]"
        @close="pendingControl = pendingControl.slice(1)"
      />
      <ConstraintDialogs v-else />
    </template>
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
