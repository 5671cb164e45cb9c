<script setup lang="ts">
// Each cell's density against its susceptibility. A lasso selects cells in every view.
import { computed, shallowRef, useTemplateRef } from 'vue';
import { padded } from '#main/figures/axes';
import { quantityText, volumeText } from '#main/figures/body-text';
import { pairCounts, type Pair } from '#main/figures/cross-plot';
import type { Pixel } from '#main/figures/display-list';
import { rangeWithin } from '#main/figures/mesh-window';
import { numberText } from '#main/figures/number-text';
import { display } from '#window/state/display';
import FactList from '#window/ui/FactList.vue';
import ViewPanel from '#window/ui/ViewPanel.vue';
import { useCanvas } from '#window/views/canvas/canvas';
import MaximizeButton from '#window/views/controls/MaximizeButton.vue';
import { useLinkedViews } from '#window/views/data/linked-views';
import { paintCrossPlot, plotOn, type Plot } from './paint-cross-plot';

const STEP_PIXELS = 4;
/** Whether each property is beyond the cut-off. */
const QUADRANTS = { 'Dense and magnetic': [true, true], 'Dense only': [true, false], 'Magnetic only': [false, true] };

const linked = useLinkedViews();
const { primary } = linked;
const ends = computed(() => primary.pair!.map(({ values }) => rangeWithin(primary.window!, values)));
const ranges = computed(() => ends.value.map((range) => padded(range, 0.05)));

const size = useCanvas(useTemplateRef('canvas'), (context, ink) => {
  if (!primary.pair) return;
  const counts = pairCounts(
    primary.window!,
    [primary.pair[0].values, primary.pair[1].values],
    ranges.value,
    plot.value.bins,
  );
  const titles = primary.pair.map(({ legend }) => `${legend.title}, ${legend.unit}`.replace(' amplitude', ''));
  paintCrossPlot(context, ink, plot.value, counts, titles);
});
const plot = computed((): Plot => plotOn(size.value, ranges.value));

const drawn = shallowRef<readonly Pixel[]>();
const outline = computed(() => (drawn.value ?? display.lasso?.map(plot.value.toScreen) ?? []).join(' '));

const listeners = {
  pointerdown({ currentTarget, pointerId, offsetX, offsetY }: PointerEvent) {
    (currentTarget as HTMLElement).setPointerCapture(pointerId);
    drawn.value = [[offsetX, offsetY]];
  },
  pointermove({ offsetX, offsetY }: PointerEvent) {
    const last = drawn.value?.at(-1);
    if (last && Math.hypot(offsetX - last[0], offsetY - last[1]) >= STEP_PIXELS)
      drawn.value = [...drawn.value!, [offsetX, offsetY]];
  },
  pointerup() {
    if (drawn.value) display.lasso = drawn.value.length > 2 ? drawn.value.map(plot.value.toValues) : null;
    drawn.value = undefined;
  },
  pointercancel: () => (drawn.value = undefined),
  keydown: ({ key }: KeyboardEvent) => key === 'Escape' && ([drawn.value, display.lasso] = [undefined, null]),
};

function selectQuadrant(isBeyond: readonly boolean[]) {
  const [across, up] = ranges.value.map(([low, high], axis) => {
    const level = linked.cutShare * ends.value[axis][1];
    return isBeyond[axis] ? [level, high] : [low, level];
  });
  display.lasso = [0, 1, 3, 2].map((bits): Pair => [across[bits & 1], up[bits >> 1]]);
}

const facts = computed(() => {
  const { count, volume, means } = primary.selection!;
  const [density, susceptibility] = primary.pair!.map(({ legend }, axis) => quantityText(means[axis], legend.unit));
  return {
    Cells: numberText(count, 12),
    ...(count > 0 && { Volume: volumeText(volume), Means: `${density}, ${susceptibility}` }),
  };
});
</script>

<template>
  <ViewPanel title="Cross-plot">
    <template #tools>
      <v-spacer />
      <MaximizeButton view="lower" label="cross-plot" />
    </template>
    <div v-if="primary.pair" class="fill layout">
      <div class="position-relative">
        <canvas
          ref="canvas"
          class="fill flat-view"
          tabindex="0"
          role="img"
          aria-label="Density against susceptibility. Drag around cells to select them, and press Escape to clear."
          v-on="listeners"
        />
        <svg class="fill" aria-hidden="true"><polygon :points="outline" /></svg>
      </div>
      <div class="stack side small">
        <FactList v-if="primary.selection" role="status" aria-label="Selected cells" :facts="Object.entries(facts)" />
        <p v-else class="muted">Drag around some cells to select them in every view. Or select, by the cut-off:</p>
        <SmallButton v-for="(sides, name) in QUADRANTS" :key="name" @click="selectQuadrant(sides)">{{
          name
        }}</SmallButton>
        <v-btn v-if="primary.selection" size="small" @click="display.lasso = null">Clear</v-btn>
      </div>
    </div>
  </ViewPanel>
</template>

<style scoped>
.layout {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) 240px;
}
canvas {
  cursor: crosshair;
}
svg {
  fill: rgba(var(--v-theme-warning), 0.12);
  fill-rule: evenodd;
  stroke: rgb(var(--v-theme-warning));
  stroke-width: 1.5;
  pointer-events: none;
}
.side {
  gap: 5px;
  padding: 4px 12px;
  overflow: hidden auto;
}
</style>
