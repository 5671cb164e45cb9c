<script setup lang="ts">
import { ref, watch } from 'vue';

const { text } = defineProps<{ text: string }>();
const emit = defineEmits<{ commit: [text: string] }>();

const typed = ref(text);
watch(
  () => text,
  (next) => (typed.value = next),
);

/** One edit for a whole value, not one for each key. */
function commit() {
  if (typed.value.trim() !== text) emit('commit', typed.value.trim());
}
</script>

<template>
  <v-text-field
    v-model="typed"
    persistent-placeholder
    autocomplete="off"
    @blur="commit"
    @keydown.enter.exact="commit"
  />
</template>
