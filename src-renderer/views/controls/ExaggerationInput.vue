<script setup lang="ts">
import { display } from '#window/state/display';
import RangeInput from '#window/ui/RangeInput.vue';
import { useLinkedViews } from '../data/linked-views';

const linked = useLinkedViews();
</script>

<template>
  <RangeInput
    :model-value="linked.exaggeration"
    label="Exaggeration"
    :min="0.5"
    :max="linked.depthScale ? 50 : 10"
    :step="0.5"
    :text="`× ${linked.exaggeration}`"
    @update:model-value="display[linked.depthScale ? 'basementExaggeration' : 'exaggeration'] = $event"
  />
</template>
