<script setup lang="ts">
import type { ProjectState } from '../../../src-main/api/contract';
import InspectorPane from '../inspector/InspectorPane.vue';
import SweepDialog from '../invert/SweepDialog.vue';
import { useForecast } from '../invert/use-forecast';
import MisfitPanel from '../runs/MisfitPanel.vue';
import RunTable from '../runs/RunTable.vue';
import ProjectTree from '../tree/ProjectTree.vue';
import MapPanel from '../views/MapPanel.vue';
import ModelPanel from '../views/ModelPanel.vue';
import { useShown } from '../views/use-shown';
import StatusBar from './StatusBar.vue';

const { project } = defineProps<{ project: ProjectState }>();

const forecast = useForecast(() => project);
const shown = useShown(
  () => project,
  () => forecast.value?.plan?.mesh,
);
</script>

<template>
  <main>
    <ProjectTree class="tree" :project="project" />
    <div class="split upper">
      <MapPanel :shown="shown" />
      <ModelPanel :shown="shown" />
    </div>
    <div class="split lower">
      <RunTable :project="project" />
      <MisfitPanel :history="shown.history" :target="shown.target" />
    </div>
    <InspectorPane class="inspector" :project="project" :forecast="forecast" />
    <StatusBar class="status" :project="project" />
    <SweepDialog />
  </main>
</template>

<style scoped>
main {
  display: grid;
  grid-template:
    'tree upper inspector' minmax(0, 1fr)
    'tree lower inspector' clamp(170px, 26vh, 300px)
    'status status status' 32px
    / clamp(180px, 15.5vw, 280px) minmax(0, 1fr) clamp(280px, 22vw, 360px);
}
main,
.split {
  gap: 1px;
  background: rgba(var(--v-border-color), 0.13);
}
main > :not(.split),
.split > * {
  background: rgb(var(--v-theme-surface));
}
.split {
  display: grid;
  grid-template-rows: minmax(0, 1fr);
  background: none;
}
.upper {
  grid-area: upper;
  grid-template-columns: minmax(0, 2fr) minmax(0, 3fr);
}
.lower {
  grid-area: lower;
  grid-template-columns: minmax(0, 5fr) minmax(0, 3fr);
}
.tree {
  grid-area: tree;
}
.inspector {
  grid-area: inspector;
}
.status {
  grid-area: status;
}
</style>
