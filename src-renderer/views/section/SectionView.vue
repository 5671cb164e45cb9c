<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import type { SectionLine } from '#main/figures/section-line';
import { cursor, display } from '#window/state/display';
import { pickedPoint, type SpacePoint } from '#window/state/overlays';
import type { Ink } from '#window/state/theme';
import { useCanvas, type Context } from '../canvas/canvas';
import CursorMarks from '../canvas/CursorMarks.vue';
import { usePointer } from '../canvas/use-pointer';
import type { Drawable } from '../data/drawable';
import { useLinkedViews } from '../data/linked-views';
import { CORRIDOR, paintSection } from './paint-section';
import { layOut, type SectionLayout } from './section-layout';

const { drawable, line } = defineProps<{ drawable: Drawable; line: SectionLine }>();

const linked = useLinkedViews();
const paint = (context: Context, ink: Ink) => paintSection(context, ink, layout.value, drawable, linked);
const size = useCanvas(useTemplateRef('canvas'), paint);

const layout = computed((): SectionLayout => {
  const { extent, mainBody, dataset, model, inverted, boreholes, support } = linked.primary;
  const [bottom, top] = extent![2];
  // While a run iterates, its bodies' base moves, and the section must not jump with it. Appraisals and holes have
  // something to show below the bodies.
  const isWhole =
    dataset.run?.status === 'running' || model !== inverted || boreholes.length > 0 || (support && display.fades);
  const base = mainBody && !isWhole ? Math.max(bottom, mainBody.base - 0.15 * (top - mainBody.base)) : bottom;
  return layOut(size.value, line, {
    heights: [bottom, top],
    base,
    exaggeration: display.section.fills || dataset.basement ? null : display.exaggeration,
    pose: display.section.pose,
  });
});

const { listeners, outline, hint, pointerStyle } = usePointer({
  name: 'section',
  pose: computed({ get: () => display.section.pose, set: (pose) => (display.section.pose = pose) }),
  scaling: () => layout.value,
  locate: (pixel) => layout.value.locate(pixel),
  hover(pixel) {
    const point = pixel && layout.value.locate([pixel[0], Math.max(pixel[1], layout.value.model.top)]);
    cursor.value = point && drawable.cursorAt(point);
  },
  pick: (pixel) => (pickedPoint.value = layout.value.locate(pixel)),
});

const isOff = ([east, north]: SpacePoint) => line.nearest(east, north).offset > CORRIDOR * line.length;

defineExpose({ size, paint });
</script>

<template>
  <div class="position-relative flex-1-1-0">
    <canvas
      ref="canvas"
      class="fill flat-view"
      tabindex="0"
      role="img"
      aria-label="Section. The up and down arrow keys step it across the model."
      :style="{ cursor: pointerStyle }"
      v-on="listeners"
    />
    <CursorMarks :place="layout.place" :is-off="isOff" :outline="outline" :hint="hint" />
  </div>
</template>
