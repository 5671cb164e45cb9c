<script setup lang="ts">
import { computed } from 'vue';
import { legendOf } from '#main/contract/cell-properties';
import type { Profile } from '#main/contract/profile';
import { call } from '#window/state/calls';
import { askForUploads, contentsOf } from '#window/state/files';
import { project } from '#window/state/state';
import CheckInput from '#window/ui/CheckInput.vue';
import NumberField from '#window/ui/NumberField.vue';
import { useOpenEditor } from './open-editor';

const { editor, backdrop } = useOpenEditor();
const EDGES = { left: 'Left edge', right: 'Right edge', top: 'Top edge', bottom: 'Bottom edge' } as const;

const run = computed(() => editor.profile.backdrop.run);
const runs = computed(() => [
  { id: -1, name: 'None' },
  ...project.value!.runs.filter(({ status }) => status === 'done'),
]);
const properties = computed(() =>
  backdrop.properties.value.map((one, _, all) => ({ value: one.name, title: legendOf(one, all).title })),
);
const change = (changes: Partial<Profile['backdrop']>) =>
  editor.save({ backdrop: { ...editor.profile.backdrop, ...changes } }, 'Change what is behind the drawing');
const place = (changes: Partial<NonNullable<typeof editor.picture>>) =>
  change({ picture: { ...editor.picture!, ...changes } });

async function choosePicture() {
  const [file] = await contentsOf(await askForUploads('image/png,image/jpeg'));
  await call('profile.setPicture', { id: editor.item.id, file });
  editor.framings++;
  editor.tool = 'picture';
}

function removePicture() {
  editor.tool = 'select';
  return call('profile.setPicture', { id: editor.item.id, file: null });
}
</script>

<template>
  <CheckInput
    label="Drill holes and wells"
    :model-value="editor.profile.backdrop.holes"
    @update:model-value="change({ holes: Boolean($event) })"
  />
  <p v-if="editor.profile.backdrop.holes && editor.data?.holes.length === 0" class="small muted">
    None is near the line. Drop their tables on the window to add some.
  </p>
  <v-select
    label="Section of a run"
    :items="runs"
    item-title="name"
    item-value="id"
    :model-value="runs.find(({ id }) => id === run?.id)?.id ?? -1"
    @update:model-value="change({ run: $event < 0 ? undefined : { id: $event } })"
  />
  <v-select
    v-if="run && properties.length > 1"
    label="Property"
    :items="properties"
    :model-value="run.property ?? properties[0].value"
    @update:model-value="change({ run: { ...run, property: $event } })"
  />
  <h3 class="heading">Picture</h3>
  <template v-if="editor.picture">
    <div class="field-pair">
      <NumberField
        v-for="(label, edge) in EDGES"
        :key="edge"
        :label="label"
        unit="m"
        :value="editor.picture[edge]"
        :save="(metres) => place({ [edge]: metres })"
      />
    </div>
    <NumberField label="Opacity, from 0 to 1" :value="editor.picture.opacity" :save="(opacity) => place({ opacity })" />
    <div class="row even">
      <SmallButton
        :aria-pressed="editor.tool === 'picture'"
        @click="editor.tool = editor.tool === 'picture' ? 'select' : 'picture'"
      >
        {{ editor.tool === 'picture' ? 'Done placing' : 'Drag its corners' }}
      </SmallButton>
      <SmallButton @click="removePicture">Remove</SmallButton>
    </div>
  </template>
  <template v-else>
    <p class="small muted">A seismic line in depth, or a geological section, as PNG or JPEG.</p>
    <SmallButton @click="choosePicture">Choose a picture…</SmallButton>
  </template>
</template>
