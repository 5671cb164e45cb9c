<script setup lang="ts">
// The map beside an import form.
import { computed } from 'vue';
import { rangeOf } from '#engine/geometry/points';
import { sequentialScale } from '#main/figures/colour-scale';
import ColourBar from '#window/ui/ColourBar.vue';
import type { MapPoints } from './paint-data';
import StationMap from './StationMap.vue';

const { points } = defineProps<{ points: MapPoints; unit: string }>();
const scale = computed(() => sequentialScale(rangeOf(points.values)));
</script>

<template>
  <div class="map"><StationMap :points="points" :scale="scale" :unit="unit" /></div>
  <ColourBar :scale="scale" :label="unit" />
</template>

<style scoped>
.map {
  position: relative;
  height: 250px;
}
</style>
