<script setup lang="ts">
import { mdiPlus } from '@mdi/js';
import { computed, onScopeDispose } from 'vue';
import { CONTROL_LABELS, type BasementForecast, type ControlRole } from '#main/contract/basement';
import type { ProjectState } from '#main/contract/contract';
import type { InputItem, SettingField } from '#main/contract/records';
import { suitsSurveys } from '#main/contract/survey-facts';
import { call } from '#window/state/calls';
import { chooseFile } from '#window/state/imports';
import { sketch, sketching } from '#window/state/overlays';
import { select } from '#window/state/selection';
import { draftInputs, info } from '#window/state/state';
import ActionList from '#window/ui/ActionList.vue';
import SettingInput from '#window/ui/SettingInput.vue';
import WarningList from '#window/ui/WarningList.vue';

const { project, plan } = defineProps<{ project: ProjectState; plan?: BasementForecast }>();

const isUsed = ({ id }: InputItem) => project.draft.inputs.includes(id);
/** Those in use come first, in their order, which for known layers is from the top down. */
const listed = computed(() => {
  const place = (item: InputItem) =>
    isUsed(item) ? project.draft.inputs.indexOf(item.id) : project.draft.inputs.length;
  const isLayer = ({ data }: InputItem) => data.control?.role === 'layer';
  const all = project.inputs.filter(({ data }) => data.control ?? data.holes);
  return [...all.filter((item) => !isLayer(item)), ...all.filter(isLayer).sort((a, b) => place(a) - place(b))];
});

function roleText(item: InputItem): string {
  const { control } = item.data;
  if (!control)
    return project.draft.basement?.basementRock ? 'Drill holes, as wells' : 'Drill holes: give the rock types below';
  if (control.role !== 'layer' || !isUsed(item)) return CONTROL_LABELS[control.role];
  const layers = listed.value.filter(({ data }) => data.control?.role === 'layer');
  return `Known layer ${layers.indexOf(item) + 1} from the top, of contrast ${control.contrast}`;
}

function toggle(item: InputItem) {
  const others = project.draft.inputs.filter((id) => id !== item.id);
  return call('draft.update', { inputs: isUsed(item) ? others : [...others, item.id] });
}

async function draw(role: 'outcrop' | 'faults') {
  const [shape, name] = role === 'outcrop' ? (['polygon', 'Outcrop'] as const) : (['line', 'Fault'] as const);
  const hint = `Click ${role === 'outcrop' ? 'around the outcrop' : 'along the fault'}. Double-click the last point.`;
  const drawn = await sketch({ shape, views: ['map'], hint });
  if (drawn) await call('control.draw', { role, name, points: drawn.points.map(([x, y]) => [x, y]) });
}
onScopeDispose(() => sketching.value?.finish());

const fromFile = (label: string, role: ControlRole) => ({ label, run: () => chooseFile({ kind: 'control', role }) });
const ADDITIONS = [
  fromFile('Wells from a file…', 'wells'),
  { label: 'Drill holes from files…', run: () => chooseFile({ kind: 'holes' }) },
  fromFile('Outcrop from a file…', 'outcrop'),
  { label: 'Draw outcrop on the map', run: () => void draw('outcrop') },
  fromFile('Fault traces from a file…', 'faults'),
  { label: 'Draw a fault on the map', run: () => void draw('faults') },
  fromFile('Table of contrasts…', 'contrasts'),
  fromFile('Known layer, such as water or ice…', 'layer'),
];

function isOffered(field: SettingField): boolean {
  const key: string = field.key;
  if (key === 'contrast' && draftInputs.value.some(({ data }) => data.control?.role === 'contrasts')) return false;
  if (key === 'basementRock')
    return project.inputs.some(({ data }) => data.holes) || Boolean(project.draft.basement?.[key]);
  return suitsSurveys(field, draftInputs.value);
}
const fields = computed(() => info.value!.basementFields.filter(isOffered));
/** It is a 3-D run's too. The other shared settings are in the step Data. */
const inducing = computed(() =>
  info.value!.settingFields.filter((field) => field.key === 'field' && suitsSurveys(field, draftInputs.value)),
);
</script>

<template>
  <div class="row justify-space-between">
    <h3 class="heading">Wells and other control</h3>
    <v-menu>
      <template #activator="{ props }">
        <SmallButton v-bind="props" :prepend-icon="mdiPlus">Add</SmallButton>
      </template>
      <ActionList :actions="ADDITIONS" />
    </v-menu>
  </div>
  <p v-if="listed.length === 0" class="small muted">
    Wells and outcrop tie the surface, and let the contrast and the regional field be solved for. Without them, give the
    contrast.
  </p>
  <ul v-else class="pa-0" aria-label="Control">
    <li v-for="item in listed" :key="item.id" class="row">
      <input type="checkbox" :aria-label="`Use ${item.name}`" :checked="isUsed(item)" @change="toggle(item)" />
      <button class="clip" :class="{ muted: !isUsed(item) }" @click="select({ type: 'input', id: item.id })">
        {{ item.name }}<span class="small muted d-block clip">{{ roleText(item) }}</span>
      </button>
    </li>
  </ul>
  <SettingInput
    v-for="field in fields"
    :key="field.key"
    :field="field"
    :value="project.draft.basement?.[field.key]"
    @change="call('basement.update', { settings: { [field.key]: $event } })"
  />
  <SettingInput
    v-for="field in inducing"
    :key="field.key"
    :field="field"
    :value="project.draft.settings.field"
    @change="call('draft.update', { settings: { field: $event } })"
  />
  <WarningList :warnings="plan?.warnings" />
  <h3 v-if="plan?.notes.length" class="heading">Chosen for you</h3>
  <p v-for="note in plan?.notes" :key="note" class="small muted">{{ note }}</p>
</template>

<style scoped>
button.clip {
  flex: 1;
  padding: 3px 0;
  text-align: left;
}
</style>
