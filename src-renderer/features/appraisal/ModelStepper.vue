<script setup lang="ts">
import { mdiChevronLeft, mdiChevronRight } from '@mdi/js';
import { computed } from 'vue';
import type { EnsembleFinding, PosteriorFinding } from '#main/contract/appraisal-results';
import { dequantize } from '#main/figures/quantization';
import { memberText } from '#main/figures/appraisal-text';
import { loadArray } from '#window/state/calls';
import { useOverlay } from '#window/state/overlays';
import { useLoaded } from '#window/state/requests';
import IconButton from '#window/ui/IconButton.vue';
import { useAppraised } from './use-appraised';

const { finding } = defineProps<{ finding: EnsembleFinding | PosteriorFinding }>();
/** From 1. Zero is the run's own model. */
const number = defineModel<number>({ required: true });

const appraised = useAppraised();
const count = computed(() => finding.models.length);
const title = computed(() => `${finding.kind === 'ensemble' ? 'Member' : 'Sample'} ${number.value} of ${count.value}`);
const hash = computed(() => appraised.result!.attachments?.[finding.models[number.value - 1]?.key]);
const model = useLoaded(hash, async () => {
  if (!hash.value) return undefined;
  const [{ peak }, { mesh }] = [finding.models[number.value - 1], appraised.result!];
  return {
    title: title.value,
    unit: appraised.unit,
    mesh,
    values: dequantize(await loadArray<'u8'>(hash.value), [-peak, peak]),
  };
});
useOverlay(() => ({ model: model.value }));

const caption = computed(() => {
  if (!hash.value) return 'The run’s own model is in view.';
  return finding.kind === 'ensemble' ? `${title.value}: ${memberText(finding.models[number.value - 1])}.` : title.value;
});
</script>

<template>
  <div>
    <div class="row flipper">
      <IconButton label="Previous model" :icon="mdiChevronLeft" :disabled="number === 0" @click="number--" />
      <input v-model.number="number" type="range" min="0" :max="count" aria-label="Model in view" />
      <IconButton label="Next model" :icon="mdiChevronRight" :disabled="number >= count" @click="number++" />
    </div>
    <p class="muted" aria-live="polite">{{ caption }}</p>
  </div>
</template>

<style scoped>
.flipper {
  gap: 0;
  margin: 0 -6px;
}
input {
  flex: 1;
  min-width: 0;
}
</style>
