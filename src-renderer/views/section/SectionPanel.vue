<script setup lang="ts">
import { mdiChevronDown, mdiChevronUp } from '@mdi/js';
import { computed, useTemplateRef } from 'vue';
import { numberText } from '#main/figures/number-text';
import { display, FIT_TO_VIEW, maximized } from '#window/state/display';
import CheckInput from '#window/ui/CheckInput.vue';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import IconButton from '#window/ui/IconButton.vue';
import ViewPanel from '#window/ui/ViewPanel.vue';
import ExaggerationInput from '../controls/ExaggerationInput.vue';
import type { PrintableView } from '../controls/pictures';
import SurveyChooser from '../controls/SurveyChooser.vue';
import UnitLegend from '../controls/UnitLegend.vue';
import ViewTools from '../controls/ViewTools.vue';
import type { Drawable } from '../data/drawable';
import { useLinkedViews } from '../data/linked-views';
import { savedSections, showSection, useSectionLine } from './section-line';
import SectionView from './SectionView.vue';

const { drawables } = defineProps<{ drawables: readonly Drawable[] }>();

const linked = useLinkedViews();
const section = useSectionLine();
const views = useTemplateRef('views');

const choices = computed(() => [
  { value: 'west-east' as const, title: 'West to east' },
  { value: 'south-north' as const, title: 'South to north' },
  ...savedSections.value.map(({ id, name }) => ({ value: id, title: name })),
]);
const chosen = computed(() => choices.value.find(({ value }) => value === display.section.line)?.value ?? 'west-east');
const ends = computed(() =>
  [0, -1]
    .map((end) =>
      section.line?.vertices
        .at(end)
        ?.map((metres) => numberText(Math.round(metres)))
        .join(' / '),
    )
    .join(' to '),
);

const stepped = computed(() => (section.offset > 0 ? `${numberText(section.offset)} m off ${section.name}` : ''));

function picture(): PrintableView {
  // A list of template refs keeps no order.
  const ordered = drawables.map((drawable) => views.value!.find((view) => view!.$props.drawable === drawable)!);
  const { width, height } = ordered[0].size;
  const titles = drawables.map(({ dataset }) => dataset.title).join(' beside ');
  return {
    title: [titles, `${stepped.value || section.name}, ${ends.value}`].filter(Boolean).join(': '),
    size: { width: width * ordered.length, height },
    paint(context, ink) {
      for (const view of ordered) {
        view.paint(context, ink);
        context.translate(width, 0);
      }
    },
    legends: linked.primary.model ? [linked] : [],
  };
}
</script>

<template>
  <ViewPanel
    title="Section"
    :empty="section.line && linked.primary.extent ? undefined : 'A section through the model appears here.'"
  >
    <template v-if="section.line && linked.primary.extent" #tools>
      <v-spacer />
      <span class="small muted clip mr-2">{{ ends }}</span>
      <v-btn v-if="stepped" size="small" title="Go back to the line" @click="showSection(chosen)">{{ stepped }}</v-btn>
      <SurveyChooser v-if="maximized" />
      <ChoiceInput :model-value="chosen" label="Section line" :items="choices" @update:model-value="showSection" />
      <IconButton small :icon="mdiChevronUp" label="Step the section away (Page Up)" @click="section.step(1)" />
      <IconButton small :icon="mdiChevronDown" label="Step the section nearer (Page Down)" @click="section.step(-1)" />
      <ViewTools view="section" label="section" :picture="picture">
        <template v-if="!linked.depthScale">
          <CheckInput v-model="display.section.fills" label="Stretch to fill the panel" />
          <ExaggerationInput v-if="!display.section.fills" />
          <CheckInput v-model="display.withPadding" label="Padding cells"
        /></template>
        <SmallButton @click="display.section.pose = FIT_TO_VIEW">Zoom to the line</SmallButton>
      </ViewTools>
    </template>
    <div v-if="section.line" class="fill d-flex" @keydown="section.onKey($event, true)">
      <SectionView v-for="(drawable, i) in drawables" ref="views" :key="i" :drawable="drawable" :line="section.line" />
    </div>
    <template #foot><UnitLegend :swatches="linked.swatches" /></template>
  </ViewPanel>
</template>
