<script setup lang="ts">
import { computed, onMounted, reactive, ref, shallowRef } from 'vue';
import type { ProjectState } from '#main/contract/contract';
import type { SettingField } from '#main/contract/records';
import type { Findings, ToolDescription, ToolField, ToolName } from '#main/contract/lab-tools';
import { findingsFiles } from '#main/figures/findings-files';
import { call } from '#window/state/calls';
import { saveFile } from '#window/state/files';
import { info } from '#window/state/state';
import SettingInput from '#window/ui/SettingInput.vue';
import FindingsView from './FindingsView.vue';
import { suitingSolver } from './suiting-solver';
import { useTool } from './use-tool';

const { first, project } = defineProps<{ first: ToolName; project: ProjectState }>();
const emit = defineEmits<{ close: [] }>();

const tools = shallowRef<ToolDescription[]>([]);
onMounted(async () => (tools.value = await call('tools.list', {})));
const name = ref(first);
const tool = computed(() => tools.value.find((candidate) => candidate.name === name.value));
const allOptions = reactive<Partial<Record<ToolName, Record<string, unknown>>>>({});
const options = computed(() => allOptions[name.value] ?? {});
const set = ({ key }: ToolField, value: unknown) => (allOptions[name.value] = { ...options.value, [key]: value });

const { outcomes, running, run, stop } = useTool();
const outcome = computed(() => outcomes[name.value]);
const files = computed(() => (outcome.value?.findings ? findingsFiles(outcome.value.findings) : {}));

function start() {
  // A field hands in its text when it loses the focus.
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  return run(name.value, JSON.parse(JSON.stringify(options.value)));
}

/** A change of method clears the settings that only the old one has. */
async function accept({ settings }: NonNullable<Findings['offer']>) {
  const isForeign = ({ key, methods }: SettingField) =>
    settings.method && key in project.draft.settings && methods?.every((method) => method !== settings.method);
  const cleared = info.value!.settingFields.filter(isForeign).map(({ key }) => [key, null]);
  await call('draft.update', { settings: { ...Object.fromEntries(cleared), ...settings } });
  emit('close');
}

const save = (file: string) => saveFile(`${name.value}-${file}`, new TextEncoder().encode(files.value[file]));
</script>

<template>
  <v-dialog model-value width="1300" height="720" aria-label="Solver tools" @update:model-value="emit('close')">
    <v-card class="layout">
      <v-tabs v-model="name" class="full-row tabs" density="compact" aria-label="Tool" show-arrows>
        <v-tab v-for="each in tools" :key="each.name" :value="each.name">{{ each.label }}</v-tab>
      </v-tabs>
      <form v-if="tool" class="stack options" @submit.prevent="start">
        <p class="small">{{ tool.help }}</p>
        <template v-for="field in suitingSolver(tool.fields, options)" :key="`${name} ${field.key}`">
          <v-select
            v-if="field.type === 'choices'"
            multiple
            chips
            item-title="label"
            persistent-hint
            :label="field.label"
            :hint="field.help"
            :items="field.choices"
            :model-value="(options[field.key] as string[]) ?? field.preset"
            @update:model-value="set(field, $event)"
          />
          <SettingInput
            v-else
            :field="field as SettingField"
            :value="options[field.key]"
            @change="set(field, $event)"
          />
        </template>
      </form>
      <div class="results" role="region" aria-label="Findings" tabindex="0">
        <v-alert v-if="outcome?.fault" type="error" class="small" :text="outcome.fault" />
        <FindingsView v-else-if="outcome?.findings" :key="name" :findings="outcome.findings" />
        <p v-else class="centred h-100 muted small">
          Press Run. It uses the surveys, mesh and settings of the next run, and changes nothing in the project.
        </p>
      </div>
      <v-card-actions class="full-row actions">
        <v-btn v-if="running" variant="tonal" @click="stop">Cancel</v-btn>
        <v-btn v-else color="primary" variant="flat" @click="start">Run</v-btn>
        <v-progress-circular v-if="running" indeterminate size="16" width="2" aria-label="Working" />
        <span class="small muted" role="status">{{ running?.stage }}</span>
        <v-spacer />
        <v-btn v-if="outcome?.findings?.offer" variant="tonal" @click="accept(outcome.findings.offer)">
          {{ outcome.findings.offer.label }}
        </v-btn>
        <v-menu v-if="outcome?.findings">
          <template #activator="{ props }"><v-btn v-bind="props">Save as CSV</v-btn></template>
          <v-list role="menu">
            <v-list-item v-for="(_, file) in files" :key="file" role="menuitem" :title="file" @click="save(file)" />
          </v-list>
        </v-menu>
        <v-btn @click="emit('close')">Close</v-btn>
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>

<style scoped>
.v-dialog > .v-overlay__content > .layout {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / 290px minmax(0, 1fr);
  height: 100%;
  overflow: hidden;
}
.tabs {
  border-bottom: var(--line);
}
.options,
.results {
  padding: 14px 16px;
  overflow: hidden auto;
}
.results {
  grid-column: 2;
  border-left: var(--line);
  outline-offset: -2px;
}
.actions {
  padding: 0 16px;
  border-top: var(--line);
}
</style>
