<script setup lang="ts">
import { mdiChevronDown, mdiChevronUp } from '@mdi/js';
import { computed, useTemplateRef } from 'vue';
import { numberText } from '#main/figures/number-text';
import { display, FITTED, maximized } from '#window/state/display';
import CheckInput from '#window/ui/CheckInput.vue';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import IconButton from '#window/ui/IconButton.vue';
import ViewPanel from '#window/ui/ViewPanel.vue';
import ExaggerationInput from '../ExaggerationInput.vue';
import type { Picturable } from '../pictures';
import SurveyChooser from '../SurveyChooser.vue';
import { useLook } from '../use-look';
import type { Subject } from '../use-subject';
import ViewTools from '../ViewTools.vue';
import { savedSections, showSection, useSectionLine } from './section-line';
import SectionView from './SectionView.vue';

const { subjects } = defineProps<{ subjects: readonly Subject[] }>();

const look = useLook();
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

function picture(): Picturable {
  // A list of template refs keeps no order.
  const ordered = subjects.map((subject) => views.value!.find((view) => view!.$props.subject === subject)!);
  const { width, height } = ordered[0].size;
  const titles = subjects.map(({ shown }) => shown.title).join(' beside ');
  return {
    title: [titles, `${stepped.value || section.name}, ${ends.value}`].filter(Boolean).join(': '),
    size: { width: width * ordered.length, height },
    paint(context, ink) {
      for (const view of ordered) {
        view.paint(context, ink);
        context.translate(width, 0);
      }
    },
    legends: look.lead.model ? [look] : [],
  };
}
</script>

<template>
  <ViewPanel
    title="Section"
    :empty="section.line && look.lead.extent ? undefined : 'A section through the model appears here.'"
  >
    <template v-if="section.line && look.lead.extent" #tools>
      <v-spacer />
      <span class="small muted clip mr-2">{{ ends }}</span>
      <v-btn v-if="stepped" size="small" title="Go back to the line" @click="showSection(chosen)">{{ stepped }}</v-btn>
      <SurveyChooser v-if="maximized" />
      <ChoiceInput
        :model-value="chosen"
        label="Line of the section"
        :items="choices"
        @update:model-value="showSection"
      />
      <IconButton small :icon="mdiChevronUp" label="Step the section away (Page Up)" @click="section.step(1)" />
      <IconButton small :icon="mdiChevronDown" label="Step the section nearer (Page Down)" @click="section.step(-1)" />
      <ViewTools view="section" label="section" :picture="picture">
        <CheckInput v-model="display.section.fills" label="Stretch to fill the panel" />
        <ExaggerationInput v-if="!display.section.fills" />
        <CheckInput v-model="display.withPadding" label="Padding of the mesh" />
        <v-btn size="small" variant="tonal" @click="display.section.pose = FITTED">Fit to the line</v-btn>
      </ViewTools>
    </template>
    <div v-if="section.line" class="fill d-flex" @keydown="section.onKey($event, true)">
      <SectionView v-for="(subject, i) in subjects" ref="views" :key="i" :subject="subject" :line="section.line" />
    </div>
  </ViewPanel>
</template>
