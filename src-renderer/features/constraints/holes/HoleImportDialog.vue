<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import type { HoleChoices, HoleTableRole, TableReading } from '#main/contract/holes';
import type { PropertyName } from '#main/contract/quantities';
import type { InputItem } from '#main/contract/records';
import { numberText } from '#main/figures/number-text';
import { call } from '#window/state/calls';
import type { GivenFile } from '#window/state/files';
import { chooseFile } from '#window/state/imports';
import { fieldsSaved } from '#window/state/pending-fields';
import { useFilePreview } from '#window/state/requests';
import { select } from '#window/state/selection';
import FactList from '#window/ui/FactList.vue';
import NumberField from '#window/ui/NumberField.vue';
import PlacementForm from '#window/ui/table-choices/PlacementForm.vue';
import WarningList from '#window/ui/WarningList.vue';
import { CONVENTIONS, TABLE_ROLE_TITLES } from './hole-text';
import HoleTableForm from './HoleTableForm.vue';
import RowIssues from './RowIssues.vue';

const { files, replace } = defineProps<{ files?: readonly GivenFile[]; replace?: InputItem }>();
const emit = defineEmits<{ close: [] }>();

const MAX_LISTED = 200;

const kept = replace?.data.holes?.choices ?? {};
/** New files are read by the same choices, but for columns, which may have moved. */
const choices = shallowRef<HoleChoices>(
  files ? { ...kept, tables: kept.tables?.map(({ columns, ...table }) => table) } : kept,
);
const choose = (change: HoleChoices) => (choices.value = { ...choices.value, ...change });
const { preview, fault, isBusy, attempt } = useFilePreview(files ?? replace!.id, choices, () =>
  call('holes.preview', { choices: choices.value }),
);
const tab = ref(0);
const table = computed(() => preview.value?.tables[tab.value]);
const problem = computed(() => fault.value ?? preview.value?.fault);
const sampleCount = (property: PropertyName) =>
  preview.value?.traces.reduce((sum, { samples }) => sum + samples[property], 0) ?? 0;

const placesCollars = computed(
  () => table.value?.role === 'collars' || preview.value?.tables.every(({ role }) => role !== 'collars'),
);

/** The conventions of all the tables, so that none is hidden behind a tab. */
const conventions = computed(() =>
  CONVENTIONS.flatMap(({ key, label, items }) => {
    const used = items.filter(({ value }) => preview.value?.tables.some((one) => one[key] === value));
    return used.length > 0 ? [[label, used.map(({ title }) => title).join(' and ')]] : [];
  }),
);

watch(problem, (text) => {
  const atFault = preview.value?.tables.findIndex(({ name }) => text?.startsWith(name)) ?? -1;
  if (atFault >= 0) tab.value = atFault;
});

function chooseFor(name: string, change: TableReading & { role?: HoleTableRole }) {
  const { tables = [] } = choices.value;
  const before = tables.find((one) => one.name === name);
  const columns = change.role ? {} : { ...before?.columns, ...change.columns };
  choose({ tables: [...tables.filter((one) => one !== before), { ...before, ...change, columns, name }] });
}

const accept = () =>
  attempt(
    () => fieldsSaved().then(() => call('holes.accept', { choices: choices.value, replace: replace?.id })),
    (id) => (select({ type: 'input', id }), emit('close')),
  );
</script>

<template>
  <v-dialog model-value width="1180" scrollable aria-label="Import drill holes" @update:model-value="emit('close')">
    <v-card :loading="isBusy && 'primary'" :title="replace ? `Reimport ${replace.name}` : 'Import drill holes'">
      <v-card-text class="sides pt-0">
        <div class="stack">
          <v-tabs v-model="tab" density="compact" show-arrows>
            <v-tab v-for="({ name, role }, place) in preview?.tables" :key="name" :value="place">
              {{ name
              }}<span class="small muted ml-2">{{ TABLE_ROLE_TITLES.find(({ value }) => value === role)!.title }}</span>
            </v-tab>
          </v-tabs>
          <HoleTableForm v-if="table" :table="table" @change="chooseFor(table.name, $event)" />
          <p v-else-if="!problem" class="muted">Reading the files…</p>
          <PlacementForm
            v-if="placesCollars"
            follows
            :choices="{
              crs: choices.crs,
              mineGrid: choices.mineGrid,
              heightOffset: choices.heightOffset,
              ellipsoidalHeights: choices.ellipsoidalHeights,
            }"
            :working="preview?.crs"
            @change="choose($event as HoleChoices)"
          />
          <v-alert v-if="problem" type="error" class="small" :text="problem" />
          <RowIssues :issues="preview?.issues ?? []" />
        </div>
        <div class="stack pt-2">
          <FactList aria-label="Units and conventions" :facts="conventions" />
          <NumberField
            v-if="preview?.tables.some(({ north }) => north === 'magnetic')"
            label="Magnetic declination, positive east"
            unit="°"
            optional="Needed"
            :value="choices.declination"
            :save="(declination) => choose({ declination })"
          />
          <template v-if="preview && !preview.fault">
            <p role="status">
              Holes: {{ numberText(preview.traces.length) }}. Samples with a density:
              {{ numberText(sampleCount('density')) }}.
              <template v-if="sampleCount('susceptibility') > 0"
                >With a susceptibility: {{ numberText(sampleCount('susceptibility')) }}.</template
              >
            </p>
            <v-table
              density="compact"
              fixed-header
              class="sample-table small ends"
              aria-label="End-of-hole coordinates"
            >
              <thead>
                <tr>
                  <th>Hole</th>
                  <th v-for="title in ['End easting', 'northing', 'elevation']" :key="title" class="text-right">
                    {{ title }}
                  </th>
                </tr>
              </thead>
              <tbody>
                <tr v-for="{ name, points } in preview.traces.slice(0, MAX_LISTED)" :key="name">
                  <td>{{ name }}</td>
                  <td v-for="(coordinate, axis) in points.at(-1)" :key="axis" class="text-right">
                    {{ coordinate.toFixed(1) }}
                  </td>
                </tr>
              </tbody>
            </v-table>
            <WarningList :warnings="preview.warnings" />
          </template>
        </div>
      </v-card-text>
      <v-card-actions class="px-6 pb-4">
        <v-btn v-if="files" class="mr-auto" @click="chooseFile({ kind: 'holes' })">Add files…</v-btn>
        <v-btn @click="emit('close')">Cancel</v-btn>
        <v-btn color="primary" variant="flat" :disabled="!preview || Boolean(problem) || isBusy" @click="accept">{{
          replace ? 'Replace' : 'Import'
        }}</v-btn>
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>

<style scoped>
.sides {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 380px;
  gap: 24px;
  height: 540px;
}
.ends {
  max-height: 220px;
}
.ends :is(th, td) {
  padding: 0 8px;
}
</style>
