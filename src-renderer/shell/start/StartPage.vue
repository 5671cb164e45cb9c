<script setup lang="ts">
import { mdiTrayArrowDown } from '@mdi/js';
import { call } from '#window/state/calls';
import { step } from '#window/state/selection';
import { busyWith, info, state, whileBusy } from '#window/state/state';
import { ACTIONS } from '../actions';
import RecentProjects from './RecentProjects.vue';

async function openExample(name: string) {
  await whileBusy('Building the example', () => call('project.example', { name }));
  step.value = 'Interpret';
}
</script>

<template>
  <main>
    <div class="page stack">
      <section class="target stack">
        <v-icon :icon="mdiTrayArrowDown" size="44" color="primary" />
        <h2>Drop a gravity or magnetic survey here</h2>
        <p class="muted">
          A table of positions and readings, a grid, or a gravimeter's dump. Check its preview, press Invert, and see
          the ground in 3-D.
        </p>
        <div class="row">
          <PrimaryButton @click="ACTIONS.import()">Choose a survey file…</PrimaryButton>
          <v-btn @click="ACTIONS.open()">Open project…</v-btn>
          <v-btn @click="ACTIONS.new()">New project…</v-btn>
          <v-btn @click="ACTIONS.tutorial()">Ten-minute tutorial</v-btn>
        </div>
      </section>
      <h2 class="heading mt-3">Examples</h2>
      <div class="examples">
        <v-card
          v-for="example in info?.examples"
          :key="example.name"
          border
          flat
          tag="button"
          class="card-button pa-4"
          :disabled="Boolean(busyWith)"
          @click="openExample(example.name)"
        >
          <p class="font-weight-medium">{{ example.title }}</p>
          <p class="small muted mt-1">{{ example.summary }}</p>
        </v-card>
      </div>
      <template v-if="state.recents.length > 0">
        <h2 class="heading mt-3">Recent projects</h2>
        <RecentProjects />
      </template>
    </div>
  </main>
</template>

<style scoped>
main {
  overflow-y: auto;
}
.page {
  max-width: 900px;
  margin: 0 auto;
  padding: 32px 24px;
}
.target {
  align-items: center;
  padding: 24px 12%;
  border: 1.5px dashed rgba(var(--v-theme-primary), 0.55);
  border-radius: 12px;
  background: rgb(var(--v-theme-surface));
  text-align: center;
}
.target h2 {
  font-size: 1.55rem;
  font-weight: 600;
}
.examples {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(240px, 1fr));
  gap: 14px;
}
</style>
