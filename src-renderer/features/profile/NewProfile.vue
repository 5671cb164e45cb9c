<script setup lang="ts">
import { computed, onScopeDispose, ref } from 'vue';
import { rangeOf } from '#engine/geometry/points';
import { chooseFile } from '#window/state/imports';
import { sketching } from '#window/state/overlays';
import { busyWith, draftInputs, project } from '#window/state/state';
import { useLinkedViews } from '#window/views/data/linked-views';
import { addProfile, drawProfile } from './profiles';

const linked = useLinkedViews();
const surveys = computed(() => project.value?.inputs.filter(({ data }) => data.kind === 'survey') ?? []);
const chosen = ref<number>();
const survey = computed(
  () =>
    surveys.value.find(({ id }) => id === chosen.value) ??
    surveys.value.find((one) => draftInputs.value.includes(one)) ??
    surveys.value.at(0),
);
const flightLines = computed(() => [...new Set(survey.value?.data.labels?.line)].filter(Boolean));

/** Through the place that was picked on the map, or else through the middle. */
function across(axis: 0 | 1) {
  const { x, y } = linked.primary.places!;
  const ranges = [rangeOf(x), rangeOf(y)];
  const other = Math.round(linked.focus?.[1 - axis] ?? (ranges[1 - axis][0] + ranges[1 - axis][1]) / 2);
  const [from, to] = ranges[axis].map((end) => (axis === 0 ? ([end, other] as const) : ([other, end] as const)));
  return addProfile({ survey: survey.value!.id, line: [from, to] });
}
onScopeDispose(() => sketching.value?.finish());
</script>

<template>
  <aside class="stack pa-4 overflow-y-auto" aria-label="Inspector">
    <h2 class="heading">New profile</h2>
    <p class="small muted">
      Draw bodies and layers under a line, and drag them until their gravity and magnetics match the readings.
    </p>
    <template v-if="survey">
      <v-select
        v-if="surveys.length > 1"
        :model-value="survey.id"
        label="Survey"
        :items="surveys"
        item-title="name"
        item-value="id"
        @update:model-value="chosen = $event"
      />
      <fieldset class="stack" :disabled="Boolean(busyWith)">
        <v-autocomplete
          v-if="flightLines.length > 1"
          label="Along a flight line"
          :items="flightLines"
          @update:model-value="(flightLine) => flightLine && addProfile({ survey: survey!.id, flightLine })"
        />
        <template v-else>
          <PrimaryButton @click="addProfile({ survey: survey.id })">Along the survey</PrimaryButton>
          <p class="small muted">That is for a survey that is one line. For one that covers an area:</p>
        </template>
        <SmallButton @click="drawProfile(survey.id)">Draw a line on the map</SmallButton>
        <div v-if="linked.primary.places" class="row even">
          <SmallButton @click="across(0)">West to east</SmallButton>
          <SmallButton @click="across(1)">South to north</SmallButton>
        </div>
      </fieldset>
    </template>
    <PrimaryButton v-else @click="chooseFile({ kind: 'survey' })">Import a survey</PrimaryButton>
  </aside>
</template>

<style scoped>
fieldset {
  min-width: 0;
  margin: 0;
  padding: 0;
  border: 0;
}
</style>
