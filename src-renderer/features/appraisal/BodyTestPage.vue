<script setup lang="ts">
import { computed, ref } from 'vue';
import { findingsOf } from '#main/contract/appraisals';
import type { BodyTestFinding } from '#main/contract/appraisal-results';
import { accountOf } from '#main/figures/appraisal-text';
import BodyChooser from './BodyChooser.vue';
import FindingCard from './FindingCard.vue';
import PageLayout from './PageLayout.vue';
import { useAppraised } from './use-appraised';

const appraised = useAppraised();
const tests = computed(() => findingsOf(appraised.trust, 'body-test', appraised.property).toReversed());
const rank = ref(1);
const body = computed(() => appraised.bodies[rank.value - 1]);
const nameOf = (finding: BodyTestFinding) =>
  appraised.bodies.find(({ test }) => test?.maps.without === finding.maps.without)?.name ?? accountOf(finding).title;
</script>

<template>
  <PageLayout>
    <template #controls>
      <BodyChooser v-model="rank" />
      <PrimaryButton
        height="40"
        :disabled="!body || appraised.isUnderWay('testBody')"
        @click="appraised.start({ testBody: body.anchor, cutoff: body.cutOff })"
        >Test the body</PrimaryButton
      >
      <p class="muted">The bodies are those of the Bodies tab.</p>
    </template>
    <FindingCard v-for="test in tests" :key="test.maps.without" :finding="test" :title="nameOf(test)" />
    <p v-if="tests.length === 0" class="muted">
      The test inverts again with the body excluded. If the data can still be fitted, it shows that model. If not, it
      finds the greatest depth to top and the lowest contrast that fit.
    </p>
  </PageLayout>
</template>
