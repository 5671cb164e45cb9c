<script setup lang="ts">
import { askForUploads } from '#window/state/files';
import { takeFiles } from '#window/state/imports';
import { state } from '#window/state/state';
import { isOpening } from '../actions';
import RecentProjects from './RecentProjects.vue';

function browse() {
  isOpening.value = false;
  void askForUploads('.plumbline').then(takeFiles);
}
</script>

<template>
  <v-dialog v-if="isOpening" v-model="isOpening" width="720" scrollable aria-label="Open project">
    <v-card title="Open project">
      <v-card-text class="stack">
        <RecentProjects v-if="state.recents.length > 0" @opened="isOpening = false" />
        <p class="small muted">
          A browser cannot open a file in place, so a project from elsewhere is copied into
          {{ state.projectsFolder?.path }}. To work on it in place, start Plumbline with its path.
        </p>
      </v-card-text>
      <v-card-actions>
        <v-btn @click="isOpening = false">Cancel</v-btn>
        <v-btn color="primary" variant="tonal" @click="browse">Open a copy of another…</v-btn>
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>
