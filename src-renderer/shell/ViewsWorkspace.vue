<script setup lang="ts">
import { computed, watch } from 'vue';
import type { ProjectState } from '#main/contract/contract';
import BodiesPanel from '#window/features/appraisal/bodies/BodiesPanel.vue';
import TrustTab from '#window/features/appraisal/TrustTab.vue';
import BasementStrip from '#window/features/basement/BasementStrip.vue';
import WellsPanel from '#window/features/basement/WellsPanel.vue';
import CrossPlotPanel from '#window/features/cross-plot/CrossPlotPanel.vue';
import FitPanel from '#window/features/fit/FitPanel.vue';
import RunTable from '#window/features/runs/RunTable.vue';
import UnitsPanel from '#window/features/units/UnitsPanel.vue';
import { display, lowerTab, maximized } from '#window/state/display';
import { keepSelection, step } from '#window/state/selection';
import TabbedPanels from '#window/ui/TabbedPanels.vue';
import ScaleStrip from '#window/views/controls/ScaleStrip.vue';
import type { Drawable } from '#window/views/data/drawable';
import { useLinkedViews } from '#window/views/data/linked-views';
import MapPanel from '#window/views/map/MapPanel.vue';
import ScenePanel from '#window/views/scene/ScenePanel.vue';
import SectionPanel from '#window/views/section/SectionPanel.vue';

const { drawables } = defineProps<{ project: ProjectState; drawables: readonly Drawable[] }>();

const linked = useLinkedViews();
const basement = computed(() => linked.primary.dataset.basement);
const tabs = computed(() => [
  'Section',
  'Runs',
  'Fit',
  ...(linked.primary.geology ? ['Units'] : []),
  ...(basement.value ? ['Wells'] : ['Bodies', ...(linked.primary.pair ? ['Cross-plot'] : []), 'Trust']),
]);
const tab = computed({
  get: () => (tabs.value.includes(lowerTab.value) ? lowerTab.value : 'Section'),
  set: (name) => (lowerTab.value = name),
});
// The mesh and the constraints are drawn on the section.
watch(
  step,
  (now) => {
    if ((now === 'Mesh' || now === 'Constraints') && lowerTab.value !== 'Runs') lowerTab.value = 'Section';
  },
  { immediate: true },
);

/** Two subjects stand side by side in one kind of view. */
const upper = computed(() => {
  if (maximized.value) return [maximized.value];
  return drawables.length > 1 ? [display.comparison?.mode] : ['map', 'scene'];
});
const columns = computed(() => (upper.value.length > 1 ? '2fr 3fr' : drawables.map(() => '1fr').join(' ')));
const isLowerOnly = computed(() => maximized.value === 'section' || maximized.value === 'lower');
</script>

<template>
  <div class="workspace" :style="{ gridTemplateColumns: columns }" :class="{ single: maximized }">
    <template v-if="upper.includes('map')">
      <MapPanel v-for="(drawable, i) in drawables" :key="i" :drawable="drawable" :named="drawables.length > 1" />
    </template>
    <template v-if="upper.includes('scene')">
      <ScenePanel v-for="(drawable, i) in drawables" :key="i" :drawable="drawable" />
    </template>
    <TabbedPanels v-if="!maximized || isLowerOnly" v-model="tab" class="full-row" :tabs="tabs">
      <SectionPanel v-if="tab === 'Section'" :drawables="drawables" />
      <RunTable v-else-if="tab === 'Runs'" :project="project" />
      <FitPanel v-else-if="tab === 'Fit'" :drawable="linked.primary" />
      <WellsPanel v-else-if="basement" :findings="basement.findings" />
      <UnitsPanel v-else-if="tab === 'Units'" @focusin="keepSelection" />
      <BodiesPanel v-else-if="tab === 'Bodies'" @focusin="keepSelection" />
      <CrossPlotPanel v-else-if="tab === 'Cross-plot'" />
      <TrustTab v-else-if="tab === 'Trust'" @focusin="keepSelection" />
    </TabbedPanels>
    <BasementStrip v-if="basement" class="full-row" />
    <ScaleStrip v-else class="full-row" />
  </div>
</template>

<style scoped>
.workspace {
  grid-template-rows: minmax(0, 1fr) clamp(200px, 35vh, 440px) 50px;
}
.single {
  grid-template-rows: minmax(0, 1fr) 50px;
}
</style>
