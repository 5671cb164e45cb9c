<script setup lang="ts">
import type { Question, TableChoices } from '#main/contract/imports';

defineProps<{ question: Question }>();
const emit = defineEmits<{ answer: [choices: TableChoices] }>();
</script>

<template>
  <v-alert type="info" color="primary" class="small" :icon="false">
    <div role="group" :aria-label="question.text">
      <p>{{ question.text }} Which is it?</p>
      <div class="answers">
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

<style scoped>
.answers {
  display: flex;
  flex-wrap: wrap;
  gap: 8px;
  margin-top: 8px;
}
.answers .v-btn {
  text-transform: none;
}
</style>
