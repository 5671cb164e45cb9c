<script setup lang="ts">
import { computed } from 'vue';
import { crsOf, type RunItem } from '#main/contract/records';
import { basementFacts, RANGE_NOTE } from '#main/figures/basement-text';
import { numberText } from '#main/figures/number-text';
import HoleMisfits from '#window/features/constraints/holes/HoleMisfits.vue';
import CompareChooser from '#window/features/fit/CompareChooser.vue';
import FitVerdict from '#window/features/fit/FitVerdict.vue';
import GeologyButton from '#window/features/units/GeologyButton.vue';
import { call } from '#window/state/calls';
import { ignoringRepeats } from '#window/state/requests';
import { describeRun, standingOf } from '#window/state/run-text';
import { isLive, step } from '#window/state/selection';
import { inform, project } from '#window/state/state';
import FactList from '#window/ui/FactList.vue';
import WarningList from '#window/ui/WarningList.vue';
import { useLinkedViews } from '#window/views/data/linked-views';
import AppraisalList from './AppraisalList.vue';
import ItemHeader from './ItemHeader.vue';

const { run } = defineProps<{ run: RunItem }>();

const { primary } = useLinkedViews();
const standing = computed(() => standingOf(run));
const results = computed(() => {
  if (!run.summary) return {};
  const { chiSquared, target, iterations, seconds, stations, rockCells, operator } = run.summary;
  return {
    'Misfit χ²': `${numberText(chiSquared)} (target ${numberText(target)})`,
    Iterations: `${iterations}, in ${numberText(seconds, 2)} s`,
    Readings: numberText(stations),
    ...(!run.settings.basement && { 'Active cells': numberText(rockCells) }),
    Operator: `${operator.kind}, error ${operator.error.toExponential(0)}`,
  };
});
const origins = computed(() => ({
  ...Object.fromEntries(Object.entries(describeRun(run)).filter(([, text]) => text !== '')),
  Started: new Date(run.createdAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' }),
  ...(run.summary && { Plumbline: run.summary.version }),
}));

const lookBeneath = ignoringRepeats(async () => {
  await call('basement.constrain', { run: run.id });
  step.value = 'Constraints';
  inform('The fill is now fixed in the next run, which is a 3-D one.');
});
</script>

<template>
  <ItemHeader :key="run.id" :item="run">
    <v-alert
      v-if="!run.summary?.converged"
      :type="standing.tone"
      class="small"
      role="status"
      :text="standing.explanation"
    />
    <v-alert
      v-if="run.changedInputs.length > 0"
      type="warning"
      class="small"
      :text="`Out of date: ${run.changedInputs.join(', ')} changed after this run, or was deleted. The run keeps its own copy.`"
    />
    <v-alert
      v-if="!primary.isInProjectCrs"
      type="warning"
      class="small"
      :text="`This run is in ${primary.dataset.crs}, and the project is now in ${crsOf(project!.inputs)}. Drill holes, regions and map layers are hidden, since they would be misplaced.`"
    />
    <template v-if="run.settings.basement && primary.dataset.basement">
      <FactList :facts="Object.entries(basementFacts(primary.dataset.basement))" />
      <p class="small muted">{{ RANGE_NOTE }}</p>
      <SmallButton title="Fixes the cells above this surface, to look beneath the cover" @click="lookBeneath"
        >Use as a constraint of a 3-D run</SmallButton
      >
    </template>
    <GeologyButton v-if="primary.geology" />
    <FitVerdict v-if="!isLive" />
    <WarningList :warnings="run.summary?.warnings" />
    <AppraisalList :run="run" />
    <HoleMisfits
      v-if="run.status === 'done' && !run.settings.basement && run.inputs.some(({ kind }) => kind === 'holes')"
      :run="run"
    />
    <CompareChooser v-if="run.status === 'done'" />
    <dl v-if="run.summary" class="facts">
      <template v-for="({ name, chiSquared, target }, i) in run.summary.surveys" :key="i">
        <dt class="clip survey" :title="name">χ², {{ name }}</dt>
        <dd>{{ numberText(chiSquared) }} (target {{ numberText(target) }})</dd>
      </template>
      <template v-for="(text, label) in results" :key="label">
        <dt>{{ label }}</dt>
        <dd>{{ text }}</dd>
      </template>
    </dl>
  </ItemHeader>
  <h3 class="heading">Inputs and settings</h3>
  <FactList :facts="Object.entries(origins)" />
  <p v-for="note in run.summary?.notes" :key="note" class="small muted">{{ note }}</p>
</template>

<style scoped>
.survey {
  max-width: 9em;
}
</style>
