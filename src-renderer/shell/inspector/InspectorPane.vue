<script setup lang="ts">
import { computed } from 'vue';
import type { ProjectState } from '#main/contract/contract';
import { isAboutRow } from '#main/contract/holes';
import { usePlannedHoles } from '#window/features/appraisal/use-planned-holes';
import ConstraintList from '#window/features/constraints/ConstraintList.vue';
import HoleSetEditor from '#window/features/constraints/holes/HoleSetEditor.vue';
import { useHoleTraces } from '#window/features/constraints/holes/use-hole-traces';
import ModelUse from '#window/features/constraints/ModelUse.vue';
import RegionEditor from '#window/features/constraints/RegionEditor.vue';
import InvertBar from '#window/features/invert/InvertBar.vue';
import RunForm from '#window/features/invert/RunForm.vue';
import type { ForecastState } from '#window/features/invert/use-forecast';
import MeshEditor from '#window/features/mesh/MeshEditor.vue';
import StepList from '#window/features/prepare/StepList.vue';
import { survey } from '#window/state/preparation';
import { keepSelection, selectedDocument, selectedInput, shownRun, step } from '#window/state/selection';
import InspectionFacts from '#window/ui/table-choices/InspectionFacts.vue';
import WarningList from '#window/ui/WarningList.vue';
import DocumentDetails from './DocumentDetails.vue';
import ItemHeader from './ItemHeader.vue';
import RunDetails from './RunDetails.vue';

const { project } = defineProps<{ project: ProjectState; forecast?: ForecastState }>();

useHoleTraces(() => project);
usePlannedHoles();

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
        <DocumentDetails v-if="selectedDocument" :item="selectedDocument" />
        <RunDetails v-else-if="shownRun" :run="shownRun" />
        <p v-else class="small muted">Choose a run in the table, or press Invert to make one.</p>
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
            <InspectionFacts v-if="input.data.inspection.count > 0" :inspection="input.data.inspection" />
            <WarningList :warnings="warnings" />
          </ItemHeader>
          <v-divider />
        </template>
        <RunForm :project="project" :step="step" :plan="forecast?.plan" />
        <MeshEditor
          v-if="step === 'Mesh' && input?.data.kind === 'terrain'"
          :project="project"
          :plan="forecast?.plan"
        />
      </template>
    </div>
    <InvertBar :forecast="forecast" />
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
