<script setup lang="ts">
// Hole samples, rock units and a run's cells on the same axes.
import { computed, useTemplateRef } from 'vue';
import type { RockSample, RockUnit } from '#main/contract/rock-units';
import { numberText } from '#main/figures/number-text';
import { UNMATCHED_COLOUR, unitColours } from '#main/figures/unit-colours';
import { SPREAD_SDS, unitPlotOf, type PlottedModel } from '#main/figures/unit-plot';
import { ink, isDark } from '#window/state/theme';
import { paintMarks, useCanvas } from '#window/views/canvas/canvas';
import { unitPlotMarks } from './unit-plot-marks';

const { units, samples, model, run } = defineProps<{
  units: readonly (RockUnit & { readonly isHost?: boolean })[];
  samples?: readonly RockSample[];
  model?: PlottedModel;
  /** The name of the model's run. */
  run?: string;
}>();

const plot = computed(() => unitPlotOf(units, samples ?? [], model));
/** The host's own colour is too near the background for a line. */
const colours = computed(() =>
  unitColours(units, isDark.value).map((colour, row) => (units[row].isHost ? ink.value.text : colour)),
);
const size = useCanvas(useTemplateRef('canvas'), (context, palette) => {
  const colourOf = (row: number) => colours.value[row] ?? UNMATCHED_COLOUR;
  if (plot.value.axes.length > 0) paintMarks(context, palette, unitPlotMarks(size.value, plot.value, colourOf));
});

const key = computed(() => {
  const { histogram, samples: measured, cells, units: drawn } = plot.value;
  const [unit, sample, cell] = histogram
    ? ['Lines and bands', 'Open bars', 'Filled bars']
    : ['Crosses and ellipses', 'Ringed dots', 'Small dots'];
  return [
    drawn.length > 0 && `${unit}: units, to ${SPREAD_SDS} standard deviations.`,
    measured.length > 0 && `${sample}: ${numberText(measured.length)} hole sample${measured.length > 1 ? 's' : ''}.`,
    cells.length > 0 && `${cell}: the cells of ${run}.`,
  ]
    .filter(Boolean)
    .join(' ');
});
const label = computed(() =>
  plot.value.histogram ? `Histogram of ${plot.value.axes[0]}` : 'Cross-plot of density and susceptibility',
);
</script>

<template>
  <figure>
    <div class="position-relative">
      <canvas ref="canvas" class="fill" role="img" :aria-label="label" />
      <p v-if="plot.axes.length === 0" class="fill centred pa-8 text-center muted small">
        The units appear here as you type them, with any samples from drill holes.
      </p>
    </div>
    <figcaption class="muted">{{ key }}</figcaption>
  </figure>
</template>

<style scoped>
figure {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  margin: 0;
}
figcaption {
  padding: 0 12px 3px;
  font-size: 11px;
  line-height: 1.3;
}
</style>
