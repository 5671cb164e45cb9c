<script setup lang="ts">
import { computed, ref } from 'vue';
import { coreOf, total } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { findingsOf } from '#main/contract/appraisals';
import { accountOf } from '#main/figures/appraisal-text';
import { metresText } from '#main/figures/body-text';
import { PLANNED_HOLE_COLOUR } from '#main/figures/colour-scale';
import { useOverlay } from '#window/state/overlays';
import NumberField from '#window/ui/NumberField.vue';
import { useLinkedViews } from '#window/views/data/linked-views';
import FindingCard from './FindingCard.vue';
import PageLayout from './PageLayout.vue';
import { useAppraised } from './use-appraised';

const [appraised, linked] = [useAppraised(), useLinkedViews()];
const tests = computed(() => findingsOf(appraised.trust, 'recovery', appraised.property).toReversed());

const { mesh } = appraised.result!;
const core = mesh.dx.slice(...coreOf(mesh.dx));
const width = ref(Math.min(...core) * Math.max(2, Math.round(total(core) / Math.min(...core) / 5)));
const contrast = ref(Number((appraised.bodies[0]?.meanContrast ?? appraised.cutOff).toPrecision(1)));
const thickness = ref<number | null>(null);
const centre = computed(() => linked.focus?.map(Math.round));
const isBusy = computed(() => appraised.isUnderWay('plant', 'checkerboard'));

useOverlay(() => {
  if (!centre.value) return undefined;
  const { toMap, toMesh } = frameOf(mesh);
  const [[x, y], half] = [toMesh(centre.value[0], centre.value[1]), width.value / 2];
  const corners = [
    toMap(x - half, y - half),
    toMap(x + half, y - half),
    toMap(x + half, y + half),
    toMap(x - half, y + half),
  ];
  return { outlines: [{ corners, colour: PLANNED_HOLE_COLOUR }] };
});

const testBlock = () =>
  appraised.start({ plant: [...centre.value!, contrast.value, width.value, thickness.value ?? width.value] });
</script>

<template>
  <PageLayout>
    <template #controls>
      <div class="fields">
        <NumberField v-model:value="width" label="Width" unit="m" />
        <NumberField v-model:value="contrast" label="Contrast" :unit="appraised.unit" />
      </div>
      <div class="fields">
        <NumberField v-model:value="thickness" label="Thickness" unit="m" optional="As the width" />
        <NumberField label="Elevation" unit="m" :value="centre?.[2]" :save="(value) => linked.moveFocus(2, value)" />
      </div>
      <div class="fields">
        <PrimaryButton :disabled="isBusy || !centre" @click="testBlock">Test block</PrimaryButton>
        <v-btn variant="tonal" :disabled="isBusy" @click="appraised.start({ checkerboard: [width, contrast] })"
          >Checkerboard</v-btn
        >
      </div>
      <p v-if="centre" class="muted">
        At {{ metresText(centre[0]) }}&nbsp;E, {{ metresText(centre[1]) }}&nbsp;N. Click the map to move it.
      </p>
    </template>
    <FindingCard v-for="test in tests" :key="test.maps.planted" :finding="test" :title="accountOf(test).title" />
    <p v-if="tests.length === 0" class="muted">
      Forward model a test block or a checkerboard at the survey’s stations, with its noise, and see what this run’s
      settings recover.
    </p>
  </PageLayout>
</template>
