<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue';
import { surfaceThrough } from '../../../native-workers/geometry/surface';
import { cellFaces } from '../../../src-main/figures/cell-faces';
import { divergingScale } from '../../../src-main/figures/colour-scale';
import { extentOf, rangeWithin, windowOn, type Extent } from '../../../src-main/figures/mesh-window';
import { numberText } from '../../../src-main/figures/number-text';
import { call } from '../../app/calls';
import { project } from '../../app/state';
import SceneView from '../../scene/SceneView.vue';
import { originOf, VIEWPOINTS } from '../../scene/viewpoints';
import { standingOf } from '../runs/run-text';
import ViewPanel from '../shell/ViewPanel.vue';
import ColourBar from './ColourBar.vue';
import type { Shown } from './use-shown';

const { shown } = defineProps<{ shown: Shown }>();

const scene = useTemplateRef('scene');
const withPadding = ref(false);
/** As a share of the peak, so that it follows the model as it iterates. */
const cutShare = ref(0.4);
/** Until the user picks, the stronger sign is shown. */
const chosenSigns = ref<number[]>();

const window = computed(() => shown.mesh && windowOn(shown.mesh, withPadding.value));
const extent = computed<Extent | undefined>((before) => {
  const next = window.value && extentOf(window.value);
  return JSON.stringify(next) === JSON.stringify(before) ? before : next;
});
const ground = computed(() => shown.terrain && surfaceThrough(shown.terrain));

const range = computed(() =>
  window.value && shown.model ? rangeWithin(window.value, shown.model.values) : ([0, 0] as const),
);
const peak = computed(() => Math.max(-range.value[0], range.value[1]));
const scale = computed(() => divergingScale(peak.value));
const cutOff = computed(() => cutShare.value * peak.value);
const hasBothSigns = computed(() => range.value[0] < 0 && range.value[1] > 0);
const signs = computed(() => (hasBothSigns.value && chosenSigns.value) || [range.value[1] >= -range.value[0] ? 1 : -1]);

const faces = computed(() => {
  if (!window.value || !extent.value || !shown.model) return undefined;
  const above = signs.value.includes(1) ? cutOff.value : Infinity;
  const below = signs.value.includes(-1) ? -cutOff.value : -Infinity;
  return cellFaces(
    window.value,
    shown.model.values,
    (value) => value > above || value < below,
    scale.value,
    originOf(extent.value),
  );
});

const caution = computed(() => {
  const { run, model } = shown;
  if (!run) return 'Press Invert to fill this mesh';
  if (!run.visible) return 'This run is hidden';
  if (run.status === 'running' || (run.summary?.converged && model))
    return faces.value?.cellCount === 0 ? 'No cell passes the cut-off' : '';
  return run.summary?.converged
    ? ''
    : run.summary
      ? 'This model does not fit the data'
      : `${standingOf(run).word}: no finished model`;
});

watch(
  () => shown.model,
  (model, _, onCleanup) => {
    if (!model?.isFinal || model.run !== project.value?.runs.at(-1)?.id) return;
    const timer = setTimeout(() => {
      const image = scene.value?.thumbnail();
      if (image) void call('project.thumbnail', { image });
    }, 400);
    onCleanup(() => clearTimeout(timer));
  },
);
</script>

<template>
  <ViewPanel title="3-D" :empty="extent ? undefined : 'The model appears here.'">
    <template #tools>
      <span class="clip small">{{ shown.run?.name }}</span>
      <v-spacer />
      <template v-if="extent">
        <v-btn
          v-for="(_, name) in VIEWPOINTS"
          :key="name"
          size="small"
          class="px-2"
          min-width="0"
          :aria-label="`View: ${name}`"
          @click="scene?.look(name)"
          >{{ name }}</v-btn
        >
        <v-btn
          size="small"
          class="px-2"
          :active="withPadding"
          :aria-pressed="withPadding"
          @click="withPadding = !withPadding"
          >Padding</v-btn
        >
      </template>
    </template>
    <SceneView
      v-if="extent"
      ref="scene"
      :extent="extent"
      :faces="faces"
      :stations="shown.stations"
      :ground="ground"
      :framed="shown.showsMesh"
    />
    <span
      v-if="caution"
      class="caution small"
      :class="shown.run?.summary?.converged === false ? 'text-error' : 'muted'"
      >{{ caution }}</span
    >
    <template #foot>
      <div class="row foot" :class="{ idle: !faces }">
        <div class="cut">
          <div class="row small">
            <span class="clip" :title="`${numberText(faces?.cellCount ?? 0)} cells`"
              >Cut-off {{ signs.length > 1 ? '±' : signs[0] < 0 ? '−' : '' }}{{ numberText(cutOff, 2) }} g/cm³</span
            >
            <v-btn-toggle
              v-if="hasBothSigns"
              :model-value="signs"
              multiple
              mandatory
              color="primary"
              class="signs"
              @update:model-value="chosenSigns = $event"
            >
              <v-btn :value="-1" size="small" class="px-2" min-width="0" :aria-pressed="signs.includes(-1)"
                >Light</v-btn
              >
              <v-btn :value="1" size="small" class="px-2" min-width="0" :aria-pressed="signs.includes(1)">Dense</v-btn>
            </v-btn-toggle>
          </div>
          <input
            v-model.number="cutShare"
            type="range"
            min="0.02"
            max="0.98"
            step="0.02"
            aria-label="Cut-off"
            :aria-valuetext="`${numberText(cutOff, 2)} g/cm³`"
          />
        </div>
        <ColourBar class="legend" :scale="scale" label="Contrast, g/cm³" />
      </div>
    </template>
  </ViewPanel>
</template>

<style scoped>
.foot {
  gap: 18px;
  height: 50px;
  padding: 0 14px 0 12px;
}
.idle {
  visibility: hidden;
}
.cut {
  flex: 0 1 228px;
  min-width: 0;
}
.cut .row {
  justify-content: space-between;
  gap: 2px;
  height: 22px;
}
.signs {
  flex: none;
  height: 22px;
}
input {
  width: 100%;
  margin: 0;
  accent-color: rgb(var(--v-theme-primary));
}
.legend {
  flex: 1;
  margin-top: 6px;
}
.caution {
  position: absolute;
  top: 0;
  left: 12px;
  font-weight: 600;
}
</style>
