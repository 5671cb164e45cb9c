<script setup lang="ts">
// The buttons that every view has.
import { mdiCameraOutline, mdiTuneVariant } from '@mdi/js';
import { prompt } from '#window/state/dialogs';
import { maximized, type ViewName } from '#window/state/display';
import { saveFile } from '#window/state/files';
import { inform, project } from '#window/state/state';
import IconButton from '#window/ui/IconButton.vue';
import { useLinkedViews } from '../data/linked-views';
import MaximizeButton from './MaximizeButton.vue';
import { pngOf, type PrintableView } from './pictures';
import { saveView } from './saved-views';

const { view, label, picture } = defineProps<{ view: ViewName; label: string; picture: () => PrintableView }>();

const linked = useLinkedViews();

async function copy() {
  await navigator.clipboard.write([new ClipboardItem({ 'image/png': pngOf(picture()) })]);
  inform(`Copied the ${label}.`);
}

const save = async () => saveFile(`${project.value!.name} ${label}.png`, await pngOf(picture()));

function keep() {
  const count = project.value!.documents.filter(({ kind }) => kind === 'view').length;
  const text = 'It keeps the settings of all the views, and a picture of this one for the report.';
  prompt.value = {
    title: 'Save this view',
    text,
    name: `View ${count + 1}`,
    action: 'Save',
    accept(name) {
      const drawn = picture();
      const hasModel = linked.primary.model && drawn.legends.some((legend) => legend.label === linked.label);
      return saveView(name, view, drawn, hasModel ? linked.cutOffText : undefined);
    },
  };
}
</script>

<template>
  <v-menu
    :close-on-content-click="false"
    :location="view === 'section' ? 'top end' : maximized ? 'bottom end' : 'end top'"
    :offset="maximized || view === 'section' ? 4 : 58"
  >
    <template #activator="{ props }"
      ><IconButton v-bind="props" small :icon="mdiTuneVariant" :label="`Settings of the ${label}`"
    /></template>
    <v-card class="stack settings small" width="290" role="group" :aria-label="`Settings of the ${label}`"
      ><slot
    /></v-card>
  </v-menu>
  <v-menu>
    <template #activator="{ props }"
      ><IconButton v-bind="props" small :icon="mdiCameraOutline" :label="`Picture of the ${label}`"
    /></template>
    <v-list role="menu">
      <v-list-item role="menuitem" title="Copy as a picture" @click="copy" />
      <v-list-item role="menuitem" title="Save as PNG" @click="save" />
      <v-list-item role="menuitem" title="Save this view in the project…" @click="keep" />
    </v-list>
  </v-menu>
  <MaximizeButton :view="view" :label="label" />
</template>

<style scoped>
.settings {
  display: flex;
  gap: 7px;
  padding: 12px 14px;
}
</style>
