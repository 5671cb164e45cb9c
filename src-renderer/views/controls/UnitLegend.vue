<script setup lang="ts">
import { cssColour } from '#main/figures/colour-scale';
import ColourSwatch from '#window/ui/ColourSwatch.vue';
import { useLinkedViews } from '../data/linked-views';
import type { Swatch } from './pictures';

defineProps<{ swatches?: readonly Swatch[] }>();

const linked = useLinkedViews();
</script>

<template>
  <ul v-if="swatches" class="row muted" aria-label="Legend" tabindex="0">
    <li v-for="{ name, number } in swatches" :key="number" class="row" :title="name">
      <ColourSwatch :colour="cssColour(linked.scale, number)" /><span class="clip">{{ name }}</span>
    </li>
  </ul>
</template>

<style scoped>
ul {
  flex-wrap: wrap;
  gap: 0 12px;
  max-height: 38px;
  padding: 2px 12px 2px 18px;
  overflow-y: auto;
  font-size: 11px;
  line-height: 17px;
}
li {
  gap: 5px;
  max-width: 20em;
}
</style>
