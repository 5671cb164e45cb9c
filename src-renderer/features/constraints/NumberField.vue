<script setup lang="ts">
import { computed, nextTick, ref, watch } from 'vue';
import TypedField from '../invert/TypedField.vue';

const { value, optional, save } = defineProps<{
  value?: number | null;
  unit?: string;
  /** What an empty field means, if it may be empty. It then saves null. */
  optional?: string;
  save: (value: number) => unknown;
}>();

const rounded = (given: number) => Number(Math.abs(given) < 1 ? given.toPrecision(4) : given.toFixed(3));
const text = computed(() => (typeof value === 'number' ? String(rounded(value)) : ''));
const typed = ref(text.value);
const fault = ref<string>();
watch(text, (next) => ([typed.value, fault.value] = [next, undefined]));

/** A comma could be a decimal or a thousand, so it is not guessed at. */
async function commit(given: string) {
  typed.value = given;
  const isNumber = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d\d?)?$/i.test(given);
  fault.value = isNumber || (given === '' && optional) ? undefined : 'Type it as 12.5';
  if (fault.value) return;
  try {
    await save(isNumber ? Number(given) : (null as never));
  } finally {
    await nextTick();
    // It may have been refused, or rounded to what it was.
    typed.value = text.value;
  }
}
</script>

<template>
  <TypedField
    :text="typed"
    :placeholder="optional"
    :suffix="typed ? unit : undefined"
    :error-messages="fault"
    @commit="commit"
  />
</template>
