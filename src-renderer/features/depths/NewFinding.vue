<script setup lang="ts">
import { computed, onScopeDispose, ref, watch } from 'vue';
import { BODY_SHAPES, type BodyShape } from '#engine/geometry/simple-body';
import { DEPTH_METHODS, SOURCE_MODELS, type DepthMethod } from '#main/contract/depths';
import { indexShift } from '#main/figures/depth-text';
import { call } from '#window/state/calls';
import { chooseFile } from '#window/state/imports';
import { sketch, sketching, useOverlay } from '#window/state/overlays';
import { useAttempt } from '#window/state/requests';
import { estimating, select } from '#window/state/selection';
import { draftInputs, dropError, project } from '#window/state/state';
import NumberField from '#window/ui/NumberField.vue';

const surveys = computed(() => project.value?.inputs.filter(({ data }) => data.kind === 'survey') ?? []);
const chosen = ref(estimating.value?.survey);
const survey = computed(
  () =>
    surveys.value.find(({ id }) => id === chosen.value) ??
    surveys.value.find((one) => draftInputs.value.includes(one)) ??
    surveys.value.at(0),
);

const itemsOf = (all: Record<string, { label: string }>) =>
  Object.entries(all).map(([value, { label }]) => ({ value, title: label }));
const method = ref<DepthMethod>('euler');
const shape = ref<BodyShape>('plate');
const width = ref<number | null>(null);
/** Its place among the source models. */
const model = ref<number | null>(null);
const shift = computed(() => indexShift(survey.value?.data.component ?? 'gz'));
const models = computed(() => [
  { value: null, title: 'Estimated for each source' },
  ...SOURCE_MODELS.slice(0, method.value === 'euler' ? 4 : 3).map((name, value) => ({
    value,
    title: `${value - shift.value}: ${name}`,
  })),
]);
watch(models, (all) => all.some(({ value }) => value === model.value) || (model.value = null));

const { fault, isBusy, attempt, abandon } = useAttempt();
/** Which of the two is under way, or last failed. */
const doing = ref<'depths' | 'body'>();
const area = ref<[number, number][]>();
useOverlay(() => area.value && { outlines: [{ corners: area.value }] });

function start(kind: 'depths' | 'body', work: () => Promise<number | null>) {
  [doing.value, fault.value] = [kind, undefined];
  return attempt(work, (id) => id !== null && select({ type: 'document', id }));
}

function findDepths() {
  const own =
    method.value === 'spectral'
      ? { window: width.value ?? undefined }
      : { index: model.value === null ? undefined : model.value - shift.value };
  area.value = undefined;
  return start('depths', () => call('depths.find', { survey: survey.value!.id, method: method.value, ...own }));
}

function fit(corners?: [number, number][]) {
  area.value = corners;
  return start('body', () => call('body.fit', { survey: survey.value!.id, shape: shape.value, area: corners }));
}

async function drawAndFit() {
  // A message would cover the top of the map.
  dropError();
  const drawn = await sketch({
    shape: 'polygon',
    views: ['map'],
    hint: 'Click round the anomaly and its flanks. Double-click the last corner.',
  });
  if (drawn) await fit(drawn.points.map(([x, y]) => [x, y]));
}

// Work that is under way goes on, and its result joins the tree.
onScopeDispose(() => (abandon(), sketching.value?.finish()));
</script>

<template>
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
    <section v-for="kind in ['depths', 'body'] as const" :key="kind" class="stack" :aria-labelledby="`new-${kind}`">
      <h2 :id="`new-${kind}`" class="heading">{{ kind === 'depths' ? 'Quick depths' : 'Fit a body' }}</h2>
      <template v-if="kind === 'depths'">
        <div>
          <v-select v-model="method" label="Depth method" :items="itemsOf(DEPTH_METHODS)" />
          <p class="muted field-help">{{ DEPTH_METHODS[method].help }}</p>
        </div>
        <NumberField
          v-if="method === 'spectral'"
          v-model:value="width"
          label="Window"
          unit="m"
          optional="20 times the depth"
        />
        <v-select v-else v-model="model" label="Structural index" :items="models" />
        <PrimaryButton :disabled="isBusy" @click="findDepths">Find depths</PrimaryButton>
      </template>
      <template v-else>
        <div>
          <v-select v-model="shape" label="Shape" :items="itemsOf(BODY_SHAPES)" />
          <p class="muted field-help">{{ BODY_SHAPES[shape].help }}</p>
        </div>
        <PrimaryButton :disabled="isBusy" @click="drawAndFit">Draw round an anomaly</PrimaryButton>
        <SmallButton :disabled="isBusy" @click="fit()">Fit the strongest anomaly</SmallButton>
      </template>
      <div v-if="isBusy && doing === kind" class="row small" role="status">
        <v-progress-circular indeterminate size="16" width="2" aria-label="Working" />
        <span class="flex-grow-1">{{ kind === 'depths' ? 'Finding depths' : 'Fitting' }}</span>
        <SmallButton @click="call('depths.stop', {})">Cancel</SmallButton>
      </div>
      <v-alert v-else-if="fault && doing === kind" type="error" class="small" :icon="false" :text="fault" />
    </section>
  </template>
  <PrimaryButton v-else @click="chooseFile({ kind: 'survey' })">Import a survey</PrimaryButton>
</template>
