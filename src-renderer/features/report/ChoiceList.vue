<script setup lang="ts" generic="K extends string | number">
import { mdiArrowDown, mdiArrowUp } from '@mdi/js';
import type { Choice } from '#main/contract/report-choices';
import IconButton from '#window/ui/IconButton.vue';

const { choices } = defineProps<{
  title: string;
  choices: readonly Choice<K>[];
  nameOf: (key: K) => string;
  empty?: string;
}>();
const emit = defineEmits<{ change: [choices: Choice<K>[]] }>();

const move = (from: number, to: number) => emit('change', choices.with(from, choices[to]).with(to, choices[from]));
</script>

<template>
  <section :aria-label="title">
    <h3 class="heading">{{ title }}</h3>
    <p v-if="choices.length === 0" class="muted small">{{ empty }}</p>
    <ul>
      <li v-for="({ key, on }, at) in choices" :key="key" class="row">
        <label class="row">
          <input type="checkbox" :checked="on" @change="emit('change', choices.with(at, { key, on: !on }))" />
          <span class="clip" :class="{ muted: !on }">{{ nameOf(key) }}</span>
        </label>
        <IconButton
          small
          :icon="mdiArrowUp"
          :label="`Move ${nameOf(key)} up`"
          :disabled="at === 0"
          @click="move(at, at - 1)"
        />
        <IconButton
          small
          :icon="mdiArrowDown"
          :label="`Move ${nameOf(key)} down`"
          :disabled="at === choices.length - 1"
          @click="move(at, at + 1)"
        />
      </li>
    </ul>
  </section>
</template>

<style scoped>
h3 {
  margin-bottom: 4px;
}
ul {
  padding: 0;
}
li {
  gap: 0;
  height: 26px;
}
li:not(:hover, :focus-within) .v-btn {
  opacity: 0.3;
}
label {
  flex: 1;
  font-size: 0.93rem;
  cursor: pointer;
}
input {
  flex: none;
}
</style>
