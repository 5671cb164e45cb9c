<script setup lang="ts">
import { mdiLayersTripleOutline } from '@mdi/js';
import { UNIT_NUMBERS } from '#main/contract/rock-units';
import { display } from '#window/state/display';
import { useLinkedViews } from '#window/views/data/linked-views';

const { geology } = useLinkedViews();

function toggle() {
  if (geology.showsUnits) return void (display.property = null);
  display.property = UNIT_NUMBERS;
  if (display.map.layer !== 'depth') display.map.layer = 'elevation';
}
</script>

<template>
  <SmallButton
    :prepend-icon="mdiLayersTripleOutline"
    color="primary"
    :variant="geology.showsUnits ? 'flat' : 'tonal'"
    :aria-pressed="geology.showsUnits"
    @click="toggle"
    >Show the geological model</SmallButton
  >
</template>
