<script setup lang="ts">
import { computed, reactive, toRef, useTemplateRef, watch } from 'vue';
import { call } from '#window/state/calls';
import { poseAt, VIEWPOINTS } from '#window/state/camera-pose';
import { display } from '#window/state/display';
import { project } from '#window/state/state';
import { ink } from '#window/state/theme';
import CheckInput from '#window/ui/CheckInput.vue';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import ViewPanel from '#window/ui/ViewPanel.vue';
import { contextOf } from '../canvas/canvas';
import UnitLegend from '../controls/UnitLegend.vue';
import ViewTools from '../controls/ViewTools.vue';
import type { Drawable } from '../data/drawable';
import { useLinkedViews } from '../data/linked-views';
import { dataLayerOf } from '../map/data-layers';
import { sceneStyleOf, sceneStylesOf } from './model-layers';
import SceneSettings from './SceneSettings.vue';
import SceneView from './SceneView.vue';
import { hasWebGl } from './vtk/renderer';

const { drawable } = defineProps<{ drawable: Drawable }>();

const STYLES = { cells: 'Cells', shells: 'Isosurfaces', volume: 'Volume', none: 'Slices only' };
const THUMBNAIL_WIDTH = 380;

const linked = useLinkedViews();
const scene = useTemplateRef('scene');
const empty = computed(() => (linked.primary.extent ? undefined : 'The model appears here.'));
const canDraw = hasWebGl();
const styles = computed(() => sceneStylesOf(linked).map((value) => ({ value, title: STYLES[value] })));
/** Slices show the host even where it is no solid. */
const swatches = computed(() =>
  linked.swatches && display.scene.slices.length === 0 ? linked.geology.solids : linked.swatches,
);
const legend = reactive({ scale: toRef(linked, 'scale'), label: toRef(linked, 'label'), swatches });
const whyEmpty = computed(() => {
  if (drawable.selection) return 'No cell is selected';
  return linked.geology.isInView ? 'No cell is of a unit that is shown' : 'No cell passes the cut-off';
});

function setStyle(style: typeof display.scene.style) {
  display.scene.style = style;
  if (style === 'none' && display.scene.slices.length === 0) display.scene.slices = ['east', 'north', 'level'];
}

function picture() {
  const data = display.scene.drapesData ? dataLayerOf(drawable, display.map.layer, linked.primary) : undefined;
  return {
    title: drawable.dataset.title,
    size: scene.value!.size,
    paint: scene.value!.paint,
    legends: [
      ...(drawable.model ? [legend] : []),
      ...(linked.depthScale ? [{ scale: linked.depthScale, label: 'Depth to basement, m' }] : []),
      ...(data ? [data] : []),
    ],
  };
}

watch(
  () => drawable.model ?? drawable.dataset.basement,
  (model, _, onCleanup) => {
    const { run, settings } = drawable.dataset;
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
    <template v-if="!empty && canDraw" #tools>
      <ChoiceInput
        v-if="!linked.depthScale"
        :model-value="sceneStyleOf(linked)"
        label="Model drawn as"
        :items="styles"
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
        ><SceneSettings :extent="linked.primary.extent!"
      /></ViewTools>
    </template>
    <SceneView v-if="canDraw" ref="scene" :drawable="drawable" :extent="linked.primary.extent!" />
    <p v-else class="fill centred pa-8 text-center muted small">
      The 3-D view needs WebGL 2, which is not available here: a remote desktop or the graphics driver may lack it. The
      map, the section, the table of bodies and exports still work, and the report draws the bodies in 3-D.
    </p>
    <span class="view-note small ml-n5">
      {{ drawable.dataset.title }}
      <span :class="drawable.dataset.summary?.converged === false ? 'text-error' : 'muted'">{{
        drawable.dataset.caution ?? (scene?.isEmpty ? whyEmpty : '')
      }}</span>
    </span>
    <p v-if="linked.noteOn(drawable)" class="row key small muted">
      {{ linked.noteOn(drawable) }}
      <SmallButton v-if="drawable.selection" height="24" @click="display.lasso = null">Clear the selection</SmallButton>
    </p>
    <template v-if="canDraw && linked.geology.isInView" #foot>
      <div class="row justify-space-between small pr-3">
        <UnitLegend :swatches="swatches" />
        <CheckInput v-model="display.scene.showsHost" class="host" label="Draw the host" />
      </div>
    </template>
  </ViewPanel>
</template>

<style scoped>
.host {
  flex: none;
  gap: 4px;
  min-height: 24px;
  margin-left: auto;
}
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
