<script setup lang="ts">
import { mdiChevronDown, mdiChevronRight } from '@mdi/js';
import { computed, ref } from 'vue';
import { isConstraint } from '#main/contract/constraints';
import type { Forecast, ProjectState } from '#main/contract/contract';
import type { InputKind } from '#main/contract/imports';
import type { SettingField } from '#main/contract/records';
import { suitsSurveys } from '#main/contract/survey-facts';
import { call } from '#window/state/calls';
import { KINDS, step as currentStep, type Step } from '#window/state/selection';
import { draftInputs, info } from '#window/state/state';
import SettingInput from '#window/ui/SettingInput.vue';
import WarningList from '#window/ui/WarningList.vue';
import ClusterControls from './cluster/ClusterControls.vue';
import SolverTools from './lab/SolverTools.vue';
import { suitingSolver } from './lab/suiting-solver';

const { project, step, plan } = defineProps<{ project: ProjectState; step: Step; plan?: Forecast }>();

const WITHOUT: Partial<Record<InputKind, string>> = {
  terrain: 'From the stations',
  mesh: 'Designed from the stations',
};
const showsAdvanced = ref(false);

const kinds = computed(() =>
  (Object.keys(KINDS) as InputKind[]).filter(
    (kind) => KINDS[kind].step === step && !isConstraint(kind) && kind !== 'control',
  ),
);
const itemsOf = (kind: InputKind) =>
  project.inputs.filter(({ data }) => data.kind === kind).map(({ id, name }) => ({ value: id, title: name }));
const chosen = (kind: InputKind) =>
  project.draft.inputs.filter((id) => itemsOf(kind).some(({ value }) => value === id));

function choose(kind: InputKind, ids: readonly number[]) {
  return call('draft.update', {
    inputs: [...project.draft.inputs.filter((id) => !chosen(kind).includes(id)), ...ids.filter(Boolean)],
  });
}

function isOffered(field: SettingField): boolean {
  const { key, group, methods } = field;
  if (!suitsSurveys(field, draftInputs.value)) return false;
  const method = project.draft.settings.method ?? plan?.method;
  // A faulty setting leaves no plan to give the method, and must stay in reach.
  const mayBeAtFault = !plan && (project.draft.settings[key] ?? null) !== null;
  if (methods && !methods.some((name) => name === method) && !mayBeAtFault) return false;
  if (step === 'Mesh') return group === 'Mesh' && (chosen('mesh').length === 0 || Boolean(project.draft.settings[key]));
  if (step === 'Constraints') return field.type === 'range' || field.type === 'units' || group === step;
  return group === step || (step === 'Invert' && (group === 'Model' || group === 'Advanced'));
}

const fields = computed(() => suitingSolver(info.value!.settingFields.filter(isOffered), project.draft.settings));
/** What is wrong with a survey comes first, since no setting will mend it. Such a warning opens with its name. */
const isOfSurvey = (warning: string) => itemsOf('survey').some(({ title }) => warning.startsWith(title));
const surveyWarnings = computed(() => (step === 'Invert' && plan?.warnings.filter(isOfSurvey)) || []);
const set = ({ key }: SettingField, value: unknown) => call('draft.update', { settings: { [key]: value } });
</script>

<template>
  <h2 class="heading">
    {{ step === 'Invert' ? 'The next run' : step === 'Constraints' ? 'Everywhere' : `${step} for the next run` }}
  </h2>
  <v-alert v-if="surveyWarnings.length > 0" type="warning" class="small" :icon="false">
    <p v-for="warning in surveyWarnings" :key="warning" class="mb-2">{{ warning }}</p>
    <SmallButton @click="currentStep = 'Data'">Prepare the survey</SmallButton>
  </v-alert>
  <template v-for="kind in kinds" :key="kind">
    <v-select
      v-if="kind === 'survey'"
      label="Surveys"
      multiple
      no-data-text="Import a survey first"
      :items="itemsOf(kind)"
      :model-value="chosen(kind)"
      @update:model-value="choose(kind, $event)"
    />
    <v-select
      v-else
      :label="KINDS[kind].label"
      :items="[{ value: 0, title: WITHOUT[kind] }, ...itemsOf(kind)]"
      :model-value="chosen(kind)[0] ?? 0"
      @update:model-value="choose(kind, [$event])"
    />
  </template>
  <SettingInput
    v-for="field in fields.filter(({ group }) => group !== 'Advanced')"
    :key="field.key"
    :field="field"
    :value="project.draft.settings[field.key]"
    @change="set(field, $event)"
  />
  <template v-if="step === 'Invert'">
    <v-btn
      class="align-self-start ml-n2"
      size="small"
      :prepend-icon="showsAdvanced ? mdiChevronDown : mdiChevronRight"
      :aria-expanded="showsAdvanced"
      @click="showsAdvanced = !showsAdvanced"
      >Advanced</v-btn
    >
    <SettingInput
      v-for="field in fields.filter(({ group }) => group === 'Advanced' && showsAdvanced)"
      :key="field.key"
      :field="field"
      :value="project.draft.settings[field.key]"
      @change="set(field, $event)"
    />
    <template v-if="showsAdvanced">
      <SolverTools :project="project" />
      <ClusterControls />
    </template>
  </template>
  <template v-if="plan && (step === 'Invert' || step === 'Mesh')">
    <WarningList :warnings="plan.warnings.filter((text) => !surveyWarnings.includes(text))" />
    <h3 v-if="plan.notes.length > 0" class="heading">Chosen for you</h3>
    <p v-for="note in plan.notes" :key="note" class="small muted">{{ note }}</p>
  </template>
</template>
