<script setup lang="ts">
import { mdiArrowDown, mdiArrowUp, mdiDeleteOutline, mdiPlus } from '@mdi/js';
import { computed, watch } from 'vue';
import type { Preparation } from '#main/contract/preparation';
import { COMPONENTS } from '#main/contract/quantities';
import type { Step } from '#main/contract/records';
import {
  addSteps,
  chosenStep,
  components,
  editSteps,
  isPreparing,
  labelOf,
  lasso,
  preparation,
  steps,
  survey,
  typeOf,
} from '#window/state/preparation';
import { ignoringRepeats } from '#window/state/requests';
import { info } from '#window/state/state';
import IconButton from '#window/ui/IconButton.vue';
import StepField from './StepField.vue';

const types = computed(() =>
  info.value!.stepTypes.filter(
    ({ only, aboveGround }) =>
      (!only || components.value.includes(only)) && !(aboveGround && survey.value?.data.placement === 'borehole'),
  ),
);
const targets = computed(() => [
  { value: '', title: 'Every component' },
  ...components.value.map((value) => ({ value, title: COMPONENTS[value].label })),
]);
const isAtFault = (index: number) => Boolean(preparation.value?.fault) && preparation.value!.outcomes.length === index;

/** Without the keys that were emptied. */
const changed = (step: Step, changes: object) => JSON.parse(JSON.stringify({ ...step, ...changes })) as Step;
const change = (index: number, changes: object, verb = 'Change') =>
  editSteps(`${verb} ${labelOf(steps.value[index])}`, (list) => list.with(index, changed(list[index], changes)));
const add = ignoringRepeats((type: string) => (type === 'exclude-area' ? void lasso(type) : addSteps({ type })));

const move = ignoringRepeats(async (index: number, to: number) => {
  await editSteps(`Move ${labelOf(steps.value[index])}`, (list) => list.with(index, list[to]).with(to, list[index]));
  chosenStep.value = to;
});

const remove = ignoringRepeats(async (index: number) => {
  chosenStep.value = undefined;
  await editSteps(`Remove ${labelOf(steps.value[index])}`, (list) => list.toSpliced(index, 1));
});

const accept = ignoringRepeats(async ({ steps: proposed, list }: NonNullable<Preparation['proposal']>) => {
  await editSteps(`Add ${proposed.map(labelOf).join(', ')}`, () => list);
  chosenStep.value = list.findLastIndex(({ type }) => type === proposed.at(-1)!.type);
});

let ledTo: number | undefined;
// Opens the next step that lacks an input, such as a gravimeter's station positions and then its base tie.
watch(
  () => (!isPreparing.value && preparation.value?.fault ? preparation.value.outcomes.length : undefined),
  (atFault) => {
    if (atFault === undefined || atFault === ledTo) return;
    const step = steps.value[(ledTo = atFault)];
    if (step && typeOf(step)?.fields.some(({ key, needed }) => needed && step[key] === undefined))
      chosenStep.value = atFault;
  },
  { immediate: true },
);
</script>

<template>
  <section class="stack tight" aria-label="Preparation">
    <div class="row justify-space-between">
      <h2 class="heading">Preparation</h2>
      <v-menu max-height="620">
        <template #activator="{ props }"
          ><SmallButton v-bind="props" color="primary" :prepend-icon="mdiPlus">Add a step</SmallButton></template
        >
        <v-list role="menu">
          <template v-for="({ type, label, group }, i) in types" :key="type">
            <div v-if="group !== types[i - 1]?.group" class="heading px-4 pt-2 pb-1" role="presentation">
              {{ group }}
            </div>
            <v-list-item role="menuitem" min-height="28" :title="label" @click="add(type)" />
          </template>
        </v-list>
      </v-menu>
    </div>
    <p v-if="steps.length === 0" class="small muted">
      The readings are inverted as imported. A run estimates their uncertainties and regional field. Add steps to reduce
      or clean them.
    </p>
    <div
      v-for="(step, i) in steps"
      :key="i"
      class="step"
      :class="{ open: i === chosenStep }"
      role="group"
      :aria-label="labelOf(step)"
    >
      <div class="row head">
        <input
          type="checkbox"
          :checked="!step.off"
          :aria-label="`Apply ${labelOf(step)}`"
          @change="change(i, { off: step.off ? undefined : true }, step.off ? 'Switch on' : 'Switch off')"
        />
        <button
          class="clip"
          :title="labelOf(step)"
          :class="
            isAtFault(i)
              ? 'text-error'
              : step.off
                ? 'muted'
                : preparation?.outcomes[i]?.warnings.length
                  ? 'text-warning'
                  : ''
          "
          :aria-expanded="i === chosenStep"
          @click="chosenStep = i === chosenStep ? undefined : i"
        >
          {{ i + 1 }}. {{ labelOf(step) }}
        </button>
        <template v-if="i === chosenStep">
          <IconButton small :icon="mdiArrowUp" label="Move up" :disabled="i === 0" @click="move(i, i - 1)" />
          <IconButton
            small
            :icon="mdiArrowDown"
            label="Move down"
            :disabled="i === steps.length - 1"
            @click="move(i, i + 1)"
          />
          <IconButton small :icon="mdiDeleteOutline" label="Remove the step" @click="remove(i)" />
        </template>
      </div>
      <div v-if="i === chosenStep" class="stack body small">
        <p class="muted">{{ typeOf(step)?.help }}</p>
        <v-select
          v-if="components.length > 1 || step.component"
          label="Apply to"
          :items="targets"
          :model-value="String(step.component ?? '')"
          @update:model-value="change(i, { component: $event || undefined })"
        />
        <StepField
          v-for="field in typeOf(step)?.fields"
          :key="field.key"
          :field="field"
          :value="step[field.key]"
          :save="(value) => change(i, { [field.key]: value })"
        />
        <p v-if="preparation?.outcomes[i]?.note" class="note" role="status">{{ preparation.outcomes[i].note }}</p>
        <p v-for="warning in preparation?.outcomes[i]?.warnings" :key="warning" class="text-warning">{{ warning }}</p>
      </div>
      <p v-if="isAtFault(i)" class="small text-error body" role="alert">
        {{ preparation!.fault!.replace(/^.*?, step \d+( \(.*?\))?: (\w+: this is needed\. (?=\S))?/, '') }}
      </p>
    </div>
    <v-alert v-if="preparation?.proposal" type="info" color="primary" class="small" :icon="false">
      {{ preparation.proposal.reason }}
      <p class="mt-1">Proposed: {{ preparation.proposal.steps.map(labelOf).join(', ') }}.</p>
      <SmallButton class="mt-2" block :disabled="isPreparing" @click="accept(preparation.proposal)">{{
        preparation.proposal.steps.length > 1 ? 'Add the steps' : 'Add the step'
      }}</SmallButton>
    </v-alert>
  </section>
</template>

<style scoped>
.step {
  border: var(--line);
  border-radius: 6px;
}
.open {
  border-color: rgb(var(--v-theme-primary));
}
.head {
  gap: 0;
  height: 30px;
  padding: 0 4px 0 8px;
}
.head > button:not(.v-btn) {
  flex: 1;
  height: 100%;
  padding-left: 8px;
  font-size: 0.93rem;
  text-align: left;
}
.note {
  white-space: pre-line;
}
.body {
  gap: 12px;
  padding: 0 9px 9px;
}
</style>
