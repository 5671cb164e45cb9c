<script setup lang="ts">
import { onBeforeUnmount, ref, watchEffect } from 'vue';
import { call } from '#window/state/calls';
import { ownActions, refOf, type Item } from '../tree/item-actions';

const { item } = defineProps<{ item: Item }>();

const note = ref('');
let stored: string | undefined;
// The state is sent whole after every change, and must not wipe what is being typed.
watchEffect(() => item.note !== stored && (note.value = stored = item.note));

function keepNote() {
  if (note.value !== stored) return call('item.update', { item: refOf(item), note: (stored = note.value) });
}
// A field that is taken off the page does not lose the focus first.
onBeforeUnmount(keepNote);
</script>

<template>
  <h2>{{ item.name }}</h2>
  <div v-if="ownActions(item).length > 0" class="actions">
    <SmallButton v-for="action in ownActions(item)" :key="action.label" @click="action.run()">{{
      action.label
    }}</SmallButton>
  </div>
  <slot />
  <v-textarea v-model="note" label="Note" rows="1" auto-grow @blur="keepNote" />
</template>

<style scoped>
h2 {
  font-size: 1.1rem;
  font-weight: 600;
  overflow-wrap: anywhere;
}
.actions {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 6px;
}
</style>
