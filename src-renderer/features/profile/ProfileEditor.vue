<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { ProfileLine } from '#main/contract/profile';
import type { DocumentItem } from '#main/contract/records';
import { call } from '#window/state/calls';
import { cursor, maximized } from '#window/state/display';
import { useDragged, useOverlay } from '#window/state/overlays';
import TabbedPanels from '#window/ui/TabbedPanels.vue';
import { useLinkedViews } from '#window/views/data/linked-views';
import MapPanel from '#window/views/map/MapPanel.vue';
import BackdropForm from './BackdropForm.vue';
import BodyForm from './BodyForm.vue';
import { level } from './commands';
import DataForm from './DataForm.vue';
import ExchangeForm from './ExchangeForm.vue';
import FitForm from './FitForm.vue';
import { provideEditor } from './open-editor';
import { rmsText } from './paint-curves';
import ProfileCanvas from './ProfileCanvas.vue';

const { item } = defineProps<{ item: DocumentItem }>();

const { editor } = provideEditor(() => item);
const linked = useLinkedViews();
const VIEWS = ['Section', 'Map'] as const;
const view = ref<(typeof VIEWS)[number]>('Section');
watch(view, () => (maximized.value = cursor.value = undefined), { immediate: true });
watch(
  () => editor.tool,
  () => (view.value = 'Section'),
);
const TABS = ['Bodies', 'Fit', 'Readings', 'Behind', 'Share'] as const;
const tab = ref<(typeof TABS)[number]>('Bodies');

const { dragged, handle } = useDragged<ProfileLine>((line) => editor.save({ line }, `Move ${item.name}`));
useOverlay(() => {
  const [from, to] = dragged.value ?? editor.profile.line;
  return {
    outlines: dragged.value && [{ corners: dragged.value }],
    handles: [handle(from, (end) => [end, to]), handle(to, (end) => [from, end])],
  };
});

const hasFree = computed(() => editor.bodies.some(({ free }) => free?.length));
async function fitOrStop({ detail }: MouseEvent) {
  // The second click of a double click would stop it.
  if (detail > 1) return;
  if (editor.isFitting) return call('profile.stop', {});
  editor.tool = 'select';
  if (!(await editor.runFit())) return;
  tab.value = 'Fit';
  editor.framings++;
}
</script>

<template>
  <TabbedPanels v-model="view" class="bg-surface" :tabs="VIEWS">
    <ProfileCanvas v-show="view === 'Section'" />
    <MapPanel v-if="view === 'Map'" :drawable="linked.primary" />
  </TabbedPanels>
  <aside v-show="!maximized" class="bg-surface" aria-label="Inspector">
    <v-tabs v-model="tab" height="34" grow :aria-label="item.name">
      <v-tab v-for="name in TABS" :key="name" :value="name" min-width="0" class="px-1">{{ name }}</v-tab>
    </v-tabs>
    <div class="stack body" :inert="editor.isFitting || (editor.tool === 'fault' && Boolean(editor.draft))">
      <BodyForm v-if="tab === 'Bodies'" />
      <FitForm v-else-if="tab === 'Fit'" />
      <DataForm v-else-if="tab === 'Readings'" />
      <BackdropForm v-else-if="tab === 'Behind'" />
      <ExchangeForm v-else />
    </div>
    <div class="stack tight foot">
      <button
        v-if="editor.data?.warnings.length && tab !== 'Readings'"
        class="small text-warning"
        @click="tab = 'Readings'"
      >
        See {{ editor.data.warnings.length > 1 ? 'the warnings' : 'a warning' }} about the readings
      </button>
      <div class="row">
        <p class="small muted flex-grow-1" role="group" aria-label="Misfit">
          {{ editor.curves.map(rmsText).join(' · ') }}
        </p>
        <SmallButton
          title="Shift each computed curve onto its readings"
          :disabled="editor.isFitting || editor.curves.length === 0"
          @click="level(editor)"
          >Level</SmallButton
        >
      </div>
      <p v-if="editor.bodies.length > 0 && !hasFree" class="small muted">
        Nothing is free yet, so only the regional is fitted.
      </p>
      <PrimaryButton
        :disabled="
          !editor.isFitting && (editor.bodies.length === 0 || editor.curves.length === 0 || Boolean(editor.fault))
        "
        @click="fitOrStop"
      >
        {{ editor.isFitting ? 'Stop fitting' : 'Fit' }}
      </PrimaryButton>
    </div>
  </aside>
</template>

<style scoped>
aside {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
}
.body {
  overflow-y: auto;
  padding: 12px 14px 14px;
}
.foot {
  padding: 8px 14px 10px;
  border-top: var(--line);
}
</style>
