<script setup lang="ts">
import { computed, onScopeDispose, reactive, ref, shallowRef, watch } from 'vue';
import { BASEMENT_GRIDS } from '#main/contract/basement';
import { isInverted, legendOf } from '#main/contract/cell-properties';
import {
  OMF_READER_NAMES,
  OMF_READERS,
  formOf,
  type Download,
  type Extension,
  type OmfReader,
} from '#main/contract/export-formats';
import { UNIT_NUMBERS } from '#main/contract/rock-units';
import { call } from '#window/state/calls';
import { exporting } from '#window/state/dialogs';
import { display } from '#window/state/display';
import { writeFile, type SavedFile } from '#window/state/files';
import { fieldsSaved } from '#window/state/pending-fields';
import { useAttempt, useLoaded } from '#window/state/requests';
import { project } from '#window/state/state';
import NumberField from '#window/ui/NumberField.vue';
import { BASEMENT_CHOICES, EXPORT_CHOICES, formatsFor, UNIT_CHOICES, type ExportChoice } from './choices';

type Key = keyof typeof EXPORT_CHOICES | keyof typeof UNIT_CHOICES | keyof typeof BASEMENT_CHOICES;

const chosen = reactive<Record<'cells' | 'basement', Key>>({ cells: 'blocks', basement: 'basement' });
const lastFormats = reactive<Partial<Record<Key, Extension>>>({});
/** Surfaces and bodies have the run's own cut-offs unless one is typed, and cells have none. */
const NO_NUMBERS: Record<'bodyCutOff' | 'cellCutOff' | 'elevation' | 'interval', number | null> = {
  bodyCutOff: null,
  cellCutOff: null,
  elevation: null,
  interval: null,
};
const typed = reactive({ ...NO_NUMBERS, absolute: false, withoutPadding: false });
const omfReaders = OMF_READER_NAMES.map((value) => ({ value, title: OMF_READERS[value].label }));
const omfReader = ref<OmfReader>();
const { fault, isBusy, attempt } = useAttempt();
const saved = shallowRef<Omit<Download, 'bytes'> & SavedFile>();

const run = computed(() => project.value?.runs.find(({ id }) => id === exporting.value?.run));
const result = useLoaded(
  () => run.value?.id,
  async () => run.value && (await call('run.details', { id: run.value.id })).result,
);
const kind = computed(() => (run.value?.settings.basement ? 'basement' : 'cells'));
const choices = computed((): Partial<Record<Key, ExportChoice>> =>
  kind.value === 'cells' ? { ...EXPORT_CHOICES, ...(result.value?.units && UNIT_CHOICES) } : BASEMENT_CHOICES,
);
const key = computed({
  get: (): Key => (chosen[kind.value] in choices.value ? chosen[kind.value] : 'blocks'),
  set: (next) => (chosen[kind.value] = next),
});
const isGeological = computed(() => choice.value.what === 'units');
const choice = computed(() => choices.value[key.value]!);
const GRIDS = Object.entries(BASEMENT_GRIDS).map(([value, title]) => ({ value, title, unit: 'm' }));
const isOfReadings = computed(() => key.value === 'data' || key.value === 'residuals');
const picked = reactive({ property: '', survey: '' });
const properties = computed(() => {
  if (key.value === 'contours') return GRIDS;
  if (key.value === 'basement') return lastFormats.basement === 'csv' ? [] : GRIDS;
  if (key.value === 'floor' || key.value === 'wells' || isGeological.value) return [];
  const all = result.value?.properties ?? [];
  const each = all
    .filter(({ name }) => key.value !== 'bodies' || isInverted(name))
    .filter(({ categories }) => !categories || key.value === 'slice')
    .map((one) => ({ value: one.name, ...legendOf(one, all) }));
  const together =
    key.value === 'blocks' && all.length > 1 ? [{ ...each[0], value: 'all', title: 'All, in one file' }] : [];
  return isOfReadings.value || key.value === 'run' ? [] : [...each, ...together];
});
const property = computed(
  () => properties.value.find(({ value }) => value === picked.property) ?? properties.value.at(0),
);
/** The cut-off is on the first of all. */
const cutProperty = computed(() => (property.value?.value === 'all' ? properties.value[0] : property.value));
const formats = computed(() =>
  formatsFor(
    choice.value,
    property.value?.unit ?? (isGeological.value ? '' : 'g/cm³'),
    property.value?.value === 'all',
  ),
);
const format = computed({
  get: () => (formats.value.find(({ value }) => value === lastFormats[key.value]) ?? formats.value[0]).value,
  set: (next) => (lastFormats[key.value] = next),
});
const lacksReader = computed(() => format.value === 'omf' && !omfReader.value);
const hasCells = computed(() => key.value === 'blocks' || key.value === 'slice');
const surveys = computed(() => {
  const all = isOfReadings.value ? (result.value?.surveys ?? []) : [];
  const each = all.map((one, i) => ({ value: String(i + 1), title: one.name }));
  if (each.length < 2) return [];
  const holdsAll = formOf(format.value, choice.value.what) === 'table';
  return holdsAll
    ? [{ value: '', title: format.value === 'obs' ? 'All of the same type as the first' : 'All' }, ...each]
    : each;
});
const survey = computed(
  () => (surveys.value.find(({ value }) => value === picked.survey) ?? surveys.value.at(0))?.value,
);
const hasDensity = computed(() => hasCells.value && cutProperty.value?.value === 'density');
const hasCutOff = computed(() => choice.value.withoutCutOff !== undefined && property.value?.value !== UNIT_NUMBERS);
const hasPadding = computed(() => hasCells.value || key.value === 'surfaces' || isGeological.value);
const usualCutOff = computed(() => {
  const name = cutProperty.value?.value ?? '';
  const stored = !hasCells.value && isInverted(name) ? run.value?.interpretation.cutOffs[name] : undefined;
  return stored?.length ? `As in the views: ${stored.join(' and ')}` : choice.value.withoutCutOff;
});
const cutOffField = computed(() => (hasCells.value ? 'cellCutOff' : 'bodyCutOff'));

watch(
  exporting,
  (request) => {
    if (!request) return;
    const [last, showsUnits] = [chosen[kind.value], !request.property && display.property === UNIT_NUMBERS];
    key.value = request.choice ?? (showsUnits && last === 'blocks' ? 'unitBlocks' : last);
    Object.assign(picked, { property: request.property ?? display.property ?? '', survey: '' });
    Object.assign(typed, NO_NUMBERS);
  },
  { immediate: true },
);

/** A cut-off that was typed for one property means nothing for another. */
function pickProperty(name: string) {
  picked.property = name;
  typed.bodyCutOff = typed.cellCutOff = null;
}

onScopeDispose(() => (exporting.value = undefined));
watch([exporting, key, format, omfReader, typed, picked], () => (fault.value = saved.value = undefined));

async function exportFile() {
  await fieldsSaved();
  fault.value = saved.value = undefined;
  const { bytes, ...made } = await call('export.make', {
    run: run.value!.id,
    format: format.value,
    what: choice.value.what,
    property: property.value?.value,
    survey: survey.value || undefined,
    cutOff: hasCutOff.value ? (typed[cutOffField.value] ?? undefined) : undefined,
    elevation: key.value === 'slice' ? (typed.elevation ?? undefined) : undefined,
    interval: key.value === 'contours' ? (typed.interval ?? undefined) : undefined,
    absolute: hasDensity.value && typed.absolute,
    withoutPadding: hasPadding.value && typed.withoutPadding,
    omfReader: format.value === 'omf' ? omfReader.value : undefined,
  });
  const written = await writeFile(made.name, bytes);
  return written && { ...made, ...written };
}

const save = () => attempt(exportFile, (made) => (saved.value = made));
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
          <v-radio v-for="(one, value) in choices" :key="value" :label="one!.title" :value="value" />
        </v-radio-group>
        <div class="stack">
          <p class="muted">{{ choice.help }}</p>
          <v-select
            v-if="properties.length > 1"
            label="Property"
            :items="properties"
            :model-value="property!.value"
            @update:model-value="pickProperty"
          />
          <v-select
            v-if="surveys.length > 0"
            label="Survey"
            :items="surveys"
            :model-value="survey"
            @update:model-value="picked.survey = $event"
          />
          <v-select v-model="format" label="Format" :items="formats" />
          <v-select
            v-if="format === 'omf'"
            v-model="omfReader"
            label="Target program"
            :items="omfReaders"
            hint="Programs read its cells in different orders. For any other, use .csv."
            persistent-hint
            :hide-details="false"
          />
          <NumberField
            v-if="key === 'contours'"
            v-model:value="typed.interval"
            label="Interval"
            unit="m"
            optional="Automatic"
          />
          <div v-if="hasCutOff || key === 'slice'" class="row even pair">
            <NumberField
              v-if="hasCutOff"
              :key="cutOffField"
              v-model:value="typed[cutOffField]"
              label="Cut-off contrast"
              :unit="cutProperty?.unit"
              :hint="
                cutProperty?.value === 'density' ? 'Negative for low-density bodies' : 'Negative for values below it'
              "
              persistent-hint
              :optional="usualCutOff"
            />
            <NumberField
              v-if="key === 'slice'"
              v-model:value="typed.elevation"
              label="Elevation"
              unit="m"
              optional="Through the peak"
            />
          </div>
          <div v-if="hasPadding">
            <v-checkbox v-if="hasDensity" v-model="typed.absolute" label="Absolute density, in place of contrast" />
            <v-checkbox v-model="typed.withoutPadding" label="Exclude the padding cells" />
          </div>
          <v-alert v-if="fault" type="error" class="small" :text="fault" />
          <template v-if="saved">
            <v-alert type="success" class="small" :text="[`Exported ${saved.name}.`, ...saved.notes].join(' ')">
              <template v-if="saved.show" #append>
                <v-btn size="small" @click="saved.show.run()">{{ saved.show.label }}</v-btn>
              </template>
            </v-alert>
            <v-alert v-if="saved.warnings.length > 0" type="warning" class="small" :text="saved.warnings.join(' ')" />
          </template>
        </div>
      </v-card-text>
      <v-card-actions>
        <v-btn @click="exporting = undefined">Close</v-btn>
        <v-btn type="submit" color="primary" variant="flat" :loading="isBusy" :disabled="isBusy || lacksReader"
          >Export</v-btn
        >
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>

<style scoped>
.layout {
  display: grid;
  grid-template-columns: 165px minmax(0, 1fr);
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
</style>
