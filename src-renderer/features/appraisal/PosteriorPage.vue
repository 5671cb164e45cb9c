<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { findingsOf } from '#main/contract/appraisals';
import { info } from '#window/state/state';
import NumberField from '#window/ui/NumberField.vue';
import FindingCard from './FindingCard.vue';
import ModelStepper from './ModelStepper.vue';
import PageLayout from './PageLayout.vue';
import { useAppraised } from './use-appraised';

const appraised = useAppraised();
const finding = computed(() => findingsOf(appraised.trust, 'posterior', appraised.property).at(-1));
const isGaussian = computed(() => appraised.result!.settings.method === 'geostatistical');
const samplers = [
  { value: 'auto', label: 'Auto' },
  ...info.value!.settingFields.find(({ key }) => key === 'sampler')!.choices!,
];
const [samples, sampler, cutOff, inView] = [ref(200), ref('auto'), ref<number | null>(null), ref(0)];
watch(sampler, (name) => (samples.value = name === 'auto' || name === 'exact' ? 200 : 1000));
</script>

<template>
  <PageLayout>
    <template #controls>
      <div class="fields">
        <NumberField v-model:value="samples" label="Samples" :disabled="!isGaussian" />
        <NumberField
          v-model:value="cutOff"
          label="Cut-off"
          :disabled="!isGaussian"
          :optional="`${appraised.cutOff} ${appraised.unit}`"
          :unit="appraised.unit"
        />
      </div>
      <div class="fields">
        <v-select v-model="sampler" label="Sampler" item-title="label" :items="samplers" :disabled="!isGaussian" />
        <PrimaryButton
          height="40"
          :disabled="!isGaussian || appraised.isUnderWay('samples')"
          @click="appraised.start({ samples, sampler, cutoff: cutOff ?? appraised.cutOff })"
          >Draw samples</PrimaryButton
        >
      </div>
      <ModelStepper v-if="finding?.models.length" v-model="inView" :finding="finding" />
    </template>
    <FindingCard v-if="finding" :finding="finding" @show="inView = 0" />
    <p v-else-if="isGaussian" class="muted">
      Samples of the posterior give each cell’s standard deviation, its probability of passing the cut-off, low, middle
      and high tonnages, and the level of noise in the data.
    </p>
    <p v-else class="muted">
      A Gaussian posterior applies only to a geostatistical model, and would mislead for this one. Run an ensemble, or
      invert again with the method “Geostatistical”.
    </p>
  </PageLayout>
</template>
