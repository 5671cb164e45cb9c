<script setup lang="ts">
import { computed, onScopeDispose, reactive, ref, shallowRef, watch } from 'vue';
import type { Download } from '../../../src-main/api/delivery';
import type { Extension } from '../../../src-main/api/export-formats';
import { call } from '../../app/calls';
import { saveFile } from '../../app/save-file';
import { messageOf, project } from '../../app/state';
import { useLoaded } from '../../app/use-loaded';
import { EXPORT_CHOICES, formatsFor, type ExportChoice } from './choices';
import { exporting } from './exporting';
import { typedNumber } from './typed-number';

type Key = keyof typeof EXPORT_CHOICES;

const key = ref<Key>('blocks');
const lastFormats = reactive<Partial<Record<Key, Extension>>>({});
/** A cut-off that came with the view is for surfaces and bodies. It does not blank a model's cells unasked. */
const typed = reactive({ bodyCutOff: '', cellCutOff: '', elevation: '', absolute: false, withoutPadding: false });
const isBusy = ref(false);
const fault = ref('');
const saved = shallowRef<Omit<Download, 'bytes'>>();

const run = computed(() => project.value?.runs.find(({ id }) => id === exporting.value?.run));
const result = useLoaded(
  () => run.value?.id,
  async () => run.value && (await call('run.details', { id: run.value.id })).result,
);
const choice = computed<ExportChoice>(() => EXPORT_CHOICES[key.value]);
const formats = computed(() =>
  formatsFor(choice.value, result.value?.properties.some(({ name }) => name === 'susceptibility') ?? false),
);
const format = computed({
  get: () => (formats.value.find(({ value }) => value === lastFormats[key.value]) ?? formats.value[0]).value,
  set: (next) => (lastFormats[key.value] = next),
});
const hasCells = computed(() => key.value === 'blocks' || key.value === 'slice');
const hasDensity = computed(() => hasCells.value && format.value !== 'sus');
const hasCutOff = computed(() => choice.value.withoutCutOff !== undefined && format.value !== 'sus');
const hasPadding = computed(() => hasCells.value || key.value === 'surfaces');
const cutOffField = computed(() => (hasCells.value ? 'cellCutOff' : 'bodyCutOff'));

watch(
  exporting,
  (request) => {
    if (!request) return;
    key.value = request.choice ?? key.value;
    Object.assign(typed, {
      bodyCutOff: request.cutOff ? String(Number(request.cutOff.toPrecision(7))) : '',
      cellCutOff: '',
      elevation: '',
    });
  },
  { immediate: true },
);
onScopeDispose(() => (exporting.value = undefined));
watch([exporting, key, format, typed], () => ([fault.value, saved.value] = ['', undefined]));

async function save() {
  [isBusy.value, fault.value, saved.value] = [true, '', undefined];
  try {
    const { bytes, ...made } = await call('export.make', {
      run: run.value!.id,
      format: format.value,
      what: choice.value.what,
      cutOff: hasCutOff.value ? typedNumber('Cut-off', typed[cutOffField.value]) : undefined,
      elevation: key.value === 'slice' ? typedNumber('Elevation', typed.elevation) : undefined,
      absolute: hasDensity.value && typed.absolute,
      withoutPadding: hasPadding.value && typed.withoutPadding,
    });
    saveFile(made.name, bytes);
    saved.value = made;
  } catch (error) {
    fault.value = messageOf(error);
  } finally {
    isBusy.value = false;
  }
}
</script>

<template>
  <v-dialog
    v-if="run"
    model-value
    width="700"
    scrollable
    aria-label="Export"
    @update:model-value="exporting = undefined"
  >
    <v-card tag="form" :title="`Export ${run.name}`" @submit.prevent="save">
      <v-card-text class="layout">
        <v-radio-group v-model="key" aria-label="What to export" density="compact" color="primary" hide-details>
          <v-radio v-for="({ title }, value) in EXPORT_CHOICES" :key="value" :label="title" :value="value" />
        </v-radio-group>
        <div class="stack">
          <p class="muted">{{ choice.help }}</p>
          <v-select v-model="format" label="Format" :items="formats" />
          <div v-if="hasCutOff" class="row pair">
            <v-text-field
              v-model="typed[cutOffField]"
              label="Cut-off contrast"
              suffix="g/cm³"
              hint="Negative for light rock"
              persistent-hint
              persistent-placeholder
              autocomplete="off"
              :placeholder="choice.withoutCutOff"
            />
            <v-text-field
              v-if="key === 'slice'"
              v-model="typed.elevation"
              label="Elevation"
              suffix="m"
              placeholder="Through the peak"
              persistent-placeholder
              autocomplete="off"
            />
          </div>
          <div v-if="hasPadding">
            <v-checkbox v-if="hasDensity" v-model="typed.absolute" label="Absolute density, in place of contrast" />
            <v-checkbox v-model="typed.withoutPadding" label="Leave out the padding" />
          </div>
          <v-alert v-if="fault" type="error" class="small" :text="fault" />
          <template v-if="saved">
            <v-alert type="success" class="small" :text="[`Exported ${saved.name}.`, ...saved.notes].join(' ')" />
            <v-alert v-if="saved.warnings.length > 0" type="warning" class="small" :text="saved.warnings.join(' ')" />
          </template>
        </div>
      </v-card-text>
      <v-card-actions>
        <v-btn @click="exporting = undefined">Close</v-btn>
        <v-btn type="submit" color="primary" variant="flat" :loading="isBusy" :disabled="isBusy">Export</v-btn>
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>

<style scoped>
.layout {
  display: grid;
  grid-template-columns: 150px minmax(0, 1fr);
  gap: 20px;
  align-items: start;
  min-height: 400px;
}
.layout :deep(.v-radio) {
  min-height: 34px;
}
.layout :deep(.v-selection-control .v-label) {
  padding-left: 4px;
  opacity: 1;
}
.pair {
  align-items: start;
}
.pair > * {
  flex: 1 1 0;
}
</style>
