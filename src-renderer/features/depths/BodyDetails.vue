<script setup lang="ts">
import { computed, watch } from 'vue';
import { DEGREE } from '#engine/base/angles';
import { alongHole } from '#engine/geometry/desurvey';
import { centreOf } from '#engine/geometry/simple-body';
import type { FittedBody } from '#main/contract/depths';
import { COMPONENTS } from '#main/contract/quantities';
import type { DocumentItem } from '#main/contract/records';
import { dipProfile, estimateText, measuresOf } from '#main/figures/depth-text';
import { call, loadArrays } from '#window/state/calls';
import { pickedPoint } from '#window/state/overlays';
import { ignoringRepeats, useLoaded } from '#window/state/requests';
import { showNextRun } from '#window/state/selection';
import { inform, project } from '#window/state/state';
import ActionList from '#window/ui/ActionList.vue';
import FactList from '#window/ui/FactList.vue';
import WarningList from '#window/ui/WarningList.vue';
import XyChart from '#window/views/charts/XyChart.vue';
import { showSection } from '#window/views/section/section-line';
import ExportMenu from './ExportMenu.vue';
import { startEstimating } from './findings';

const { item } = defineProps<{ item: DocumentItem }>();

const fitted = computed(() => item.data as FittedBody);
const measures = computed(() => measuresOf(fitted.value).filter(({ key }) => key !== 'east' && key !== 'north'));
const holeFacts = computed(() => {
  const { collar, azimuth, dip, length, from, to } = fitted.value.hole!;
  return [
    ['Collar', collar.map(Math.round).join(', ')],
    ['Direction', dip === -90 ? 'Vertical' : `${dip}° toward ${azimuth}°`],
    ['In the body', `${Math.round(from)} to ${Math.round(to)} m of ${length} m`],
  ];
});

const readings = useLoaded(
  () => item.files,
  () => loadArrays(item.files, ['x', 'y', 'observed', 'predicted']),
);
const profile = computed(() => readings.value && dipProfile(fitted.value.body, readings.value));

watch(
  () => item.id,
  () => {
    const { body, hole } = fitted.value;
    pickedPoint.value = hole ? alongHole(hole)((hole.from + hole.to) / 2) : centreOf(body);
  },
  { immediate: true },
);

const cutAlongDip = ignoringRepeats(async () => {
  const { body, estimates } = fitted.value;
  const reach =
    Math.max(Math.min(body.extent, 5 * estimates.depth.value + 500), 3 * estimates.depth.value, 2 * body.thickness) *
    1.5;
  const [east, north] = [Math.sin, Math.cos].map((part) => reach * part(body.dipDirection * DEGREE));
  const vertices = [-1, 1].map((way) => [Math.round(body.east + way * east), Math.round(body.north + way * north)]);
  const name = `Dip of ${item.name}`.slice(0, 200);
  const id = project.value?.documents.find((one) => one.kind === 'section' && one.name === name)?.id;
  showSection(await call('document.save', { id, kind: 'section', name, data: { vertices } }));
});

const uses = [false, true].map((isFixed) => ({
  label: isFixed ? 'As fixed cells' : 'As a reference model',
  async run() {
    const { name } = item;
    await call('body.send', { id: item.id, isFixed });
    showNextRun();
    inform(`${name} is now a region of the next run. Press Invert.`);
  },
}));
</script>

<template>
  <div class="actions">
    <SmallButton @click="cutAlongDip">Dip section</SmallButton>
    <v-menu>
      <template #activator="{ props }"><SmallButton v-bind="props">Start a 3-D run</SmallButton></template>
      <ActionList :actions="uses" />
    </v-menu>
    <ExportMenu :id="item.id" kind="body" />
    <SmallButton @click="startEstimating()">Try another</SmallButton>
  </div>
  <table class="figures" aria-label="Measures">
    <thead>
      <tr>
        <th>Measure</th>
        <th>Best</th>
        <th>95% range</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="measure in measures" :key="measure.key">
        <th scope="row">{{ measure.label }}, {{ measure.unit }}</th>
        <td>{{ estimateText(measure).value }}</td>
        <td>{{ estimateText(measure).range }}</td>
      </tr>
    </tbody>
  </table>
  <WarningList :warnings="fitted.warnings" />
  <section v-if="profile" aria-label="Fit">
    <h3 class="heading">Readings and the fit</h3>
    <div class="position-relative chart">
      <XyChart
        label="Readings and the body’s field, along its dip"
        :x="{ name: `Distance toward ${Math.round(fitted.body.dipDirection)}°, m` }"
        :y="{ name: COMPONENTS[fitted.component].unit }"
        :series="[
          { as: 'dots', tone: 'text', size: 5, data: profile.observed },
          { as: 'line', tone: 'warning', data: profile.predicted },
        ]"
      />
    </div>
  </section>
  <section v-if="fitted.hole" aria-label="Hole">
    <h3 class="heading">A hole to test it</h3>
    <FactList :facts="holeFacts" />
  </section>
  <p class="small muted">From {{ fitted.survey }}. {{ fitted.notes.join(' ') }}</p>
</template>

<style scoped src="./figures.css" />
<style scoped>
.actions {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 6px;
}
.chart {
  height: 150px;
}
</style>
