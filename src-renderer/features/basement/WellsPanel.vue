<script setup lang="ts">
import { computed } from 'vue';
import { rangeOf } from '#engine/geometry/points';
import type { BasementFindings, WellFit } from '#main/contract/basement';
import { blindText, listedWells, WELL_TITLES, wellRow } from '#main/figures/basement-text';
import { pickedPoint } from '#window/state/overlays';
import ViewPanel from '#window/ui/ViewPanel.vue';
import type { Series } from '#window/views/charts/xy-option';
import XyChart from '#window/views/charts/XyChart.vue';
import MaximizeButton from '#window/views/controls/MaximizeButton.vue';

const { findings } = defineProps<{ findings: BasementFindings }>();

const MAX_LISTED = 200;
const listed = computed(() => listedWells(findings.wells, MAX_LISTED));
const pairs = computed(() =>
  findings.wells.flatMap(({ drilled, blind }) => (blind === null ? [] : [[drilled, blind]])),
);
const series = computed((): Series[] => [
  { as: 'dashes', tone: 'text', data: rangeOf(pairs.value.flat()).map((end) => [end, end]) },
  { as: 'dots', data: pairs.value, size: pairs.value.length > MAX_LISTED ? 3 : 7 },
]);
const show = ({ x, y, top, drilled }: WellFit) => (pickedPoint.value = [x, y, top - drilled]);
</script>

<template>
  <ViewPanel
    title="Wells"
    :empty="
      listed.length > 0
        ? undefined
        : 'This run has no wells. With some, each is left out in turn and predicted from the rest.'
    "
  >
    <template #tools>
      <v-spacer />
      <span v-if="blindText(findings)" class="small muted clip mr-2">Blind test: {{ blindText(findings) }}</span>
      <MaximizeButton view="lower" label="wells" />
    </template>
    <div class="fill d-flex">
      <div class="list">
        <table class="small">
          <caption v-if="listed.length < findings.wells.length" class="muted">
            The
            {{
              listed.length
            }}
            with the greatest blind errors
          </caption>
          <thead>
            <tr>
              <th v-for="(title, i) in WELL_TITLES" :key="title" class="muted">{{ i > 0 ? `${title}, m` : title }}</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="(well, row) in listed" :key="row">
              <td>
                <button title="Put the section through it" @click="show(well)">{{ well.name }}</button>
              </td>
              <td v-for="(text, i) in wellRow(well).slice(1)" :key="i">{{ text }}</td>
            </tr>
          </tbody>
        </table>
      </div>
      <div v-if="pairs.length > 0" class="chart">
        <XyChart
          label="Blind depths against drilled depths"
          :x="{ name: 'Drilled depth, m' }"
          :y="{ name: 'Blind depth, m' }"
          :series="series"
        />
      </div>
    </div>
  </ViewPanel>
</template>

<style scoped>
.list {
  flex: 3;
  overflow: auto;
  padding: 0 12px;
}
.chart {
  position: relative;
  flex: 2;
}
table {
  width: 100%;
  border-collapse: collapse;
  font-variant-numeric: tabular-nums;
}
th,
td {
  height: 28px;
  border-bottom: var(--line);
  font-weight: 400;
  text-align: right;
}
:is(th, td):first-child {
  text-align: left;
}
button {
  min-width: 24px;
  min-height: 24px;
  color: inherit;
  text-align: left;
}
</style>
