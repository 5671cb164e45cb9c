<script setup lang="ts">
// How much of each rock unit a run found, and how near its cells came to the units.
import { computed } from 'vue';
import { FIRM_PROBABILITY, PROBABILITY_MEANING, type ModelledUnit } from '#main/contract/rock-units';
import { percentText } from '#main/figures/appraisal-text';
import { massText, signedText, volumeText } from '#main/figures/body-text';
import { unitColours } from '#main/figures/unit-colours';
import { call } from '#window/state/calls';
import { exporting } from '#window/state/dialogs';
import { useLoaded } from '#window/state/requests';
import { isDark } from '#window/state/theme';
import ColourSwatch from '#window/ui/ColourSwatch.vue';
import ViewPanel from '#window/ui/ViewPanel.vue';
import MaximizeButton from '#window/views/controls/MaximizeButton.vue';
import { useLinkedViews } from '#window/views/data/linked-views';
import GeologyButton from './GeologyButton.vue';
import { plottedModelOf } from './plotted-model';
import UnitPlot from './UnitPlot.vue';

const { primary, geology } = useLinkedViews();
const run = computed(() => primary.dataset.finished?.id);
const samples = useLoaded(run, () => call('units.samples', { run: run.value }));
const model = computed(() => plottedModelOf(primary, geology.units));
const colours = computed(() => unitColours(geology.units, isDark.value));

const unlessBlank = (value: number | null, textOf: (value: number) => string) => (value === null ? '' : textOf(value));
const COLUMNS: readonly { title: string; note: string; text(unit: ModelledUnit): string }[] = [
  { title: 'Density', note: 'g/cm³', text: ({ density }) => unlessBlank(density, (value) => signedText(value, 4)) },
  { title: 'Susc.', note: 'SI', text: ({ susceptibility }) => unlessBlank(susceptibility, signedText) },
  { title: 'Volume', note: 'in the core', text: ({ volume }) => volumeText(volume) },
  { title: 'Tonnage', note: 'at its density', text: ({ tonnage }) => unlessBlank(tonnage, massText) },
  {
    title: 'Firm',
    note: `p ≥ ${percentText(FIRM_PROBABILITY)}`,
    text: ({ volume, firmVolume }) => (volume > 0 ? percentText(firmVolume / volume) : ''),
  },
];
const columns = computed(() => COLUMNS.filter(({ text }) => geology.units.some(text)));
</script>

<template>
  <ViewPanel title="Units">
    <template #tools>
      <v-spacer />
      <GeologyButton height="24" />
      <v-btn v-if="run" size="small" @click="exporting = { run, choice: 'unitBlocks' }">Export units…</v-btn>
      <MaximizeButton view="lower" label="table of units" />
    </template>
    <div class="fill layout">
      <div class="table" tabindex="0" role="group" aria-label="Volumes and tonnages">
        <table class="figures">
          <thead>
            <tr>
              <th>Unit<small class="muted">by number</small></th>
              <th v-for="{ title, note } in columns" :key="title">
                {{ title }}<small class="muted">{{ note }}</small>
              </th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="(unit, row) in geology.units" :key="row">
              <th scope="row">
                <span class="row name" :title="unit.name">
                  <ColourSwatch :colour="colours[row]" /><span class="muted">{{ unit.number }}</span>
                  <span class="clip">{{ unit.name }}</span>
                </span>
              </th>
              <td v-for="{ title, text } in columns" :key="title">{{ text(unit) }}</td>
            </tr>
          </tbody>
        </table>
        <p class="muted field-help px-3">These are not resource estimates. {{ PROBABILITY_MEANING }}</p>
      </div>
      <UnitPlot
        :units="geology.units"
        :samples="samples"
        :model="model"
        :run="primary.dataset.run?.name ?? 'this model'"
      />
    </div>
  </ViewPanel>
</template>

<style scoped>
.layout {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, min(56%, 620px)) minmax(0, 1fr);
}
.table {
  overflow: auto;
}
thead th {
  line-height: 1.2;
}
.figures tbody tr {
  cursor: auto;
}
small {
  display: block;
  font-weight: 400;
}
.name {
  gap: 6px;
  max-width: 13em;
  font-weight: 400;
}
</style>
