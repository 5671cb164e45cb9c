<script setup lang="ts">
// Takes the place of the cut-off and the colour bar while rock units are in view.
import { cssColour } from '#main/figures/colour-scale';
import { display } from '#window/state/display';
import ColourSwatch from '#window/ui/ColourSwatch.vue';
import { useLinkedViews } from '../data/linked-views';

const linked = useLinkedViews();

function toggle(name: string) {
  const others = display.hiddenUnits.filter((one) => one !== name);
  display.hiddenUnits = display.hiddenUnits.includes(name) ? others : [...others, name];
}
</script>

<template>
  <div class="row switches" role="group" aria-label="Units shown">
    <label v-for="{ name, number } in linked.geology.units" :key="number" class="row" :title="name">
      <input type="checkbox" :checked="!display.hiddenUnits.includes(name)" @change="toggle(name)" />
      <ColourSwatch :colour="cssColour(linked.scale, number)" /><span class="clip">{{ name }}</span>
    </label>
  </div>
</template>

<style scoped>
.switches {
  flex: 1;
  flex-wrap: wrap;
  gap: 0 16px;
  max-height: 48px;
  overflow-y: auto;
}
label {
  gap: 5px;
  max-width: 20em;
  height: 24px;
}
</style>
