<script setup lang="ts">
import { computed } from 'vue';
import { settingText } from '../../../src-main/api/setting-text';
import { numberText } from '../../../src-main/figures/number-text';
import { call } from '../../app/calls';
import { project } from '../../app/state';
import RangeInput from '../views/RangeInput.vue';
import { heldSettings, isWorking, liveFault, liveShown } from './live';

/** A slider at its outer end means no limit. In g/cm³. */
const REACH = 2.5;
const SIDES = [
  { label: 'Least', min: -REACH, max: 0, open: -REACH },
  { label: 'Greatest', min: 0, max: REACH, open: REACH },
];

const ends = computed(() => {
  const bounds = heldSettings.value.bounds ?? project.value?.draft.settings.bounds;
  return [0, 1].map((side) => (Array.isArray(bounds) ? settingText(bounds[side]) : ''));
});

const hold = (side: number, value: number) =>
  (heldSettings.value = { bounds: ends.value.with(side, value === SIDES[side].open ? '' : String(value)) });

async function release() {
  const settings = heldSettings.value;
  await call('draft.update', { settings });
  if (heldSettings.value === settings) heldSettings.value = {};
}
</script>

<template>
  <div class="stack small sliders" role="group" aria-label="Live bounds">
    <RangeInput
      v-for="({ open, ...slider }, side) in SIDES"
      :key="side"
      v-bind="slider"
      :step="0.01"
      :model-value="ends[side] ? Number(ends[side]) : open"
      :text="ends[side] || 'no limit'"
      @update:model-value="hold(side, $event)"
      @change="release"
    />
    <p :class="liveFault ? 'text-error' : 'muted'">
      {{
        liveFault ??
        (isWorking || !liveShown?.summary
          ? 'Following…'
          : `χ² is ${numberText(liveShown.summary.chiSquared / liveShown.summary.target, 2)} × its target, in ${numberText(liveShown.summary.seconds, 2)} s.`)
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
