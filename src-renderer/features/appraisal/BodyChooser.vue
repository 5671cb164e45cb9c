<script setup lang="ts">
import { computed, watchEffect } from 'vue';
import { metresText } from '#main/figures/body-text';
import { pickedPoint } from '#window/state/overlays';
import { useAppraised } from './use-appraised';

const rank = defineModel<number>({ required: true });

const appraised = useAppraised();
const items = computed(() =>
  appraised.bodies.map(({ rank, name, depthToTop, depthToBase }) => ({
    value: rank,
    title: name,
    props: { subtitle: `${metresText(depthToTop)}–${metresText(depthToBase)} m deep` },
  })),
);
watchEffect(() => rank.value > Math.max(1, items.value.length) && (rank.value = 1));

function choose(chosen: number) {
  [rank.value, pickedPoint.value] = [chosen, appraised.bodies[chosen - 1].anchor];
}
</script>

<template>
  <v-select
    label="Body"
    no-data-text="No body passes the cut-off"
    :items="items"
    :model-value="items.length > 0 ? rank : null"
    @update:model-value="choose"
  />
</template>
