<script setup lang="ts">
import { computed } from 'vue';
import { findingsOf } from '#main/contract/appraisals';
import { SUPPORT_THRESHOLD } from '#main/contract/cell-properties';
import { display } from '#window/state/display';
import CheckInput from '#window/ui/CheckInput.vue';
import type { Series } from '#window/views/charts/xy-option';
import XyChart from '#window/views/charts/XyChart.vue';
import FindingCard from './FindingCard.vue';
import PageLayout from './PageLayout.vue';
import { useAppraised } from './use-appraised';

const appraised = useAppraised();
const finding = computed(() => findingsOf(appraised.trust, 'investigation', appraised.property).at(-1));
const series = computed((): Series[] => {
  const { profile } = finding.value!;
  return [
    { as: 'dashes', tone: 'warning', data: [0, profile.at(-1)!.depth].map((depth) => [depth, SUPPORT_THRESHOLD]) },
    { as: 'line and dots', size: 4, data: profile.map(({ depth, support }) => [depth, support]) },
  ];
});
</script>

<template>
  <PageLayout>
    <template #controls>
      <CheckInput v-if="finding" v-model="display.fades" label="Fade what the data do not constrain" />
      <PrimaryButton
        v-else
        height="40"
        :disabled="appraised.isUnderWay('investigation')"
        @click="appraised.start({ investigation: 'on' })"
        >Find the depth of investigation</PrimaryButton
      >
    </template>
    <FindingCard v-if="finding" :finding="finding" />
    <p v-else class="muted">
      This maps how well the data constrain each cell, and the resolution. The views and the report can then fade the
      cells below the depth of investigation.
    </p>
    <template v-if="finding" #chart>
      <XyChart
        label="Support against depth"
        :x="{ name: 'Depth, m', min: 0 }"
        :y="{ name: 'Support', min: 0, max: 1, interval: 0.5 }"
        :series="series"
      />
    </template>
  </PageLayout>
</template>
