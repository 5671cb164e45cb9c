<script setup lang="ts">
import { computed, ref } from 'vue';
import {
  blindTestText,
  logsByProperty,
  MISFIT_DECIMALS,
  zeroModelMisfit,
  testableHoles,
} from '#main/contract/hole-tests';
import { PROPERTIES, type PropertyName } from '#main/contract/quantities';
import type { RunItem } from '#main/contract/records';
import { durationText } from '#main/figures/number-text';
import { call } from '#window/state/calls';
import { pickedPoint } from '#window/state/overlays';
import { useLoaded } from '#window/state/requests';
import HoleLogChart from '#window/views/charts/HoleLogChart.vue';
import { PROPERTY_ITEMS } from '../properties';
import { blindTest, startBlindTest, stopBlindTest } from './blind-test';

const { run } = defineProps<{ run: RunItem }>();

const testing = computed(() => (blindTest.value?.run === run.id ? blindTest.value : undefined));
const holes = useLoaded(
  () => [run.id, testing.value?.done],
  async () => (await call('run.details', { id: run.id })).result?.holes ?? [],
);
const logs = computed(() => logsByProperty(holes.value));
const wanted = ref<PropertyName>();
const log = computed(() => logs.value.find(({ property }) => property === wanted.value) ?? logs.value[0]);
const sampled = computed(() => log.value?.holes.filter(({ cells }) => cells.length > 0) ?? []);
const text = (misfit?: number | null) => misfit?.toFixed(MISFIT_DECIMALS[log.value.property]);
const untested = computed(() => testableHoles(holes.value).filter((place) => !holes.value![place].blind));
const tested = computed(() => sampled.value.filter(({ blind }) => blind));
const chosen = ref(0);
const hole = computed(() => sampled.value[chosen.value] ?? sampled.value[0]);

function choose(place: number) {
  const { trace } = sampled.value[(chosen.value = place)];
  const [[x, y, z], [east, north, elevation]] = [trace[0], trace.at(-1)!];
  pickedPoint.value = [(x + east) / 2, (y + north) / 2, (z + elevation) / 2];
}
</script>

<template>
  <section v-if="hole" class="stack" aria-label="Drill holes in this run">
    <h3 class="heading">Drill holes: RMS misfit, {{ PROPERTIES[log.property].unit }}</h3>
    <v-select
      v-if="logs.length > 1"
      label="Property"
      :items="PROPERTY_ITEMS"
      :model-value="log.property"
      @update:model-value="wanted = $event"
    />
    <v-table density="compact" fixed-header class="small misfits">
      <thead>
        <tr>
          <th>Hole</th>
          <th>Cells</th>
          <th>Misfit</th>
          <th v-if="tested.length > 0" title="From a run without this hole">Blind</th>
          <th v-if="tested.length > 0" title="The misfit of a model of zero contrast">Zero model</th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="(one, place) in sampled"
          :key="place"
          tabindex="0"
          :class="{ current: one === hole }"
          @click="choose(place)"
          @keydown.enter="choose(place)"
        >
          <td>{{ one.used ? one.name : `${one.name} (off)` }}</td>
          <td>{{ one.cells.length }}</td>
          <td>{{ text(one.misfit) }}</td>
          <td v-if="tested.length > 0">{{ text(one.blind?.misfit) }}{{ one.blind?.converged === false ? '*' : '' }}</td>
          <td v-if="tested.length > 0" class="muted">{{ text(zeroModelMisfit(one)) }}</td>
        </tr>
      </tbody>
    </v-table>
    <div v-if="testing" class="row">
      <v-progress-linear
        color="primary"
        :model-value="(100 * (testing.done + 0.3)) / testing.of"
        aria-label="Blind test"
      />
      <span v-if="testing.secondsLeft" class="small muted text-no-wrap"
        >{{ durationText(testing.secondsLeft) }} left</span
      >
      <v-btn size="small" @click="stopBlindTest">Stop</v-btn>
    </div>
    <p v-else-if="blindTest && untested.length > 0" class="small muted">The blind test of another run is under way.</p>
    <SmallButton v-else-if="untested.length > 0" @click="startBlindTest(run.id, untested)"
      >Blind test: rerun without each hole</SmallButton
    >
    <p v-if="tested.length > 0" class="small muted">
      {{ blindTestText(tested) }}
      <template v-if="tested.some(({ blind }) => !blind!.converged)">* That rerun did not fit the data.</template>
    </p>
    <div class="log"><HoleLogChart :hole="hole" /></div>
  </section>
</template>

<style scoped>
section {
  gap: 8px;
}
.misfits {
  --v-table-header-height: 26px;
  --v-table-row-height: 26px;
  max-height: 190px;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
.misfits :is(th, td) {
  padding: 0 4px;
}
.misfits :is(th, td):not(:first-child) {
  text-align: right;
}
tbody tr {
  cursor: pointer;
}
.current {
  background: rgba(var(--v-theme-primary), 0.12);
}
.log {
  position: relative;
  height: 270px;
}
</style>
