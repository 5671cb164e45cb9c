<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue';
import { call } from '#window/state/calls';
import { display } from '#window/state/display';
import { project } from '#window/state/state';
import { ink } from '#window/state/theme';
import { poseAt, VIEWPOINTS } from '#window/state/viewpoints';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import ViewPanel from '#window/ui/ViewPanel.vue';
import { contextOf } from '../canvas';
import { dataLayerOf } from '../map/data-layers';
import { hasWebGl } from '../scene/stage';
import { useLook } from '../use-look';
import type { Subject } from '../use-subject';
import ViewTools from '../ViewTools.vue';
import SceneSettings from './SceneSettings.vue';
import SceneView from './SceneView.vue';

const { subject } = defineProps<{ subject: Subject }>();

const STYLES = [
  { value: 'cells', title: 'Cells' },
  { value: 'shells', title: 'Isosurfaces' },
  { value: 'volume', title: 'Volume' },
  { value: 'none', title: 'Slices only' },
] as const;
const THUMBNAIL_WIDTH = 380;

const look = useLook();
const scene = useTemplateRef('scene');
const empty = computed(() => {
  if (!hasWebGl())
    return 'The 3-D view needs WebGL 2, which this browser or graphics driver does not give. Inversion, the map, the section and export still work.';
  return look.lead.extent ? undefined : 'The model appears here.';
});

function setStyle(style: typeof display.scene.style) {
  display.scene.style = style;
  if (style === 'none' && display.scene.slices.length === 0) display.scene.slices = ['east', 'north', 'level'];
}

function picture() {
  const data = display.scene.drapesData ? dataLayerOf(subject, display.map.layer, look.lead) : undefined;
  return {
    title: subject.shown.title,
    size: scene.value!.size,
    paint: scene.value!.paint,
    legends: [...(subject.model ? [look] : []), ...(data ? [data] : [])],
  };
}

watch(
  () => subject.model,
  (model, _, onCleanup) => {
    const { run, settings } = subject.shown;
    if (!model || !settings || run?.status !== 'done' || run.id !== project.value?.runs.at(-1)?.id) return;
    const timer = setTimeout(() => {
      if (!scene.value?.size.width) return;
      const context = contextOf(
        document.createElement('canvas'),
        scene.value.size,
        THUMBNAIL_WIDTH / scene.value.size.width,
        ink.value,
      );
      scene.value.paint(context, ink.value, false);
      void call('project.thumbnail', { image: context.canvas.toDataURL('image/jpeg', 0.8) });
    }, 400);
    onCleanup(() => clearTimeout(timer));
  },
);
</script>

<template>
  <ViewPanel title="3-D" :empty="empty">
    <template v-if="!empty" #tools>
      <ChoiceInput
        :model-value="display.scene.style"
        label="Model drawn as"
        :items="STYLES"
        @update:model-value="setStyle"
      />
      <v-spacer />
      <v-btn
        v-for="(_, name) in VIEWPOINTS"
        :key="name"
        size="small"
        class="px-1"
        min-width="22"
        :aria-label="`View: ${name}`"
        :title="name === 'Oblique' ? 'From the south-east' : `From the ${name.toLowerCase()}`"
        @click="display.scene.pose = poseAt(name)"
      >
        {{ name === 'Oblique' || name === 'Top' ? name : name[0] }}
      </v-btn>
      <ViewTools view="scene" label="3-D view" :picture="picture"
        ><SceneSettings :extent="look.lead.extent!"
      /></ViewTools>
    </template>
    <SceneView ref="scene" :subject="subject" :extent="look.lead.extent!" />
    <span class="view-note small ml-n5">
      {{ subject.shown.title }}
      <span :class="subject.shown.summary?.converged === false ? 'text-error' : 'muted'">{{
        subject.shown.caution ??
        (scene?.isEmpty ? (subject.selection ? 'No cell is selected' : 'No cell passes the cut-off') : '')
      }}</span>
    </span>
    <p v-if="look.note" class="row key small muted">
      {{ look.note }}
      <v-btn v-if="subject.selection" size="small" variant="tonal" height="24" @click="display.lasso = null"
        >Clear the selection</v-btn
      >
    </p>
  </ViewPanel>
</template>

<style scoped>
.key {
  position: absolute;
  bottom: 2px;
  left: 12px;
  pointer-events: none;
}
.key button {
  pointer-events: auto;
}
</style>
