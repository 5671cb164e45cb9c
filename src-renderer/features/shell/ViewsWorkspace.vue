<script setup lang="ts">
import { computed } from 'vue';
import type { ProjectState } from '../../../src-main/api/contract';
import FitPanel from '../fit/FitPanel.vue';
import MapPanel from '../map/MapPanel.vue';
import ModelPanel from '../model/ModelPanel.vue';
import RunTable from '../runs/RunTable.vue';
import SectionPanel from '../section/SectionPanel.vue';
import TrustTab from '../trust/TrustTab.vue';
import { display, lowerTab, maximized } from '../views/display';
import ScaleStrip from '../views/ScaleStrip.vue';
import { useLook } from '../views/use-look';
import type { Subject } from '../views/use-subject';
import BodiesTab from './BodiesTab.vue';
import TabbedPanels from './TabbedPanels.vue';

const { subjects } = defineProps<{ project: ProjectState; subjects: readonly Subject[] }>();

const look = useLook();
const TABS = ['Section', 'Runs', 'Fit', 'Bodies', 'Trust'] as const;

/** Two subjects stand side by side in one kind of view. */
const upper = computed(() => {
  if (maximized.value) return [maximized.value];
  return subjects.length > 1 ? [display.comparison?.mode] : ['map', 'scene'];
});
const columns = computed(() => (upper.value.length > 1 ? '2fr 3fr' : subjects.map(() => '1fr').join(' ')));
const isLowerOnly = computed(() => maximized.value === 'section' || maximized.value === 'lower');
</script>

<template>
  <div class="workspace" :style="{ gridTemplateColumns: columns }" :class="{ single: maximized }">
    <template v-if="upper.includes('map')">
      <MapPanel v-for="(subject, i) in subjects" :key="i" :subject="subject" :named="subjects.length > 1" />
    </template>
    <template v-if="upper.includes('scene')">
      <ModelPanel v-for="(subject, i) in subjects" :key="i" :subject="subject" />
    </template>
    <TabbedPanels v-if="!maximized || isLowerOnly" v-model="lowerTab" class="wide" :tabs="TABS">
      <SectionPanel v-if="lowerTab === 'Section'" :subjects="subjects" />
      <RunTable v-else-if="lowerTab === 'Runs'" :project="project" />
      <FitPanel v-else-if="lowerTab === 'Fit'" :shown="look.lead.shown" />
      <BodiesTab v-else-if="lowerTab === 'Bodies'" :project="project" />
      <TrustTab v-else-if="lowerTab === 'Trust'" :project="project" />
    </TabbedPanels>
    <ScaleStrip class="wide" />
  </div>
</template>

<style scoped>
.workspace {
  grid-template-rows: minmax(0, 1fr) clamp(200px, 35vh, 440px) 50px;
}
.single {
  grid-template-rows: minmax(0, 1fr) 50px;
}
.wide {
  grid-column: 1 / -1;
}
</style>
