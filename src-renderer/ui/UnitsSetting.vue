<script setup lang="ts">
import { mdiTableEdit } from '@mdi/js';
import { computed } from 'vue';
import { isEditingUnits } from '#window/state/dialogs';

const { value } = defineProps<{ label: string; value: unknown }>();

const names = computed(() => (Array.isArray(value) ? value.map(({ name }) => name || 'Unnamed').join(', ') : ''));
</script>

<template>
  <div class="row">
    <SmallButton :prepend-icon="mdiTableEdit" @click="isEditingUnits = true">{{ label }}…</SmallButton>
    <span class="small clip" :class="{ muted: !names }" :title="names">{{ names || 'None' }}</span>
  </div>
</template>
