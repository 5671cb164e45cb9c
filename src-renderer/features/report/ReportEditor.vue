<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue';
import { invertedAmong, signName } from '../../../src-main/api/cell-properties';
import type { ProjectState } from '../../../src-main/api/contract';
import { PROPERTIES } from '../../../src-main/api/quantities';
import {
  choicesOf,
  CUT_OFF_KEYS,
  PAPERS,
  REPORT_SECTIONS,
  reportOf,
  type ReportLayout,
} from '../../../src-main/api/report-layout';
import { call } from '../../app/calls';
import { useLoaded } from '../../app/use-loaded';
import { typedNumber } from '../export/typed-number';
import TypedField from '../invert/TypedField.vue';
import ChoiceList from './ChoiceList.vue';
import { logoFrom } from './logo';

const { project } = defineProps<{ project: ProjectState }>();

const report = computed(() => reportOf(project.documents));
const layout = computed(() => report.value.layout);
const runs = computed(() =>
  project.runs.filter(({ status }) => status === 'done').map(({ id, name }) => ({ value: id, title: name })),
);
const chosenRun = computed(() => runs.value.find(({ value }) => value === layout.value.run)?.value);
const run = computed(() => chosenRun.value ?? runs.value.at(-1)?.value);
const others = computed(() => runs.value.filter(({ value }) => value !== run.value));
const choices = computed(() => choicesOf(layout.value, project.documents, run.value));
const documentName = (id: number) => project.documents.find((document) => document.id === id)!.name;

// Each edit builds on the last one's result, however quickly they come.
let lastEdit: Promise<unknown> = Promise.resolve();
function change(changes: Partial<ReportLayout>, files?: Record<string, Uint8Array>) {
  const save = () =>
    call('document.save', {
      id: report.value.document?.id,
      kind: 'report',
      name: 'Report',
      data: { ...layout.value, ...changes },
      files,
    });
  return (lastEdit = lastEdit.then(save, save));
}

const notes = ref('');
watch(
  () => layout.value.notes,
  (text) => (notes.value = text),
  { immediate: true },
);

const picker = useTemplateRef('picker');
async function takeLogo() {
  const [file] = picker.value!.files!;
  picker.value!.value = '';
  if (file) await change({}, { logo: await logoFrom(file) });
}

const properties = useLoaded(
  () => [run.value, project.runs.map(({ status }) => status)],
  async () => (run.value ? (await call('run.details', { id: run.value })).result?.properties : undefined),
);
const inverted = computed(() => invertedAmong(properties.value ?? []));
const property = computed(() => inverted.value.find((name) => name === layout.value.property));
const cutOffs = computed(() =>
  (property.value ? [property.value] : inverted.value).map((name) =>
    CUT_OFF_KEYS[name].map((key, side) => ({
      key,
      label: `${signName(name, side === 0 ? 1 : -1)} cut-off`,
      unit: PROPERTIES[name].unit,
    })),
  ),
);
</script>

<template>
  <div class="stack">
    <TypedField
      label="Title"
      maxlength="200"
      :placeholder="project.name"
      :text="layout.title"
      @commit="change({ title: $event })"
    />
    <TypedField label="Author" maxlength="200" :text="layout.author" @commit="change({ author: $event })" />
    <v-textarea
      v-model="notes"
      label="Notes"
      rows="2"
      max-rows="10"
      auto-grow
      persistent-placeholder
      @blur="notes !== layout.notes && change({ notes })"
    />
    <div class="row">
      <v-select
        class="paper"
        label="Paper"
        :items="PAPERS"
        :model-value="layout.paper"
        @update:model-value="change({ paper: $event })"
      />
      <v-btn size="small" color="primary" @click="picker!.click()">{{
        report.document?.files.logo ? 'Change logo…' : 'Add a logo…'
      }}</v-btn>
      <v-btn v-if="report.document?.files.logo" size="small" aria-label="Remove the logo" @click="change({}, {})"
        >Remove</v-btn
      >
      <input ref="picker" type="file" accept="image/png,image/jpeg,image/webp" hidden @change="takeLogo" />
    </div>
    <v-select
      label="Run"
      :items="[{ value: 0, title: 'The latest' }, ...runs]"
      :model-value="chosenRun ?? 0"
      @update:model-value="change({ run: $event || null })"
    />
    <v-select
      v-if="others.length > 0"
      label="Compare with"
      placeholder="No other run"
      persistent-placeholder
      multiple
      :items="others"
      :model-value="layout.compared.filter((id) => others.some(({ value }) => value === id))"
      @update:model-value="change({ compared: $event })"
    />
    <v-select
      v-if="inverted.length > 1"
      label="Property"
      :items="[
        { value: 'both', title: 'Both' },
        ...inverted.map((value) => ({ value, title: PROPERTIES[value].label })),
      ]"
      :model-value="property ?? 'both'"
      @update:model-value="change({ property: inverted.find((name) => name === $event) ?? null })"
    />
    <v-checkbox
      v-if="properties?.some(({ fades }) => fades)"
      label="Fade what the data do not constrain"
      :model-value="layout.fades"
      @update:model-value="change({ fades: Boolean($event) })"
    />
    <div v-for="pair in cutOffs" :key="pair[0].key" class="row pair">
      <TypedField
        v-for="{ key, label, unit } in pair"
        :key="key"
        :label="`${label}, ${unit}`"
        placeholder="Automatic"
        :text="String(layout[key] ?? '')"
        @commit="change({ [key]: typedNumber(label, $event) ?? null })"
      />
    </div>
    <ChoiceList
      title="Sections of the report"
      :choices="choices.sections"
      :name-of="(key) => REPORT_SECTIONS[key]"
      @change="change({ sections: $event })"
    />
    <ChoiceList
      title="Saved views"
      empty="A view that you save is offered here."
      :choices="choices.views"
      :name-of="documentName"
      @change="change({ views: $event })"
    />
    <ChoiceList
      title="Section lines"
      empty="A section line that you draw on the map is offered here."
      :choices="choices.lines"
      :name-of="documentName"
      @change="change({ lines: $event })"
    />
  </div>
</template>

<style scoped>
.paper {
  flex: 0 0 100px;
}
.pair > * {
  flex: 1 1 0;
}
</style>
