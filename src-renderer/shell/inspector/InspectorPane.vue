<script setup lang="ts">
import { computed, watch } from 'vue';
import type { ProjectState } from '#main/contract/contract';
import { isAboutRow } from '#main/contract/holes';
import { usePlannedHoles } from '#window/features/appraisal/use-planned-holes';
import BasementBar from '#window/features/basement/BasementBar.vue';
import BasementForm from '#window/features/basement/BasementForm.vue';
import { useBasementForecast, useControlMarks } from '#window/features/basement/use-basement';
import ConstraintList from '#window/features/constraints/ConstraintList.vue';
import HoleSetEditor from '#window/features/constraints/holes/HoleSetEditor.vue';
import { useHoleTraces } from '#window/features/constraints/holes/use-hole-traces';
import ModelUse from '#window/features/constraints/ModelUse.vue';
import RegionEditor from '#window/features/constraints/RegionEditor.vue';
import NewFinding from '#window/features/depths/NewFinding.vue';
import InvertBar from '#window/features/invert/InvertBar.vue';
import RunForm from '#window/features/invert/RunForm.vue';
import type { ForecastState } from '#window/features/invert/use-forecast';
import MeshEditor from '#window/features/mesh/MeshEditor.vue';
import StepList from '#window/features/prepare/StepList.vue';
import { call } from '#window/state/calls';
import { survey } from '#window/state/preparation';
import {
  estimating,
  isLive,
  keepSelection,
  selectedDocument,
  selectedInput,
  shownRun,
  step,
} from '#window/state/selection';
import { seekBasement } from '#window/state/start-run';
import NumberField from '#window/ui/NumberField.vue';
import InspectionFacts from '#window/ui/table-choices/InspectionFacts.vue';
import WarningList from '#window/ui/WarningList.vue';
import DocumentDetails from './DocumentDetails.vue';
import ItemHeader from './ItemHeader.vue';
import RunDetails from './RunDetails.vue';

const { project } = defineProps<{ project: ProjectState; forecast?: ForecastState }>();

useHoleTraces(() => project);
usePlannedHoles();
useControlMarks();
const basementForecast = useBasementForecast();
const SOUGHT = [
  { isBasement: false, title: '3-D model' },
  { isBasement: true, title: 'Depth to basement' },
];
const seeksBasement = computed(() => Boolean(project.draft.seeksBasement));

// Only a 3-D model can be live.
watch(seeksBasement, () => (isLive.value = false));

const input = computed(() => survey.value ?? selectedInput.value);
/** Those about rows of drill tables have a list of their own. */
const warnings = computed(() =>
  input.value?.data.inspection.warnings.filter((warning) => !isAboutRow(warning, input.value!.data.holes?.issues)),
);
</script>

<template>
  <aside aria-label="Inspector">
    <div :key="step" class="stack body" @focusin="step === 'Interpret' && keepSelection()">
      <template v-if="step === 'Interpret'">
        <NewFinding v-if="estimating" :key="estimating.survey" />
        <DocumentDetails v-else-if="selectedDocument" :item="selectedDocument" />
        <RunDetails v-else-if="shownRun" :run="shownRun" />
        <template v-else>
          <p class="small muted">Choose a run in the table, or press Invert to make one.</p>
          <SmallButton @click="estimating = {}">Quick depths, or fit a body</SmallButton>
        </template>
      </template>
      <template v-else>
        <template v-if="survey">
          <StepList />
          <v-divider />
        </template>
        <MeshEditor
          v-if="step === 'Mesh' && input?.data.kind !== 'terrain'"
          :project="project"
          :plan="forecast?.plan"
        />
        <template v-if="step === 'Constraints'">
          <ConstraintList :project="project" :plan="forecast?.plan" />
          <WarningList :warnings="forecast?.plan?.warnings" />
          <v-divider />
        </template>
        <template v-if="input">
          <ItemHeader :key="input.id" :item="input">
            <HoleSetEditor v-if="input.data.holes" :item="input" />
            <RegionEditor v-else-if="input.data.region" :item="input" :mesh="forecast?.plan?.mesh" />
            <ModelUse v-else-if="input.data.kind === 'constraint'" :item="input" />
            <NumberField
              v-else-if="input.data.control?.role === 'layer'"
              label="Its contrast with the basement"
              unit="g/cm³ or SI"
              :value="input.data.control.contrast"
              :save="(contrast) => call('control.setContrast', { id: input!.id, contrast })"
            />
            <InspectionFacts v-if="input.data.inspection.count > 0" :inspection="input.data.inspection" />
            <WarningList :warnings="warnings" />
          </ItemHeader>
          <v-divider />
        </template>
        <div v-if="step === 'Invert'" class="row" role="group" aria-label="Invert for">
          <SmallButton
            v-for="{ isBasement, title } in SOUGHT"
            :key="title"
            class="flex-grow-1"
            :color="isBasement === seeksBasement ? 'primary' : undefined"
            :active="isBasement === seeksBasement"
            :aria-pressed="isBasement === seeksBasement"
            @click="isBasement === seeksBasement || seekBasement(isBasement)"
            >{{ title }}</SmallButton
          >
        </div>
        <v-alert
          v-else-if="seeksBasement && step !== 'Data'"
          type="info"
          class="small"
          :icon="false"
          text="The next run is for depth to basement. It uses the terrain and any drill holes, but no mesh, regions or bounds."
        />
        <BasementForm v-if="seeksBasement && step === 'Invert'" :project="project" :plan="basementForecast.plan" />
        <RunForm v-else :project="project" :step="step" :plan="forecast?.plan" />
        <MeshEditor
          v-if="step === 'Mesh' && input?.data.kind === 'terrain'"
          :project="project"
          :plan="forecast?.plan"
        />
      </template>
    </div>
    <BasementBar v-if="seeksBasement" v-bind="basementForecast" />
    <InvertBar v-else :forecast="forecast" />
  </aside>
</template>

<style scoped>
aside {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
}
.body {
  overflow-y: auto;
  padding: 11px 14px 14px;
}
</style>
