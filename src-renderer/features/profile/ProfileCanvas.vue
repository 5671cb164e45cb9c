<script setup lang="ts">
import {
  mdiArrowExpandAll,
  mdiContentCut,
  mdiCursorDefaultOutline,
  mdiKeyboardOutline,
  mdiLayersOutline,
  mdiSwapVertical,
  mdiVectorPolygon,
} from '@mdi/js';
import { computed, useTemplateRef, watch } from 'vue';
import { spanOf } from '#engine/geometry/points';
import { groundAt } from '#engine/profile/outline';
import { bodyColour } from '#main/contract/profile';
import { numberText } from '#main/figures/number-text';
import CheckInput from '#window/ui/CheckInput.vue';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import ColourBar from '#window/ui/ColourBar.vue';
import FactList from '#window/ui/FactList.vue';
import IconButton from '#window/ui/IconButton.vue';
import NumberField from '#window/ui/NumberField.vue';
import ViewPanel from '#window/ui/ViewPanel.vue';
import { useCanvas, type Size } from '#window/views/canvas/canvas';
import { cutOut, nameOf } from './commands';
import { useOpenEditor } from './open-editor';
import { paintCurves, rmsText, scalesOf } from './paint-curves';
import { paintDrawing } from './paint-drawing';
import { useFrame } from './use-frame';
import { useGestures } from './use-gestures';

const { editor, backdrop } = useOpenEditor();

const TOOLS = [
  { tool: 'select', icon: mdiCursorDefaultOutline, label: 'Choose and drag (V)' },
  { tool: 'body', icon: mdiVectorPolygon, label: 'Draw a body (B)' },
  { tool: 'boundary', icon: mdiLayersOutline, label: 'Draw a layer boundary (L)' },
  { tool: 'split', icon: mdiContentCut, label: 'Split along a line (S)' },
  { tool: 'fault', icon: mdiSwapVertical, label: 'Offset along a fault (F)' },
] as const;
const HINTS = {
  select: 'Drag a vertex, an edge or the chosen body. Double-click an edge to add a vertex.',
  body: 'Click each corner, and double-click the last. Or use the arrows, Space and Enter.',
  boundary: 'Click along the base of the layer, and double-click the last point. It goes on level to both ends.',
  split: 'Click a line right across the body, and double-click its end.',
  fault: 'Click two points of the fault.',
  picture: 'Drag each corner of the picture to its place. Escape ends.',
};
const KEYS = [
  ['Page Up, Page Down', 'Choose a body'],
  ['Comma, full stop', 'Choose a vertex'],
  ['E', 'Choose its edge'],
  ['Arrows', 'Move it, or the pen. Shift goes farther'],
  ['A, Delete', 'Add or remove a vertex'],
  ['P', 'Pin a vertex for the fit'],
  ['Space, Backspace', 'Place or take back a point'],
  ['Enter, Escape', 'Finish or give up'],
  ['Alt and drag', 'Switch snapping'],
  ['Ctrl and drag', 'Part a body from its neighbours'],
  ['Ctrl and arrows', 'Pan'],
  ['+, −, Home', 'Zoom in, out, or to everything'],
];

const canvas = useTemplateRef('canvas');
useCanvas(useTemplateRef('under'), (context, ink) => backdrop.paint(context, ink, frame.layout.value));
const size = useCanvas(canvas, (context, ink) => {
  const layout = frame.layout.value;
  const body = editor.body && { name: editor.body.name, colour: bodyColour(editor.body, editor.selection!.body) };
  editor.curves.forEach((curves, i) => paintCurves(context, ink, layout, i, curves, scales.value[i], body));
  paintDrawing(context, ink, layout, editor, gestures, backdrop);
});
const frame = useFrame(editor, (): Size => size.value);
const gestures = useGestures(editor, frame);
/** The axes hold still during a drag, so that the curves are seen to move. */
const scales = computed<ReturnType<typeof scalesOf>[]>((before) =>
  editor.draft && before?.length === editor.curves.length ? before : editor.curves.map(scalesOf),
);
watch(
  () => editor.tool,
  () => canvas.value?.focus(),
);

const exaggerations = computed(() => [
  { value: 0, title: 'Fill the frame' },
  ...[...new Set([0.5, 1, 2, 3, 5, 10, 20, 50, editor.profile.exaggeration ?? 1])].map((value) => ({
    value,
    title: `Vertical × ${value}`,
  })),
]);
const exaggerate = (value: number) => editor.save({ exaggeration: value || undefined }, 'Change the exaggeration');

const hint = computed(() => {
  if (gestures.isSlipping) return 'Move up or down to slide the hanging wall, and click. Or type the throw.';
  return editor.tool === 'select' && editor.bodies.length === 0
    ? 'Draw a body (B) or a layer (L) to begin.'
    : HINTS[editor.tool];
});
const placeText = ([x, z]: readonly number[]) => {
  const depth = editor.surface ? groundAt(editor.surface, x) - z : 0;
  return `${numberText(x)} m along, elevation ${numberText(z)} m${depth > 0.01 ? `, ${numberText(depth, 3)} m deep` : ''}`;
};
const readout = computed(() => {
  const { at, to } = gestures.cursor ?? {};
  if (!at || at[1] > frame.layout.value.up[1]) return '';
  return `${placeText(at)}${to ? `: ${to}` : ''}`;
});
/** For a screen reader. */
const chosenText = computed(() => {
  const { selection, bodies, body, draft } = editor;
  if (!selection || draft) return '';
  const at = body!.vertices[selection.vertex ?? -1];
  return [nameOf(bodies, selection), ...(at ? [placeText(at)] : []), ...editor.curves.map(rmsText)].join('. ');
});
/** Of two that overlap, the one that the other should give way to. */
const intruder = computed(() => {
  const both = editor.fault?.bodies ?? [];
  if (both.length < 2 || editor.draft) return undefined;
  return both.find((i) => i === editor.selection?.body) ?? Math.max(...both);
});
/** Only a terrain cuts a body. A fiftieth of the body's height is let pass. */
const inTheAir = computed(() => {
  const { surface, data, bodies } = editor;
  if (!surface || data?.ground) return undefined;
  return bodies.find(({ vertices }) => {
    const slack = spanOf(vertices.map(([, z]) => z)) / 50;
    return vertices.some(([x, z]) => z > groundAt(surface, x) + slack);
  });
});
const pointer = computed(() => {
  const { hovered, isDrawing } = gestures;
  if (isDrawing || editor.isFitting) return isDrawing ? 'crosshair' : 'progress';
  if (!hovered) return 'default';
  return hovered.vertex !== undefined || hovered.body === editor.selection?.body ? 'move' : 'pointer';
});
</script>

<template>
  <ViewPanel title="Section">
    <template #tools>
      <div class="row tools" role="group" aria-label="Tools">
        <IconButton
          v-for="{ tool, icon, label } in TOOLS"
          :key="tool"
          :icon="icon"
          :label="label"
          :active="editor.tool === tool"
          :aria-pressed="editor.tool === tool"
          :color="editor.tool === tool ? 'primary' : undefined"
          :disabled="editor.isFitting"
          @click="editor.tool = tool"
        />
      </div>
      <v-spacer />
      <CheckInput v-model="editor.snaps" class="small mr-2" label="Snap" />
      <CheckInput v-model="editor.showsOwn" class="small mr-2" label="Chosen body’s response" />
      <ChoiceInput
        :model-value="editor.profile.exaggeration ?? 0"
        label="Vertical exaggeration"
        :items="exaggerations"
        @update:model-value="exaggerate"
      />
      <IconButton small :icon="mdiArrowExpandAll" label="Show everything (Home)" @click="frame.showAll" />
      <v-menu>
        <template #activator="{ props }"
          ><IconButton v-bind="props" small :icon="mdiKeyboardOutline" label="Keys"
        /></template>
        <v-card class="pa-4"><FactList :facts="KEYS" /></v-card>
      </v-menu>
    </template>
    <canvas ref="under" class="fill" aria-hidden="true" />
    <canvas
      ref="canvas"
      class="fill flat-view"
      tabindex="0"
      role="application"
      aria-label="Profile. Page Down chooses a body, and full stop a vertex, which the arrows move. B draws a body."
      :style="{ cursor: pointer }"
      v-on="gestures.listeners"
    />
    <div class="floating stack tight">
      <div v-if="editor.dataFault" class="fault small" role="alert">{{ editor.dataFault }}</div>
      <div v-if="editor.fault" class="fault row small" role="alert">
        {{ editor.fault.message }}
        <SmallButton v-if="intruder !== undefined" @click="cutOut(editor, intruder)">
          Make room for {{ editor.bodies[intruder].name }}
        </SmallButton>
      </div>
      <div v-if="inTheAir" class="small text-warning">
        {{ inTheAir.name }} rises above the stations, and that part is modelled too. Lower it, or choose a terrain in
        Readings.
      </div>
      <div v-if="gestures.isSlipping" class="throw row">
        <NumberField label="Throw, down" unit="m" :value="gestures.drop" :save="gestures.slip" />
        <PrimaryButton @click="gestures.finish">Offset</PrimaryButton>
      </div>
    </div>
    <template #foot>
      <div v-if="backdrop.legends.value.length > 0" class="row even px-4">
        <ColourBar v-for="legend in backdrop.legends.value" :key="legend.label" v-bind="legend" />
      </div>
      <footer class="row small muted">
        <span class="clip" :title="hint">{{ hint }}</span>
        <output class="ml-auto" aria-live="off" aria-label="Pointer">{{ readout }}</output>
        <span class="d-sr-only" role="status">{{ chosenText }}</span>
      </footer>
    </template>
  </ViewPanel>
</template>

<style scoped>
.tools {
  gap: 2px;
}
footer {
  height: 26px;
  padding: 0 12px;
  border-top: var(--line);
  white-space: nowrap;
  font-variant-numeric: tabular-nums;
}
.floating {
  position: absolute;
  right: 110px;
  bottom: 30px;
  left: 70px;
  align-items: flex-start;
  pointer-events: none;
}
.floating > * {
  padding: 6px 10px;
  border-radius: 5px;
  background: rgb(var(--v-theme-surface));
}
.fault {
  border: 1px solid;
  color: rgb(var(--v-theme-error));
}
.throw {
  width: 250px;
}
.throw,
.fault button {
  pointer-events: auto;
}
</style>
