<script setup lang="ts">
import { display } from '#window/state/display';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import { useLinkedViews } from '../data/linked-views';

const linked = useLinkedViews();
</script>

<template>
  <ChoiceInput
    v-if="linked.primary.surveyChoices.length > 1"
    :model-value="linked.primary.survey!.key"
    label="Survey shown"
    :items="linked.primary.surveyChoices.map(({ key, title }) => ({ value: key, title }))"
    @update:model-value="display.survey = $event"
  />
</template>
