<script setup lang="ts">
import { mdiRuler, mdiVectorPolyline } from '@mdi/js';
import { computed, shallowRef, useTemplateRef } from 'vue';
import { rangeOf } from '#engine/geometry/points';
import { onMap } from '#main/figures/arrows';
import { wellMarks } from '#main/figures/basement-marks';
import { cssColour } from '#main/figures/colour-scale';
import { gridValueAt } from '#main/figures/map-grid';
import { cornersOf } from '#main/figures/mesh-window';
import { lengthText, numberText } from '#main/figures/number-text';
import { bearingOf, lineThrough } from '#main/figures/section-line';
import { cursor, display, FIT_TO_VIEW, type BasementLayer, type DataLayer } from '#window/state/display';
import { overlays, pickedPoint, sketch, type SpacePoint } from '#window/state/overlays';
import { step } from '#window/state/selection';
import type { Ink } from '#window/state/theme';
import CheckInput from '#window/ui/CheckInput.vue';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import ColourBar from '#window/ui/ColourBar.vue';
import IconButton from '#window/ui/IconButton.vue';
import RangeInput from '#window/ui/RangeInput.vue';
import ViewPanel from '#window/ui/ViewPanel.vue';
import { dot, paintMarks, stroke, write, type Context } from '../canvas/canvas';
import { paintDots, paintPaths } from '../canvas/paint-paths';
import { paintModelSlice } from '../canvas/paint-slice';
import SurveyChooser from '../controls/SurveyChooser.vue';
import UnitLegend from '../controls/UnitLegend.vue';
import ViewTools from '../controls/ViewTools.vue';
import { stableComputed, type Drawable } from '../data/drawable';
import { useLinkedViews } from '../data/linked-views';
import { drawSection, useSectionLine } from '../section/section-line';
import { BASEMENT_LAYERS, basementLayerOf } from './basement-layers';
import { DATA_LAYERS, dataLayerOf } from './data-layers';
import MapView from './MapView.vue';
import { gridPainter, paintStations, stationNear } from './paint-data';
import { paintLayers } from './paint-layers';
import { paintMeshLines } from './paint-mesh';
import type { Bounds, Viewport } from './viewport';

const { drawable } = defineProps<{ drawable: Drawable; named?: boolean }>();

const linked = useLinkedViews();
const section = useSectionLine();
const map = useTemplateRef('map');
/** In Profile, the lines on the map are the profiles'. */
const hasSection = computed(() => step.value !== 'Profile');
const ruler = shallowRef<readonly SpacePoint[]>();

const basement = computed(() => drawable.dataset.basement);
const choices = computed(() => [
  ...(basement.value ? (Object.keys(BASEMENT_LAYERS) as BasementLayer[]) : []).map((value) => ({
    value,
    title: BASEMENT_LAYERS[value],
  })),
  ...(Object.keys(DATA_LAYERS) as DataLayer[])
    .filter((name) => name === 'observed' || drawable.stations?.predicted)
    .map((value) => ({ value, title: DATA_LAYERS[value] })),
  ...(drawable.model
    ? ([
        { value: 'elevation', title: 'Model at an elevation' },
        { value: 'depth', title: 'Model at a depth' },
      ] as const)
    : []),
  { value: 'none', title: 'Map layers only' } as const,
]);
const layerKey = computed(() => (basement.value ? 'basementLayer' : 'layer'));
const layer = computed({
  get: () => choices.value.find(({ value }) => value === display.map[layerKey.value])?.value ?? 'observed',
  set: (value) => Object.assign(display.map, { [layerKey.value]: value }),
});
const ofBasement = computed(() => basementLayerOf(drawable, layer.value, linked.drawables));
const paintBasement = computed(
  () =>
    ofBasement.value?.grid &&
    gridPainter(ofBasement.value.grid, ofBasement.value.scale, { shading: false, contours: display.map.contours }),
);
const legend = computed(() => ofBasement.value ?? (layer.value === 'none' ? undefined : data.value));
const isSlice = computed(() => layer.value === 'elevation' || layer.value === 'depth');
const data = computed(() => dataLayerOf(drawable, layer.value, linked.primary));
const grid = computed(() =>
  layer.value in DATA_LAYERS && display.map.grid && data.value ? drawable.grid(data.value.name) : undefined,
);
// Residuals are mostly noise, so they are neither contoured nor shaded.
const gridStyle = computed(() => (data.value?.isResidual ? { shading: false, contours: false } : display.map));
const paintGrid = computed(() => grid.value && gridPainter(grid.value, data.value!.scale, gridStyle.value));

/** The positions of the chosen survey's stations that a robust misfit flagged as outliers. */
const flagged = stableComputed(() =>
  (drawable.survey?.parts ?? []).flatMap(({ start = NaN, stations: { x, y } }) =>
    (drawable.dataset.summary?.flagged ?? []).flatMap((row) =>
      row >= start && row < start + x.length ? [[x[row - start], y[row - start]]] : [],
    ),
  ),
);
const bounds = stableComputed((): Bounds | undefined => {
  const { places: stations, extent } = linked.primary;
  const own: Bounds | undefined = stations && [rangeOf(stations.x), rangeOf(stations.y)];
  return own && extent ? [rangeOf([...own[0], ...extent[0]]), rangeOf([...own[1], ...extent[1]])] : (own ?? extent);
});

const elevation = computed(() => linked.focus![2]);
const groundAt = (east: number, north: number) => drawable.ground?.(east, north) ?? NaN;
const depth = computed({
  get: () =>
    display.map.depth ?? (linked.focus ? Math.max(0, groundAt(linked.focus[0], linked.focus[1]) - linked.focus[2]) : 0),
  set: (metres) => (display.map.depth = metres),
});

/** The ground under each pixel would be too slow to find at each step of the slider, so it is gridded once. */
const groundGrid = computed(() => {
  const [[west, east], [south, north]] = drawable.extent!;
  const [side, spacing] = [256, [(east - west) / 255, (north - south) / 255] as const];
  const values = new Float64Array(side ** 2).map((_, node) =>
    groundAt(west + spacing[0] * (node % side), south + spacing[1] * Math.floor(node / side)),
  );
  return { columns: side, rows: side, origin: [west, south] as const, spacing, rotation: 0, values };
});

function heightAt(east: number, north: number): number {
  if (layer.value === 'elevation') return linked.focus![2];
  return groundAt(east, north) - (layer.value === 'depth' ? depth.value : 0);
}

function paintSlice(context: Context, { box, toMap }: Viewport, ink: Ink) {
  const { values, cellAt, topAt } = drawable.probe!;
  const [[west, north], [east, south]] = [
    toMap([box.left, box.top]),
    toMap([box.left + box.width, box.top + box.height]),
  ];
  const [ground, below] = layer.value === 'depth' ? [groundGrid.value, depth.value] : [undefined, -elevation.value];
  const cellOnPage = (u: number, v: number) => {
    const x = west + u * (east - west);
    const y = north + v * (south - north);
    const cell = cellAt(x, y, (ground ? gridValueAt(ground, x, y) : 0) - below);
    // Just under the ground may be a cell of air, and then the top active cell is shown.
    return ground && (cell < 0 || Number.isNaN(values[cell])) && gridValueAt(ground, x, y) - below > topAt(x, y)
      ? cellAt(x, y, topAt(x, y) - 1e-6)
      : cell;
  };
  paintModelSlice(context, ink, { box, drawable, linked }, cellOnPage, onMap);
}

function paintLine(
  context: Context,
  ink: Ink,
  { toScreen }: Viewport,
  points: readonly (readonly number[])[],
  colour: string,
  dashes: number[] = [],
) {
  stroke(context, [points.map(toScreen)], `${ink.surface}b0`, 3.5);
  stroke(context, [points.map(toScreen)], colour, 1.5, dashes);
}

function paint(context: Context, viewport: Viewport, ink: Ink) {
  const { toScreen } = viewport;
  if (isSlice.value) paintSlice(context, viewport, ink);
  (paintBasement.value ?? paintGrid.value)?.(context, viewport, ink);
  if (drawable.isInProjectCrs) paintLayers(context, viewport, ink);
  const isColoured = layer.value in DATA_LAYERS && !grid.value;
  if (data.value && (isColoured || display.map.stations))
    paintStations(context, viewport, data.value.points, isColoured ? data.value.scale : undefined);
  // Over a grid of the surface's readings, those down holes would otherwise not show.
  for (const i of grid.value ? drawable.holeRows.flat() : []) {
    const { x, y, values } = data.value!.points;
    dot(context, toScreen([x[i], y[i]]), 3.5, cssColour(data.value!.scale, values[i]), ink.surface);
  }
  for (const place of flagged.value) dot(context, toScreen(place), 3.5, ink.error, ink.surface);
}

function decorate(context: Context, viewport: Viewport, ink: Ink) {
  const { toScreen } = viewport;
  if (drawable.window && drawable.isMeshEdited) paintMeshLines(context, ink, viewport, drawable.window);
  else if (drawable.window)
    stroke(context, [[...cornersOf(drawable.window), cornersOf(drawable.window)[0]].map(toScreen)], ink.frame);
  for (const { corners, colour = ink.primary } of overlays.value.flatMap(({ outlines = [] }) => outlines))
    paintLine(context, ink, viewport, [...corners, corners[0]], colour);
  paintPaths(context, ink, linked.paths, toScreen, linked.scale);
  paintDots(context, ink, linked.dots, toScreen);
  paintMarks(context, ink, [
    overlays.value.map(({ marks }) => marks?.(toScreen)),
    wellMarks(basement.value?.findings.wells ?? [], toScreen),
  ]);
  if (section.line && hasSection.value) paintLine(context, ink, viewport, section.line.vertices, ink.strong, [7, 4]);
  if (!ruler.value) return;
  const { vertices, length } = lineThrough(ruler.value.map(([x, y]) => [x, y]));
  const [x, y] = toScreen(vertices.at(-1)!);
  paintLine(context, ink, viewport, vertices, ink.warning);
  write(context, ink, `${lengthText(length)}, ${Math.round(bearingOf(vertices[0], vertices.at(-1)!))}°`, [x, y - 11], {
    isBold: true,
    colour: ink.strong,
    align: x > viewport.middle[0] ? 'right' : 'left',
  });
}

function hover(point: SpacePoint | undefined, perMetre: number) {
  if (!point || isSlice.value) return void (cursor.value = point && drawable.cursorAt(point));
  if (ofBasement.value?.grid) {
    const found = gridValueAt(ofBasement.value.grid, point[0], point[1]);
    return void (cursor.value = {
      point,
      datum: Number.isNaN(found) ? '' : `${numberText(found)} ${ofBasement.value.unit}`,
    });
  }
  const station = data.value ? stationNear(data.value.points, point, perMetre) : -1;
  const value =
    station >= 0 ? data.value!.points.values[station] : grid.value ? gridValueAt(grid.value, point[0], point[1]) : NaN;
  cursor.value = { point, datum: Number.isNaN(value) ? '' : `${numberText(value)} ${data.value!.unit}` };
}

/** Over the data, a click keeps the depth in view. */
const pick = ([east, north, up]: SpacePoint) =>
  (pickedPoint.value = [east, north, isSlice.value ? up : (linked.focus?.[2] ?? up)]);

async function measure() {
  ruler.value = ruler.value
    ? undefined
    : (
        await sketch({
          shape: 'line',
          views: ['map'],
          hint: 'Click the points to measure between. Double-click the last.',
        })
      )?.points;
}

const sliceText = computed(
  () => `${numberText(Math.round(layer.value === 'depth' ? depth.value : (linked.focus?.[2] ?? 0)))} m`,
);

const picture = () => ({
  title: [drawable.dataset.title, isSlice.value ? `${layer.value} ${sliceText.value}` : legend.value?.title]
    .filter(Boolean)
    .join(': '),
  size: map.value!.size,
  paint: map.value!.paint,
  legends: isSlice.value ? [linked] : legend.value ? [legend.value] : [],
});
</script>

<template>
  <ViewPanel title="Map" :empty="bounds ? undefined : 'Drop a survey on the window, or show one in the project tree.'">
    <template v-if="bounds" #tools>
      <ChoiceInput v-model="layer" label="Map shows" :items="choices" />
      <v-spacer />
      <IconButton v-if="hasSection" small :icon="mdiVectorPolyline" label="Draw a section" @click="drawSection" />
      <IconButton
        small
        :icon="mdiRuler"
        :label="ruler ? 'Clear the ruler' : 'Measure'"
        :active="Boolean(ruler)"
        @click="measure"
      />
      <ViewTools view="map" label="map" :picture="picture">
        <CheckInput v-model="display.map.grid" label="Grid the data" />
        <CheckInput v-model="display.map.contours" label="Contours" />
        <CheckInput v-model="display.map.shading" label="Sun shading from the north-west" />
        <CheckInput v-model="display.map.stations" label="Stations" />
        <CheckInput v-model="display.withPadding" label="Padding cells" />
        <SmallButton @click="display.map.pose = FIT_TO_VIEW">Zoom to the survey</SmallButton>
      </ViewTools>
    </template>
    <MapView
      v-if="bounds"
      ref="map"
      v-model:pose="display.map.pose"
      :label="`Map of ${drawable.stations?.x.length ?? 0} points`"
      :bounds="bounds"
      :paint="paint"
      :decorate="decorate"
      :handles="[
        ...overlays.flatMap(({ handles = [] }) => handles),
        ...(drawable.isMeshEdited || !hasSection ? [] : section.handles),
      ]"
      :height-at="heightAt"
      @hover="hover"
      @pick="pick"
      @keydown="section.onKey($event, false)"
    />
    <span v-if="named" class="view-note small">{{ drawable.dataset.title }}</span>
    <SurveyChooser v-if="layer in DATA_LAYERS" class="survey" :class="{ named }" />
    <template #foot>
      <UnitLegend v-if="isSlice" :swatches="linked.swatches" />
      <div class="foot small">
        <RangeInput
          v-if="layer === 'elevation'"
          label="Elevation"
          :model-value="linked.focus![2]"
          :min="Math.ceil(drawable.extent![2][0])"
          :max="drawable.extent![2][1]"
          :text="sliceText"
          @update:model-value="linked.moveFocus(2, $event)"
        />
        <RangeInput
          v-else-if="layer === 'depth'"
          v-model="depth"
          label="Depth"
          :max="drawable.extent![2][1] - drawable.extent![2][0]"
          :text="sliceText"
        />
        <ColourBar v-else-if="legend" :scale="legend.scale" :label="legend.label" />
      </div>
    </template>
  </ViewPanel>
</template>

<style scoped>
.survey {
  position: absolute;
  top: 5px;
  left: 30px;
}
.survey.named {
  top: 24px;
}
.foot {
  --label-width: 58px;
  --text-width: 58px;
  height: 32px;
  padding: 4px 10px 0 18px;
}
</style>
