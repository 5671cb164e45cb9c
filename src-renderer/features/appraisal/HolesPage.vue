<script setup lang="ts">
import { mdiDeleteOutline } from '@mdi/js';
import { computed, onScopeDispose } from 'vue';
import { holeTracer } from '#engine/geometry/desurvey';
import { total } from '#engine/geometry/mesh';
import type { DraftHole, HoleFormat } from '#main/contract/appraisal-results';
import { nextHoleName } from '#main/contract/appraisals';
import { logText } from '#main/figures/appraisal-text';
import { beyondText } from '#main/figures/body-text';
import { holeLog } from '#main/figures/hole-log';
import { call, loadArray } from '#window/state/calls';
import { saveFile } from '#window/state/files';
import { useOverlay } from '#window/state/overlays';
import { useLoaded } from '#window/state/requests';
import { project, report } from '#window/state/state';
import ActionList from '#window/ui/ActionList.vue';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import IconButton from '#window/ui/IconButton.vue';
import NumberField from '#window/ui/NumberField.vue';
import TypedField from '#window/ui/TypedField.vue';
import { useLinkedViews } from '#window/views/data/linked-views';
import { handlesOf } from './hole-handles';
import PageLayout from './PageLayout.vue';
import PlannedLogChart from './PlannedLogChart.vue';
import SuggestMenu from './SuggestMenu.vue';
import { useAppraised } from './use-appraised';
import { chosenHole, draggedHole, plannedHoles as holes } from './use-planned-holes';

const FORMATS: Readonly<Record<HoleFormat, string>> = {
  csv: 'Collar and survey tables',
  shp: 'Shapefile',
  geojson: 'GeoJSON',
  kml: 'Google Earth KML',
};

const [appraised, linked] = [useAppraised(), useLinkedViews()];
const planning = computed(() => project.value?.runs.findLast(({ interpretation }) => interpretation.holes?.length));
const hole = computed(() => holes.value.find(({ name }) => name === chosenHole.value) ?? holes.value.at(-1));

const hashes = computed(() => {
  const { properties, attachments } = appraised.result!;
  const others = (appraised.spread?.models ?? []).map((kept) => ({ kept, hash: attachments![kept.key] }));
  return { own: properties.find(({ name }) => name === appraised.property)!.values, others };
});
const models = useLoaded(hashes, async () => {
  const [{ own, others }, { mesh }] = [hashes.value, appraised.result!];
  const loading = others.map(async ({ kept, hash }) => ({ ...kept, levels: await loadArray<'u8'>(hash) }));
  return { own: { mesh, values: await loadArray<'f32'>(own) }, others: await Promise.all(loading) };
});
/** The cut-off of the top-ranked body that the hole intersects, or else the main body's. */
const cutOff = computed(() => {
  const { found, ranks } = linked.bodies;
  const stretches = hole.value && found ? holeTracer(found.mesh)(hole.value) : [];
  const rank = Math.min(...stretches.map(({ cell }) => Math.abs(ranks![cell]) || Infinity));
  return found?.members[rank - 1]?.cutOff ?? appraised.cutOff;
});
const log = computed(
  () => hole.value && models.value && holeLog(hole.value, models.value.own, models.value.others, cutOff.value),
);

const save = (next: readonly DraftHole[]) => call('drilling.save', { run: appraised.run!.id, holes: [...next] });

let lastChange: Promise<unknown> = Promise.resolve();

/** Each waits for the last, since a moved collar takes a while to save, and the next would put it back. */
function change(given: Partial<DraftHole> | ((hole: DraftHole) => Partial<DraftHole>)): Promise<void> {
  const { name } = hole.value!;
  const done = lastChange.then(async () => {
    const own = holes.value.find((one) => one.name === name) ?? hole.value!;
    const changes = typeof given === 'function' ? given(own) : given;
    await save(holes.value.map((one) => (one.name === own.name ? { ...one, ...changes } : one)));
    chosenHole.value = changes.name?.trim() ?? own.name;
  });
  lastChange = done.catch(() => {});
  return done;
}

async function add() {
  const [[east, north], name] = [linked.focus!.map(Math.round), nextHoleName(holes.value)];
  const length = Math.round(0.6 * total(appraised.result!.mesh.dz));
  await save([...holes.value, { name, collar: [east, north], azimuth: 0, dip: -90, length }]);
  chosenHole.value = name;
}

function drop(hasCollarMoved: boolean) {
  const dragged = draggedHole.value;
  if (!dragged) return;
  change(hasCollarMoved ? { collar: [dragged.collar[0], dragged.collar[1]] } : {})
    .catch(report)
    .finally(() => draggedHole.value === dragged && (draggedHole.value = undefined));
}

useOverlay(() => ({ handles: hole.value && models.value && handlesOf(hole.value, models.value.own, drop) }));
onScopeDispose(() => (draggedHole.value = undefined));

async function exportAs(format: HoleFormat) {
  const { run, property } = appraised;
  const { name, bytes, notes, warnings } = await call('drilling.export', { run: run!.id, property, format });
  await saveFile(name, bytes, [...warnings, ...notes]);
}
const exports = Object.entries(FORMATS).map(([format, label]) => ({
  label,
  run: () => exportAs(format as HoleFormat),
}));
</script>

<template>
  <PageLayout>
    <template #controls>
      <div class="row actions">
        <SuggestMenu />
        <SmallButton :disabled="!linked.focus" @click="add">Add</SmallButton>
        <v-menu>
          <template #activator="{ props }">
            <SmallButton v-bind="props" :disabled="!hole">Export holes</SmallButton>
          </template>
          <ActionList :actions="exports" />
        </v-menu>
      </div>
      <template v-if="hole">
        <div class="fields">
          <TypedField label="Name" maxlength="40" :text="hole.name" @commit="change({ name: $event })" />
          <NumberField label="Length" unit="m" :value="hole.length" :save="(length) => change({ length })" />
        </div>
        <div class="fields">
          <NumberField
            label="Easting"
            :value="hole.collar[0]"
            :save="(east) => change(({ collar }) => ({ collar: [east, collar[1]] }))"
          />
          <NumberField
            label="Northing"
            :value="hole.collar[1]"
            :save="(north) => change(({ collar }) => ({ collar: [collar[0], north] }))"
          />
        </div>
        <div class="fields">
          <NumberField label="Azimuth" unit="°" :value="hole.azimuth" :save="(azimuth) => change({ azimuth })" />
          <NumberField label="Dip" unit="°" :value="hole.dip" :save="(dip) => change({ dip: -Math.abs(dip) })" />
        </div>
      </template>
    </template>
    <template v-if="hole && log">
      <div class="row">
        <ChoiceInput
          label="Planned hole"
          :items="holes.map(({ name }) => ({ value: name, title: name }))"
          :model-value="hole.name"
          @update:model-value="chosenHole = $event"
        />
        <span class="muted clip">Collar at {{ hole.collar[2] }} m</span>
        <IconButton
          label="Remove the hole"
          :icon="mdiDeleteOutline"
          @click="save(holes.filter((one) => one !== hole))"
        />
      </div>
      <p aria-live="polite">{{ logText(log, beyondText(cutOff, appraised.unit)) }}</p>
      <p v-if="log.models === 1" class="text-warning">
        One model gives no measure of uncertainty. Run an ensemble first.
      </p>
      <p v-else class="muted">
        {{
          appraised.spread?.kind === 'ensemble'
            ? 'The band is the range of the ensemble. It is a spread, not a probability.'
            : 'The band is the range of the posterior’s samples.'
        }}
      </p>
      <p class="muted">Drag the collar or the end on the map.</p>
    </template>
    <p v-else-if="!hole" class="muted">
      Suggest a hole for a body, or add one at the marked point. Then drag it on the map, and see what it would
      intersect in each model.
    </p>
    <SmallButton v-if="!hole && planning" class="align-self-start" @click="save(planning.interpretation.holes!)"
      >Copy the holes of {{ planning.name }}</SmallButton
    >
    <template v-if="hole && log" #chart>
      <PlannedLogChart :log="log" :length="hole.length" :unit="appraised.unit" :cut-off="cutOff" />
    </template>
  </PageLayout>
</template>

<style scoped>
.actions {
  gap: 6px;
  margin: -4px 0 2px;
}
</style>
