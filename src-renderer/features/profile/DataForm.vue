<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '#engine/base/wording';
import type { ShownSurvey } from '#main/contract/profile';
import { COMPONENTS } from '#main/contract/quantities';
import { componentsOf } from '#main/contract/survey-facts';
import { lengthText } from '#main/figures/number-text';
import { project } from '#window/state/state';
import CheckInput from '#window/ui/CheckInput.vue';
import NumberField from '#window/ui/NumberField.vue';
import WarningList from '#window/ui/WarningList.vue';
import { useOpenEditor } from './open-editor';

const { editor } = useOpenEditor();
const inputs = (wanted: string) => project.value?.inputs.filter(({ data }) => data.kind === wanted) ?? [];

const offered = computed(() =>
  inputs('survey').flatMap(({ id: input, name, data }) =>
    componentsOf(data).map((component) => {
      const index = editor.profile.surveys.findIndex((one) => one.input === input && one.component === component);
      const shown = editor.profile.surveys[index] as ShownSurvey | undefined;
      const title = [name, componentsOf(data).length > 1 && component, shown?.flightLine && `line ${shown.flightLine}`];
      return { input, component, index, shown, title: title.filter(Boolean).join(', ') };
    }),
  ),
);

const countOf = (index: number) =>
  counted(editor.data?.surveys.find(({ shown }) => shown === index)?.observed.length ?? 0, 'station');

function toggle({ input, component, index, title }: (typeof offered.value)[number]) {
  const { surveys } = editor.profile;
  const flightLine = surveys.find((one) => one.input === input)?.flightLine;
  return index < 0
    ? editor.save({ surveys: [...surveys, { input, component, flightLine }] }, `Show ${title}`)
    : editor.save({ surveys: surveys.toSpliced(index, 1) }, `Leave out ${title}`);
}

function setRegional(index: number, changes: Partial<NonNullable<ShownSurvey['regional']>>) {
  const shown = editor.profile.surveys[index];
  const regional = { level: 0, slope: 0, ...shown.regional, ...changes };
  return editor.save({ surveys: editor.profile.surveys.with(index, { ...shown, regional }) }, 'Change the regional');
}

const terrains = computed(() => [{ id: -1, name: 'None' }, ...inputs('terrain')]);

function setEnd(end: number, axis: number, metres: number) {
  const [from, to] = editor.profile.line.map(
    ([x, y], i) => (i !== end ? [x, y] : axis === 0 ? [metres, y] : [x, metres]) as [number, number],
  );
  return editor.save({ line: [from, to] }, `Move ${editor.item.name}`);
}
</script>

<template>
  <WarningList :warnings="editor.data?.warnings" />
  <div v-for="one in offered" :key="`${one.input} ${one.component}`" class="stack" role="group" :aria-label="one.title">
    <div class="row">
      <CheckInput :label="one.title" :model-value="one.index >= 0" @update:model-value="toggle(one)" />
      <span v-if="one.shown" class="small muted ml-auto text-no-wrap">{{ countOf(one.index) }}</span>
    </div>
    <div v-if="one.shown" class="field-pair">
      <NumberField
        label="Regional at 0 m"
        :unit="COMPONENTS[one.component].unit"
        :value="one.shown.regional?.level ?? 0"
        :save="(level) => setRegional(one.index, { level })"
      />
      <NumberField
        label="Its slope"
        unit="per km"
        :value="1000 * (one.shown.regional?.slope ?? 0)"
        :save="(slope) => setRegional(one.index, { slope: slope / 1000 })"
      />
    </div>
  </div>
  <div class="row">
    <h3 class="heading">The line</h3>
    <span class="small muted ml-auto">{{ lengthText(editor.length) }}</span>
  </div>
  <div v-for="(name, end) in ['Start', 'End']" :key="name" class="field-pair">
    <NumberField
      v-for="(label, axis) in ['easting', 'northing']"
      :key="label"
      :label="`${name} ${label}`"
      :value="editor.profile.line[end][axis]"
      :save="(metres) => setEnd(end, axis, metres)"
    />
  </div>
  <NumberField
    label="Use stations within"
    unit="m"
    optional="Any distance"
    :value="editor.profile.corridor"
    :save="(corridor) => editor.save({ corridor }, 'Change the corridor')"
  />
  <v-select
    label="Terrain that cuts the bodies"
    :items="terrains"
    item-title="name"
    item-value="id"
    :model-value="terrains.find(({ id }) => id === editor.profile.terrain)?.id ?? -1"
    @update:model-value="editor.save({ terrain: $event < 0 ? null : $event }, 'Choose the terrain')"
  />
  <p v-for="note in editor.data?.notes" :key="note" class="small muted">{{ note }}</p>
</template>
