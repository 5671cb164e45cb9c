<script setup lang="ts">
import { ref, watch } from 'vue';
import { prompt } from '#window/state/dialogs';
import { useAttempt } from '#window/state/requests';

const name = ref('');
const { fault, isBusy, attempt } = useAttempt();

watch(prompt, (next) => {
  name.value = next?.name ?? '';
  fault.value = undefined;
});

const accept = () =>
  attempt(
    () => prompt.value!.accept(name.value),
    () => (prompt.value = undefined),
  );
</script>

<template>
  <v-dialog v-if="prompt" model-value width="440" :aria-label="prompt.title" @update:model-value="prompt = undefined">
    <v-card tag="form" :title="prompt.title" @submit.prevent="accept">
      <v-card-text class="stack">
        <p v-if="prompt.text">{{ prompt.text }}</p>
        <v-text-field
          v-if="prompt.name !== undefined"
          v-model="name"
          :label="prompt.label ?? 'Name'"
          autofocus
          @focus="$event.target.select?.()"
        />
        <v-alert v-if="fault" type="error" class="small" :text="fault" />
      </v-card-text>
      <v-card-actions>
        <v-btn @click="prompt = undefined">Cancel</v-btn>
        <v-btn type="submit" color="primary" variant="flat" :loading="isBusy">{{ prompt.action }}</v-btn>
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>
