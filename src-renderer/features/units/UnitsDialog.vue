<script setup lang="ts">
// The next run's rock units. Each change is saved, as in the form.
import { mdiPlus } from '@mdi/js';
import { refDebounced } from '@vueuse/core';
import { computed, nextTick, onScopeDispose, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { propertiesSensed } from '#main/contract/cell-properties';
import type { Forecast, ProjectState } from '#main/contract/contract';
import { PROPERTY_NAMES } from '#main/contract/quantities';
import { MAX_UNITS, unitKey, type RockUnit, type UnitsRead } from '#main/contract/rock-units';
import { unitColours } from '#main/figures/unit-colours';
import { call } from '#window/state/calls';
import { droppedUnits, isEditingUnits } from '#window/state/dialogs';
import { askForFiles, contentsOf, type GivenFile } from '#window/state/files';
import { useAttempt, useLoaded } from '#window/state/requests';
import { draftInputs } from '#window/state/state';
import { isDark } from '#window/state/theme';
import CheckInput from '#window/ui/CheckInput.vue';
import WarningList from '#window/ui/WarningList.vue';
import { useLinkedViews } from '#window/views/data/linked-views';
import { plottedModelOf } from './plotted-model';
import { COLUMNS, faultsOf, isEmpty, settingOf, typedUnit, unitOf, valueFault, type TypedUnit } from './typed-units';
import UnitPlot from './UnitPlot.vue';
import UnitRows from './UnitRows.vue';

const { project, plan, refusal } = defineProps<{ project: ProjectState; plan?: Forecast; refusal?: string }>();

const { primary, geology } = useLinkedViews();
const stored = project.draft.settings.units;
const rows = ref<TypedUnit[]>(
  Array.isArray(stored) ? (stored as RockUnit[]).map((unit) => typedUnit(unit)) : [typedUnit(), typedUnit()],
);
const [saving, reading] = [useAttempt(), useAttempt()];
let lastSaved = JSON.stringify(settingOf(rows.value));

async function save() {
  const units = settingOf(rows.value);
  if (JSON.stringify(units) === lastSaved && !saving.fault.value) return;
  lastSaved = JSON.stringify(units);
  await saving.attempt(
    () => call('draft.update', { settings: { units } }),
    () => {},
  );
}

async function close() {
  await save();
  if (!saving.fault.value) isEditingUnits.value = false;
}
onScopeDispose(() => (isEditingUnits.value = false));

const needed = computed(() => {
  const sensed = propertiesSensed(draftInputs.value);
  return sensed.length > 0 ? sensed : (['density'] as const);
});
const other = computed(() => PROPERTY_NAMES.find((property) => !needed.value.some((one) => one === property)));
/** A fault in a column that is not shown could not be mended. */
const hasHiddenFault = () =>
  rows.value.some((row) => {
    const own = Object.fromEntries(COLUMNS.map(({ key, property }) => [key, property === other.value ? row[key] : '']));
    return !isEmpty(typedUnit(own)) && valueFault(typedUnit({ ...own, name: 'Any', [needed.value[0]]: '1' }));
  });
const showsOther = ref(hasHiddenFault());
const properties = computed(() => (showsOther.value ? PROPERTY_NAMES : needed.value));
const faults = computed(() => faultsOf(rows.value, needed.value));

const table = useTemplateRef('table');
async function add() {
  rows.value.push(typedUnit());
  await nextTick();
  table.value!.querySelector<HTMLElement>(`[aria-label='Name of unit ${rows.value.length}']`)!.focus();
}

/** The last change that took rows away, and the rows before it. */
const change = shallowRef<{ text: string; warnings?: readonly string[]; before?: TypedUnit[] }>();
function replaceRows(next: TypedUnit[], text: string, warnings?: readonly string[]) {
  change.value = { text, warnings, before: rows.value.every(isEmpty) ? undefined : rows.value };
  rows.value = next;
  void save();
}
function remove(place: number) {
  if (isEmpty(rows.value[place])) return void rows.value.splice(place, 1);
  replaceRows(rows.value.toSpliced(place, 1), `Removed ${rows.value[place].name.trim() || `unit ${place + 1}`}.`);
}
function putBack() {
  [rows.value, change.value] = [change.value!.before!, undefined];
  void save();
}

const take = (source: string, read: () => Promise<UnitsRead>) =>
  reading.attempt(read, ({ units, warnings }) => {
    const count = `${units.length} unit${units.length === 1 ? '' : 's'}`;
    replaceRows(units.map(typedUnit), `Took ${count} from ${source}.`, warnings);
    showsOther.value ||= hasHiddenFault();
  });
const readFile = (file: GivenFile) => take(file.name, async () => call('units.read', (await contentsOf([file]))[0]));
const importFile = async () => readFile((await askForFiles())[0]);
watch(droppedUnits, (file) => file && readFile(file));

const holes = computed(() => draftInputs.value.filter(({ data }) => data.kind === 'holes'));
const samples = useLoaded(
  () => holes.value.map(({ data }) => [data.arrays, data.holes!.use]),
  async () => (holes.value.length > 0 ? call('units.samples', {}) : undefined),
);

const inColumns = <T extends object>(one: T): T =>
  other.value && !showsOther.value ? { ...one, [other.value]: null } : one;
/** A value in the wrong unit would crush the others into a corner, so a faulty row is not plotted. */
const units = computed(() => {
  const host = geology.units.find(({ isHost }) => isHost);
  const names = rows.value.map(({ name }) => name);
  const named = names.findIndex((name) => /^(host|background|country)\b/.test(unitKey(name)));
  const hostRow = named < 0 && host ? names.map(unitKey).indexOf(unitKey(host.name)) : named;
  return rows.value.map((row, place) => ({
    ...inColumns(unitOf(valueFault(row) ? typedUnit({ name: row.name }) : row)),
    isHost: place === hostRow,
  }));
});
/** The plot visits every cell, so it waits for a pause in the typing. */
const settled = refDebounced(units, 200);
const plotted = computed(() => {
  const table = settled.value.some((unit) => PROPERTY_NAMES.some((name) => unit[name] !== null)) ? settled.value : [];
  const model = plottedModelOf(primary, table);
  const isWhole = PROPERTY_NAMES.every((name) => model?.[name] || table.every((unit) => unit[name] === null));
  return { units: table, samples: samples.value?.map((one) => inColumns(one)), model: isWhole ? model : undefined };
});

const isAboutUnits = (message: string) => /rock (unit|type)/i.test(message);
const errors = computed(() =>
  [
    saving.fault.value,
    reading.fault.value,
    !faults.value.some(Boolean) && refusal && isAboutUnits(refusal) && refusal,
  ].filter((text) => typeof text === 'string'),
);
</script>

<template>
  <v-dialog model-value width="1240" scrollable aria-label="Rock units" @update:model-value="close">
    <v-card title="Rock units">
      <v-card-text class="layout">
        <div class="stack side">
          <p class="small muted">
            The rocks that you expect, for the next run. Density is the rock’s own, not a contrast. Contrasts are from
            the unit named Host, unless a background density is set. A hole’s logged rock fixes the unit of that name.
          </p>
          <div ref="table" @change="save" @input="change = change && { ...change, before: undefined }">
            <UnitRows
              :rows="rows"
              :properties="properties"
              :faults="faults"
              :colours="unitColours(units, isDark)"
              @remove="remove"
            />
          </div>
          <div class="row flex-wrap">
            <SmallButton :prepend-icon="mdiPlus" :disabled="rows.length >= MAX_UNITS" @click="add"
              >Add a unit</SmallButton
            >
            <SmallButton @click="importFile">Import a table…</SmallButton>
            <SmallButton @click="take('the logs', () => call('units.fromLogs', {}))">Make from the logs</SmallButton>
            <CheckInput v-if="other" v-model="showsOther" class="small ml-auto" :label="`Show ${other}`" />
          </div>
          <p v-if="change" class="row small" role="status">
            {{ change.text }}
            <v-btn v-if="change.before" size="small" color="primary" @click="putBack">Put back the former table</v-btn>
          </p>
          <v-alert v-for="text in errors" :key="text" type="error" class="small" :icon="false" :text="text" />
          <WarningList :warnings="[...(change?.warnings ?? []), ...(plan?.warnings.filter(isAboutUnits) ?? [])]" />
          <p v-for="note in plan?.notes.filter(isAboutUnits)" :key="note" class="small muted">{{ note }}</p>
        </div>
        <UnitPlot v-bind="plotted" :run="primary.dataset.run?.name ?? 'the live model'" />
      </v-card-text>
      <v-card-actions class="px-6 pb-4">
        <v-btn :disabled="rows.every(isEmpty)" @click="replaceRows([typedUnit()], 'The next run has no rock units.')"
          >Remove all</v-btn
        >
        <v-btn color="primary" variant="flat" @click="close">Done</v-btn>
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>

<style scoped>
.layout {
  display: grid;
  flex: 0 1 500px;
  grid-template: minmax(0, 1fr) / minmax(0, 6fr) minmax(0, 5fr);
  gap: 16px;
  height: 500px;
  padding-block: 0 4px !important;
}
.side {
  gap: 10px;
  padding-right: 6px;
  overflow-y: auto;
}
</style>
