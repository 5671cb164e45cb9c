<script setup lang="ts">
import { computed } from 'vue';
import { propertiesSensed } from '#main/contract/cell-properties';
import { PROPERTIES } from '#main/contract/quantities';
import { settingText } from '#main/contract/setting-text';
import { numberText } from '#main/figures/number-text';
import { call } from '#window/state/calls';
import { draggedSettings, isWorking, liveFault, liveDataset } from '#window/state/live';
import { draftInputs, project } from '#window/state/state';
import RangeInput from '#window/ui/RangeInput.vue';

/** A slider at its outer end means no limit. */
const REACHES = {
  density: { key: 'bounds', reach: 2.5, step: 0.01 },
  susceptibility: { key: 'susceptibilityBounds', reach: 0.5, step: 0.002 },
} as const;

const groups = computed(() => {
  const { draft } = project.value!;
  const sensed = propertiesSensed(draftInputs.value);
  return (sensed.length > 0 ? sensed : (['density'] as const)).map((property) => {
    const { key, reach, step } = REACHES[property];
    const bounds = draggedSettings.value[key] ?? draft.settings[key];
    const ends = [0, 1].map((side) => (Array.isArray(bounds) ? settingText(bounds[side]) : ''));
    const sliders = [-reach, reach].map((open, side) => ({
      label: side === 0 ? 'Lower' : 'Upper',
      ...{ min: Math.min(0, open), max: Math.max(0, open), step },
      modelValue: ends[side] ? Number(ends[side]) : open,
      text: ends[side] || 'no limit',
      'onUpdate:modelValue': (value: number) =>
        (draggedSettings.value = { [key]: ends.with(side, value === open ? '' : String(value)) }),
    }));
    const { label, unit } = PROPERTIES[property];
    return { title: `${label}, ${unit}`, sliders };
  });
});

async function release() {
  const settings = draggedSettings.value;
  await call('draft.update', { settings });
  if (draggedSettings.value === settings) draggedSettings.value = {};
}
</script>

<template>
  <div class="stack small sliders" role="group" aria-label="Live bounds">
    <div v-for="{ title, sliders } in groups" :key="title" class="stack sliders" role="group" :aria-label="title">
      <p class="muted">{{ title }}</p>
      <RangeInput v-for="slider in sliders" :key="slider.label" v-bind="slider" @change="release" />
    </div>
    <p :class="liveFault ? 'text-error' : 'muted'">
      {{
        liveFault ??
        (isWorking || !liveDataset?.summary
          ? 'Updating…'
          : `χ² is ${numberText(liveDataset.summary.chiSquared / liveDataset.summary.target, 2)} × its target, in ${numberText(liveDataset.summary.seconds, 2)} s.`)
      }}
    </p>
  </div>
</template>

<style scoped>
.sliders {
  --label-width: 54px;
  --text-width: 46px;
  gap: 5px;
}
</style>
