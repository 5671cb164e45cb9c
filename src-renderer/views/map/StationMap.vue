<script setup lang="ts">
// Readings as coloured points, or as a grid with the points marked on it.
import { computed } from 'vue';
import type { Grid } from '#engine/geometry/grid';
import { rangeOf } from '#engine/geometry/points';
import type { ColourScale } from '#main/figures/colour-scale';
import { gridValueAt } from '#main/figures/map-grid';
import { numberText } from '#main/figures/number-text';
import { cursor } from '#window/state/display';
import type { SpacePoint } from '#window/state/overlays';
import type { Ink } from '#window/state/theme';
import type { Context } from '../canvas/canvas';
import MapView from './MapView.vue';
import { gridPainter, paintStations, stationNear, type MapPoints } from './paint-data';
import { paintLayers } from './paint-layers';
import type { Bounds, Viewport } from './viewport';

const { points, scale, unit, grid, bounds } = defineProps<{
  points: MapPoints;
  scale: ColourScale;
  unit: string;
  grid?: Grid;
  bounds?: Bounds;
}>();
const emit = defineEmits<{ choose: [index: number] }>();

const shownBounds = computed((): Bounds => bounds ?? [rangeOf(points.x), rangeOf(points.y)]);
const paintGrid = computed(() => grid && gridPainter(grid, scale, { shading: true, contours: false }));

function paint(context: Context, viewport: Viewport, ink: Ink) {
  paintGrid.value?.(context, viewport);
  paintStations(context, viewport, points, grid ? undefined : scale);
  paintLayers(context, viewport, ink);
}

function hover(point: SpacePoint | undefined, perMetre: number) {
  const value =
    point && (grid ? gridValueAt(grid, point[0], point[1]) : points.values[stationNear(points, point, perMetre)]);
  cursor.value = point && { point, datum: Number.isFinite(value) ? `${numberText(value!, 6)} ${unit}` : '' };
}
</script>

<template>
  <MapView
    :label="`Map of ${points.x.length} points`"
    :bounds="shownBounds"
    :paint="paint"
    @hover="hover"
    @pick="(point, perMetre) => emit('choose', stationNear(points, point, perMetre))"
  />
</template>
