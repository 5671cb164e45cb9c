<script setup lang="ts">
import { reactive, ref } from 'vue';
import { DEFAULT_RIG } from '#main/contract/appraisals';
import { call } from '#window/state/calls';
import { fieldsSaved } from '#window/state/pending-fields';
import { ignoringRepeats } from '#window/state/requests';
import { whileBusy } from '#window/state/state';
import NumberField from '#window/ui/NumberField.vue';
import BodyChooser from './BodyChooser.vue';
import { useAppraised } from './use-appraised';
import { chosenHole } from './use-planned-holes';

const appraised = useAppraised();
const [isOpen, rank] = [ref(false), ref(1)];
const rig = reactive({ flattest: -DEFAULT_RIG.dips[0], steepest: -DEFAULT_RIG.dips[1], length: DEFAULT_RIG.length });

const suggest = ignoringRepeats(async () => {
  await fieldsSaved();
  const { run, property } = appraised;
  const dips = [rig.flattest, rig.steepest].map(Math.abs).sort((a, b) => a - b) as [number, number];
  const options = { run: run!.id, property, rank: rank.value, limits: { dips, length: rig.length } };
  chosenHole.value = await whileBusy('Searching for a hole', () => call('drilling.suggest', options));
  isOpen.value = false;
});
</script>

<template>
  <v-menu v-model="isOpen" :close-on-content-click="false" location="top">
    <template #activator="{ props }">
      <PrimaryButton v-bind="props" size="small" aria-haspopup="dialog">Suggest…</PrimaryButton>
    </template>
    <v-card class="stack pa-4" width="320" role="dialog" aria-label="Suggest a hole">
      <BodyChooser v-model="rank" />
      <NumberField v-model:value="rig.length" label="Maximum length" unit="m" optional="Any" />
      <div class="fields">
        <NumberField
          label="Shallowest dip"
          unit="°"
          :value="rig.flattest"
          :save="(dip) => (rig.flattest = -Math.abs(dip))"
        />
        <NumberField
          label="Steepest dip"
          unit="°"
          :value="rig.steepest"
          :save="(dip) => (rig.steepest = -Math.abs(dip))"
        />
      </div>
      <PrimaryButton :disabled="appraised.bodies.length === 0" @click="suggest"
        >Find the likeliest intersection</PrimaryButton
      >
    </v-card>
  </v-menu>
</template>
