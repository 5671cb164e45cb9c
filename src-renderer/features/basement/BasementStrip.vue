<script setup lang="ts">
// The key to the 3-D view and the section of a run for basement.
import { BASEMENT_INK } from '#main/figures/basement-marks';
import ColourBar from '#window/ui/ColourBar.vue';
import { useLinkedViews } from '#window/views/data/linked-views';

const linked = useLinkedViews();
</script>

<template>
  <section class="row strip small" aria-label="Key">
    <span class="row"><i :style="{ background: BASEMENT_INK.fill }" />Fill</span>
    <span v-if="linked.primary.dataset.basement?.layers.length" class="row"
      ><i :style="{ background: BASEMENT_INK.layer }" />Known layers</span
    >
    <span class="row"><i :style="{ background: BASEMENT_INK.range }" />80% range</span>
    <span v-if="linked.primary.dataset.basement?.findings.wells.length" class="muted">● Reached ○ Stopped short</span>
    <ColourBar v-if="linked.depthScale" class="flex-grow-1 mt-3" :scale="linked.depthScale" label="Depth in 3-D, m" />
  </section>
</template>

<style scoped>
.strip {
  gap: 18px;
  padding: 0 14px;
  white-space: nowrap;
}
i {
  width: 18px;
  height: 10px;
  opacity: 0.6;
}
</style>
