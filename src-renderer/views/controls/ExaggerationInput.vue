<script setup lang="ts">
import { display } from '#window/state/display';
import RangeInput from '#window/ui/RangeInput.vue';
</script>

<template>
  <RangeInput
    v-model="display.exaggeration"
    label="Exaggeration"
    :min="0.5"
    :max="10"
    :step="0.5"
    :text="`× ${display.exaggeration}`"
  />
</template>
