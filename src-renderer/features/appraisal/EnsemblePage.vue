<script setup lang="ts">
import { computed, ref } from 'vue';
import { findingsOf } from '#main/contract/appraisals';
import { spreadText } from '#main/figures/appraisal-text';
import NumberField from '#window/ui/NumberField.vue';
import FindingCard from './FindingCard.vue';
import ModelStepper from './ModelStepper.vue';
import PageLayout from './PageLayout.vue';
import { useAppraised } from './use-appraised';

const LISTED = 5;

const appraised = useAppraised();
const finding = computed(() => findingsOf(appraised.trust, 'ensemble', appraised.property).at(-1));
const bodies = computed(() => appraised.bodies.filter(({ spread }) => spread).slice(0, LISTED));
const [members, inView] = [ref(30), ref(0)];
</script>

<template>
  <PageLayout>
    <template #controls>
      <NumberField v-model:value="members" label="Number of ensemble members" />
      <PrimaryButton
        height="40"
        :disabled="appraised.isUnderWay('ensemble')"
        @click="appraised.start({ ensemble: members })"
        >Run ensemble</PrimaryButton
      >
      <ModelStepper v-if="finding?.models.length" v-model="inView" :finding="finding" />
    </template>
    <FindingCard v-if="finding" :finding="finding" @show="inView = 0">
      <p v-for="{ rank, name, spread } in bodies" :key="rank">
        <strong>{{ name }}.</strong> {{ spreadText(spread!, appraised.property) }}
      </p>
    </FindingCard>
    <p v-else class="muted">
      Many models fit the same data. An ensemble repeats the inversion with other noise realizations, weighting, bounds
      and stabilizers, and shows how often each cell is in a body, and each body’s range of depth and mass.
    </p>
  </PageLayout>
</template>
