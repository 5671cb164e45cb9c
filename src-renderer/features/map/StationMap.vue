<script setup lang="ts">
// Readings as coloured points, or as a grid with the points marked on it.
import { computed } from 'vue';
import type { Grid } from '../../../native-workers/geometry/grid';
import { rangeOf } from '../../../native-workers/geometry/points';
import type { ColourScale } from '../../../src-main/figures/colour-scale';
import { gridValueAt } from '../../../src-main/figures/map-grid';
import { numberText } from '../../../src-main/figures/number-text';
import type { SpacePoint } from '../../app/overlays';
import type { Ink } from '../../app/theme';
import type { Context } from '../views/canvas';
import { cursor } from '../views/display';
import MapView from './MapView.vue';
import { gridPainter, paintStations, stationNear, type MapPoints } from './paint-data';
import type { Bounds, Viewport } from './viewport';

const { points, scale, unit, grid, bounds, decorate } = defineProps<{
  points: MapPoints;
  scale: ColourScale;
  unit: string;
  grid?: Grid;
  bounds?: Bounds;
  decorate?: (context: Context, viewport: Viewport, ink: Ink) => void;
}>();
const emit = defineEmits<{ choose: [index: number] }>();

const shownBounds = computed((): Bounds => bounds ?? [rangeOf(points.x), rangeOf(points.y)]);
const paintGrid = computed(() => grid && gridPainter(grid, scale, { shading: true, contours: false }));

function paint(context: Context, viewport: Viewport, ink: Ink) {
  paintGrid.value?.(context, viewport);
  paintStations(context, viewport, points, grid ? undefined : scale);
  decorate?.(context, viewport, ink);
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
