<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { invertedAmong, signName } from '#main/contract/cell-properties';
import type { ProjectState } from '#main/contract/contract';
import type { DocumentData } from '#main/contract/documents';
import { withCutOffs } from '#main/contract/interpretation';
import { PROPERTIES, type PropertyName } from '#main/contract/quantities';
import { choicesOf, reportOf, defaultRunOf } from '#main/contract/report-choices';
import { BASEMENT_TITLES, PAPERS, REPORT_SECTIONS, type ReportLayout } from '#main/contract/report-layout';
import { call } from '#window/state/calls';
import { askForUploads } from '#window/state/files';
import { useLoaded } from '#window/state/requests';
import NumberField from '#window/ui/NumberField.vue';
import TypedField from '#window/ui/TypedField.vue';
import { useFields } from '#window/ui/use-fields';
import ChoiceList from './ChoiceList.vue';
import { logoFrom } from './logo';

const { project } = defineProps<{ project: ProjectState }>();

const report = computed(() => reportOf(project.documents));
const layout = computed(() => report.value.layout);
const runs = computed(() =>
  project.runs.filter(({ status }) => status === 'done').map(({ id, name }) => ({ value: id, title: name })),
);
const chosenRun = computed(() => runs.value.find(({ value }) => value === layout.value.run)?.value);
const usual = computed(() => defaultRunOf(project.runs)!);
const run = computed(() => chosenRun.value ?? usual.value.id);
const stored = computed(() => project.runs.find(({ id }) => id === run.value)!.interpretation.cutOffs);
const isBasement = computed(() => Boolean(project.runs.find(({ id }) => id === run.value)!.settings.basement));
const titles = computed(() => (isBasement.value ? BASEMENT_TITLES : REPORT_SECTIONS));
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

async function chooseLogo() {
  const [file] = await askForUploads('image/png,image/jpeg,image/webp');
  await change({}, { logo: await logoFrom(file) });
}

const properties = useLoaded(
  () => [run.value, project.runs.map(({ status }) => status)],
  async () => (run.value ? (await call('run.details', { id: run.value })).result?.properties : undefined),
);
const inverted = computed(() => invertedAmong((!isBasement.value && properties.value) || []));
const property = computed(() => inverted.value.find((name) => name === layout.value.property));
const cutOffs = computed(() =>
  (property.value ? [property.value] : inverted.value).map((name) =>
    [1, -1].map((sign) => ({
      ...{ name, sign, label: `${signName(name, sign)} cut-off` },
      value: stored.value[name]?.find((cutOff) => cutOff * sign > 0),
    })),
  ),
);

/** Cut-offs are stored with the run, so the views and the exports follow. Each field sets one sign. */
function setCutOff(name: PropertyName, sign: number, size: number | null) {
  const others = stored.value[name]?.filter((cutOff) => cutOff * sign < 0);
  const cutOffs = { ...stored.value, [name]: withCutOffs(others, size === null ? [] : [sign * Math.abs(size)]) };
  return call('run.interpret', { run: run.value, label: 'Change the cut-off', change: { cutOffs } });
}

const views = computed(() =>
  choices.value.views
    .filter(({ on }) => on)
    .map(({ key }) => project.documents.find(({ id }) => id === key)!)
    .map(({ id, name, data }) => ({ id, name, data: data as DocumentData<'view'> })),
);
const setCaption = ({ id, name, data }: (typeof views.value)[number], caption: string) =>
  call('document.save', { id, kind: 'view', name, data: { ...data, caption } });
const form = useFields(layout, change);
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
      <v-select v-model="form.paper" class="paper" label="Paper" :items="PAPERS" />
      <v-btn size="small" color="primary" @click="chooseLogo">{{
        report.document?.files.logo ? 'Change logo…' : 'Add a logo…'
      }}</v-btn>
      <v-btn v-if="report.document?.files.logo" size="small" aria-label="Remove the logo" @click="change({}, {})"
        >Remove</v-btn
      >
    </div>
    <v-select
      label="Run"
      :items="[{ value: 0, title: `${usual.preferred ? 'The preferred' : 'Automatic'}: ${usual.name}` }, ...runs]"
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
      v-model="form.fades"
      label="Fade what the data do not constrain"
    />
    <div v-for="pair in cutOffs" :key="pair[0].name" class="row even">
      <NumberField
        v-for="{ name, sign, label, value } in pair"
        :key="sign"
        :label="`${label}, ${PROPERTIES[name].unit}`"
        optional="Automatic"
        :value="value"
        :save="(size) => setCutOff(name, sign, size)"
      />
    </div>
    <ChoiceList
      title="Sections of the report"
      :choices="choices.sections"
      :name-of="(key) => titles[key] || `${REPORT_SECTIONS[key]} (3-D runs only)`"
      @change="change({ sections: $event })"
    />
    <ChoiceList
      title="Saved views"
      empty="A view that you save is offered here."
      :choices="choices.views"
      :name-of="documentName"
      @change="change({ views: $event })"
    />
    <TypedField
      v-for="view in views"
      :key="view.id"
      :label="`Caption of ${view.name}`"
      maxlength="2000"
      :text="view.data.caption"
      @commit="setCaption(view, $event)"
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
</style>
