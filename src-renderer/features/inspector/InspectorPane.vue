<script setup lang="ts">
import type { ProjectState } from '../../../src-main/api/contract';
import { selectedInput, shownRun, step } from '../../app/selection';
import InspectionFacts from '../import/InspectionFacts.vue';
import InvertBar from '../invert/InvertBar.vue';
import RunForm from '../invert/RunForm.vue';
import type { ForecastState } from '../invert/use-forecast';
import ItemHeader from './ItemHeader.vue';
import RunDetails from './RunDetails.vue';

defineProps<{ project: ProjectState; forecast?: ForecastState }>();
</script>

<template>
  <aside aria-label="Inspector">
    <div :key="step" class="stack body">
      <template v-if="step === 'Interpret'">
        <RunDetails v-if="shownRun" :run="shownRun" />
        <p v-else class="small muted">Choose a run in the table, or press Invert to make one.</p>
      </template>
      <template v-else>
        <template v-if="selectedInput">
          <ItemHeader :key="selectedInput.id" :item="selectedInput">
            <InspectionFacts :inspection="selectedInput.data.inspection" />
            <v-alert
              v-for="warning in selectedInput.data.inspection.warnings"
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
