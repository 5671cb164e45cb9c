<script setup lang="ts">
import { display } from '#window/state/display';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import { useLook } from './use-look';

const look = useLook();
</script>

<template>
  <ChoiceInput
    v-if="look.lead.surveyChoices.length > 1"
    :model-value="look.lead.survey!.key"
    label="Survey shown"
    :items="look.lead.surveyChoices.map(({ key, title }) => ({ value: key, title }))"
    @update:model-value="display.survey = $event"
  />
</template>
