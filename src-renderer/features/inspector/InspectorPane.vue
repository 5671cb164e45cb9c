<script setup lang="ts">
import { computed } from 'vue';
import type { ProjectState } from '../../../src-main/api/contract';
import { selectedDocument, selectedInput, shownRun, step } from '../../app/selection';
import InspectionFacts from '../import/InspectionFacts.vue';
import InvertBar from '../invert/InvertBar.vue';
import RunForm from '../invert/RunForm.vue';
import type { ForecastState } from '../invert/use-forecast';
import { survey } from '../prepare/preparation';
import StepList from '../prepare/StepList.vue';
import DocumentDetails from './DocumentDetails.vue';
import ItemHeader from './ItemHeader.vue';
import RunDetails from './RunDetails.vue';

defineProps<{ project: ProjectState; forecast?: ForecastState }>();

const input = computed(() => survey.value ?? selectedInput.value);
</script>

<template>
  <aside aria-label="Inspector">
    <div :key="step" class="stack body">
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
        <template v-if="input">
          <ItemHeader :key="input.id" :item="input">
            <InspectionFacts :inspection="input.data.inspection" />
            <v-alert
              v-for="warning in input.data.inspection.warnings"
              :key="warning"
              type="warning"
              class="small"
              :icon="false"
              :text="warning"
            />
          </ItemHeader>
          <v-divider />
        </template>
        <RunForm :project="project" :step="step" :plan="forecast?.plan" />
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
