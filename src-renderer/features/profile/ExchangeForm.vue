<script setup lang="ts">
import { computed, ref } from 'vue';
import { PROFILE_FORMATS, type ProfileFormat, type SENT_AS } from '#main/contract/profile';
import { call } from '#window/state/calls';
import { saveFile } from '#window/state/files';
import { fieldsSaved } from '#window/state/pending-fields';
import { ignoringRepeats } from '#window/state/requests';
import { step } from '#window/state/selection';
import { inform, project, whileBusy } from '#window/state/state';
import CheckInput from '#window/ui/CheckInput.vue';
import { useOpenEditor } from './open-editor';

const { editor } = useOpenEditor();
const runs = computed(() => project.value!.runs.filter(({ status }) => status === 'done'));
const chosen = ref<number>();
const run = computed(() => runs.value.find(({ id }) => id === chosen.value) ?? runs.value.at(-1));
const replaces = ref(false);
const counted = (count: number) => `${count} ${count === 1 ? 'body' : 'bodies'}`;

const trace = ignoringRepeats(async () => {
  const { id, name } = run.value!;
  const { added, notes } = await whileBusy('Tracing bodies', () =>
    call('profile.trace', { id: editor.item.id, run: id, replaces: replaces.value }),
  );
  editor.framings++;
  inform([`Traced ${counted(added)} from ${name}.`, ...notes].join(' '));
});

const send = ignoringRepeats(async (as: (typeof SENT_AS)[number]) => {
  await fieldsSaved();
  const { length } = await call('profile.send', { id: editor.item.id, as });
  inform(`The next 3-D run has ${counted(length)} of ${editor.item.name}.`, {
    label: 'Show',
    run: async () => (step.value = 'Constraints'),
  });
});

const exportAs = ignoringRepeats(async (format: ProfileFormat) => {
  await fieldsSaved();
  const { name, bytes } = await whileBusy('Exporting', () => call('profile.export', { id: editor.item.id, format }));
  await saveFile(name, bytes);
});
</script>

<template>
  <h3 class="heading">Start from a run</h3>
  <template v-if="run">
    <v-select
      :model-value="run.id"
      label="Run"
      :items="runs"
      item-title="name"
      item-value="id"
      @update:model-value="chosen = $event"
    />
    <CheckInput
      v-if="editor.bodies.length > 0"
      v-model="replaces"
      class="small"
      label="In place of the bodies that are here"
    />
    <SmallButton @click="trace">Trace its bodies or basement</SmallButton>
  </template>
  <p v-else class="small muted">Once a run has finished, its bodies or its basement can be traced here.</p>
  <h3 class="heading">Send to the next 3-D run</h3>
  <div class="row even">
    <SmallButton :disabled="editor.bodies.length === 0" @click="send('reference')">As a reference</SmallButton>
    <SmallButton :disabled="editor.bodies.length === 0" @click="send('fixed')">As fixed cells</SmallButton>
  </div>
  <h3 class="heading">Export</h3>
  <SmallButton v-for="(title, format) in PROFILE_FORMATS" :key="format" @click="exportAs(format)">{{
    title
  }}</SmallButton>
  <CheckInput
    label="In the report"
    :model-value="editor.profile.isReported ?? true"
    @update:model-value="editor.save({ isReported: Boolean($event) }, 'Change the report')"
  />
</template>
