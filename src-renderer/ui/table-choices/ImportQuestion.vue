<script setup lang="ts">
import type { Question, TableChoices } from '#main/contract/imports';

defineProps<{ question: Question }>();
const emit = defineEmits<{ answer: [choices: TableChoices] }>();
</script>

<template>
  <v-alert type="info" color="primary" class="small" :icon="false">
    <div role="group" :aria-label="question.text">
      <p>{{ question.text }} Which is it?</p>
      <div class="row flex-wrap mt-2">
        <v-btn
          v-for="{ label, choices } in question.answers"
          :key="label"
          variant="outlined"
          @click="emit('answer', choices)"
          >{{ label }}</v-btn
        >
      </div>
    </div>
  </v-alert>
</template>
