<script setup lang="ts">
import { watch } from 'vue';
import type { ProjectState } from '#main/contract/contract';
import { useFindings } from '#window/features/depths/findings';
import ExportDialog from '#window/features/export/ExportDialog.vue';
import SweepDialog from '#window/features/invert/SweepDialog.vue';
import { useForecast } from '#window/features/invert/use-forecast';
import PositionsDialog from '#window/features/prepare/PositionsDialog.vue';
import PrepareWorkspace from '#window/features/prepare/PrepareWorkspace.vue';
import { useProfileLines } from '#window/features/profile/profiles';
import ProfileWorkspace from '#window/features/profile/ProfileWorkspace.vue';
import ReportWorkspace from '#window/features/report/ReportWorkspace.vue';
import SimulationPanel from '#window/features/simulation/SimulationPanel.vue';
import UnitsDialog from '#window/features/units/UnitsDialog.vue';
import { isEditingUnits, pendingPositions } from '#window/state/dialogs';
import { maximized } from '#window/state/display';
import { step } from '#window/state/selection';
import { useDrawables } from '#window/views/data/use-datasets';
import InspectorPane from './inspector/InspectorPane.vue';
import StatusBar from './StatusBar.vue';
import ProjectTree from './tree/ProjectTree.vue';
import ViewsWorkspace from './ViewsWorkspace.vue';

const { project } = defineProps<{ project: ProjectState }>();

const forecast = useForecast(() => project);
const drawables = useDrawables(
  () => project,
  () => forecast.value?.plan?.mesh,
);
useProfileLines(drawables);
useFindings();

watch(step, () => (maximized.value = undefined), { flush: 'sync' });
</script>

<template>
  <main :class="{ filled: maximized }">
    <ProjectTree v-show="!maximized" :project="project" />
    <ReportWorkspace v-if="step === 'Report'" class="report" :project="project" />
    <PrepareWorkspace v-else-if="step === 'Data'" />
    <ProfileWorkspace v-else-if="step === 'Profile'" />
    <ViewsWorkspace v-else :project="project" :drawables="drawables" />
    <SimulationPanel v-if="step === 'Simulate'" v-show="!maximized" />
    <InspectorPane
      v-else-if="step !== 'Report' && step !== 'Profile'"
      v-show="!maximized"
      :project="project"
      :forecast="forecast"
    />
    <StatusBar class="full-row" :project="project" />
    <SweepDialog />
    <ExportDialog />
    <UnitsDialog v-if="isEditingUnits" :project="project" :plan="forecast?.plan" :refusal="forecast?.fault" />
    <PositionsDialog
      v-if="pendingPositions"
      :key="pendingPositions.files[0].name"
      v-bind="pendingPositions"
      @close="pendingPositions = undefined"
    />
  </main>
</template>

<style scoped>
main {
  display: grid;
  grid-template: minmax(0, 1fr) 32px / clamp(170px, 14vw, 280px) minmax(0, 1fr) clamp(280px, 22vw, 360px);
  gap: 1px;
  background: rgba(var(--v-border-color), 0.13);
}
.filled {
  grid-template-columns: minmax(0, 1fr);
}
main > :not(.workspace) {
  background: rgb(var(--v-theme-surface));
}
.report {
  grid-column: 2 / -1;
}
</style>
