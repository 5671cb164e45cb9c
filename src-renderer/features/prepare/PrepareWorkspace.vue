<script setup lang="ts">
import { mdiCrop, mdiLasso } from '@mdi/js';
import { computed, ref, shallowRef, watch } from 'vue';
import { rangeOf } from '#engine/geometry/points';
import type { SurveyData } from '#main/contract/preparation';
import { COMPONENTS } from '#main/contract/quantities';
import { divergingScale, sequentialScale } from '#main/figures/colour-scale';
import { numberText } from '#main/figures/number-text';
import { FIT_TO_VIEW } from '#window/state/display';
import {
  chosenComponent,
  chosenReading,
  chosenStep,
  components,
  isPreparing,
  lasso,
  preparation,
  steps,
  survey,
} from '#window/state/preparation';
import { info } from '#window/state/state';
import type { Ink } from '#window/state/theme';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import ColourBar from '#window/ui/ColourBar.vue';
import IconButton from '#window/ui/IconButton.vue';
import NumberField from '#window/ui/NumberField.vue';
import TabbedPanels from '#window/ui/TabbedPanels.vue';
import ViewPanel from '#window/ui/ViewPanel.vue';
import { dot, stroke, type Context } from '#window/views/canvas/canvas';
import StationMap from '#window/views/map/StationMap.vue';
import type { Bounds, Viewport } from '#window/views/map/viewport';
import AnalysisPanel from './AnalysisPanel.vue';
import ReadingsPanel from './ReadingsPanel.vue';
import { useAnalysis } from './use-analysis';

const TABS = ['Table', 'Line', 'Density', 'Spectrum'] as const;
const tab = ref<(typeof TABS)[number]>('Table');
const pose = shallowRef(FIT_TO_VIEW);
const filter = ref('');
const height = ref(0);
/** Titles and units are those of the result in view, which lags behind a choice. */
const shownStep = computed(() => (preparation.value ? preparation.value.step : chosenStep.value));
const unit = computed((): string => COMPONENTS[preparation.value?.component ?? 'gz'].unit);
watch(
  () => survey.value?.id,
  () => (pose.value = FIT_TO_VIEW),
);

const tabs = computed(() => TABS.filter((one) => one !== 'Density' || chosenComponent.value === 'gz'));
watch(tabs, (shown) => shown.includes(tab.value) || (tab.value = 'Table'));
const componentItems = computed(() => components.value.map((value) => ({ value, title: COMPONENTS[value].label })));
const filters = computed(() => [
  { value: '', title: 'Stations' },
  ...Object.entries(info.value!.filters).map(([value, { label }]) => ({ value, title: label })),
]);
const filtered = useAnalysis(() =>
  filter.value ? { of: 'filter', filter: filter.value, height: height.value || undefined } : undefined,
);

const isPlaced = (data?: SurveyData): data is SurveyData => data !== undefined && !Number.isNaN(data.x[0]);
const bounds = computed(() => {
  const maps = [preparation.value?.before, preparation.value?.after].filter(isPlaced);
  // A table of stations takes the place of whatever positions a meter logged.
  const framed = maps.at(
    steps.value.some(({ type }, i) => type === 'positions' && i >= (shownStep.value ?? 0)) ? -1 : 0,
  );
  return framed && ([rangeOf(framed.x), rangeOf(framed.y)] satisfies Bounds);
});

function mapOf(points?: SurveyData) {
  return isPlaced(points) ? { points, unit: unit.value, scale: sequentialScale(rangeOf(points.values)) } : undefined;
}
const before = computed(() => mapOf(preparation.value?.before));
const after = computed(() => {
  const [map, grid] = [mapOf(preparation.value?.after), isPreparing.value ? undefined : filtered.value?.grid];
  if (!map || !grid) return map;
  // A few extreme nodes would take all the colours.
  const sorted = grid.values.filter((value) => !Number.isNaN(value)).sort();
  const [low, high] = [0.005, 0.995].map((share) => sorted[Math.floor(share * sorted.length)]);
  const { diverging, unit: own } = info.value!.filters[filter.value];
  return {
    ...map,
    grid,
    unit: own.replace('mGal', unit.value),
    scale: diverging && low * high < 0 ? divergingScale(Math.max(-low, high)) : sequentialScale([low, high]),
  };
});

/** The chosen reading's line, or all the readings if there are no lines. */
const members = computed(() => {
  const { values, line } = preparation.value!.after;
  return [...values.keys()].filter((i) => !line || line.indices[i] === line.indices[chosenReading.value ?? 0]);
});

function paintArea(context: Context, viewport: Viewport, ink: Ink) {
  const polygon = steps.value[shownStep.value ?? -1]?.polygon as number[][] | undefined;
  if (polygon) stroke(context, [[...polygon, polygon[0]].map(viewport.toScreen)], ink.error, 1.6);
}

function paintChosen(context: Context, viewport: Viewport, ink: Ink) {
  const { x, y, line } = preparation.value!.after;
  const place = (i: number) => viewport.toScreen([x[i], y[i]]);
  if (line && tab.value === 'Line') stroke(context, [members.value.map(place)], ink.error, 1.6);
  if (chosenReading.value !== undefined) dot(context, place(chosenReading.value), 6, ink.error, ink.surface);
}

const NO_PLACES = 'These readings have no positions until the step "Station positions" gives them a table.';
const emptyText = (map: unknown) =>
  !survey.value ? 'Drop a survey on the window.' : !preparation.value ? 'Preparing…' : map ? undefined : NO_PLACES;
const countText = (side: 0 | 1) =>
  !preparation.value
    ? ''
    : isPreparing.value
      ? 'Out of date'
      : `${numberText(preparation.value.counts[side])} readings`;
</script>

<template>
  <div class="workspace" :aria-busy="Boolean(survey) && isPreparing">
    <ViewPanel
      :title="shownStep === undefined ? 'As imported' : `Before step ${shownStep + 1}`"
      :empty="emptyText(before)"
    >
      <template #tools>
        <span class="small muted clip">{{ countText(0) }}</span>
        <v-spacer />
        <ChoiceInput v-if="components.length > 1" v-model="chosenComponent" label="Component" :items="componentItems" />
      </template>
      <StationMap v-if="before" v-model:pose="pose" v-bind="before" :bounds="bounds" :decorate="paintArea" />
      <template #foot
        ><ColourBar
          v-if="before"
          class="mx-5 my-1"
          :class="{ tall: filter }"
          :scale="before.scale"
          :label="before.unit"
      /></template>
    </ViewPanel>
    <ViewPanel :title="shownStep === undefined ? 'Prepared' : `After step ${shownStep + 1}`" :empty="emptyText(after)">
      <template #tools>
        <span class="small muted clip">{{ countText(1) }}</span>
        <v-progress-circular
          v-if="(survey && isPreparing) || (filter && !filtered)"
          indeterminate
          size="14"
          width="2"
          aria-label="Working"
        />
        <v-spacer />
        <template v-if="after">
          <ChoiceInput v-model="filter" class="filter" label="Filter" :items="filters" />
          <IconButton small :icon="mdiLasso" label="Exclude with a lasso" @click="lasso('exclude-area')" />
          <IconButton small :icon="mdiCrop" label="Crop with a lasso" @click="lasso('crop')" />
        </template>
      </template>
      <StationMap
        v-if="after"
        v-model:pose="pose"
        v-bind="after"
        :bounds="bounds"
        :decorate="paintChosen"
        @choose="chosenReading = $event < 0 ? undefined : $event"
      />
      <span v-if="filtered?.fault" class="view-note small text-error">{{ filtered.fault }}</span>
      <template #foot>
        <div v-if="after" class="row mx-5 my-1 align-start">
          <ColourBar class="flex-grow-1" :scale="after.scale" :label="after.unit === '°' ? 'degrees' : after.unit" />
          <NumberField
            v-if="filter"
            class="height"
            label="Upward continuation"
            unit="m"
            :value="height"
            :save="(metres) => (height = Math.max(0, metres))"
          />
        </div>
      </template>
    </ViewPanel>
    <TabbedPanels v-model="tab" class="full-row" :tabs="tabs">
      <ViewPanel v-if="!preparation" :title="tab" empty="The readings appear here." />
      <ReadingsPanel
        v-else-if="tab === 'Table' || tab === 'Line'"
        :title="tab"
        :data="preparation.after"
        :count="preparation.counts[1]"
        :members="members"
        :unit="unit"
      />
      <AnalysisPanel v-else :of="tab === 'Density' ? 'density' : 'spectrum'" />
    </TabbedPanels>
  </div>
</template>

<style scoped>
.workspace {
  grid-template: minmax(0, 1fr) clamp(190px, 32vh, 380px) / 1fr 1fr;
}
.workspace[aria-busy='true'] :deep(canvas) {
  opacity: 0.35;
  transition: opacity 0.1s 0.15s;
}
.filter {
  max-width: 140px;
}
/* As tall as the field under the other map, so that the two maps keep one scale. */
.tall {
  height: 40px;
}
.height {
  flex: 0 0 160px;
}
</style>
