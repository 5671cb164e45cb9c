<script setup lang="ts">
import { ref } from 'vue';
import { call } from '#window/state/calls';
import { useLoaded } from '#window/state/requests';

const { value } = defineProps<{ label: string; value: string | null; placeholder: string }>();
const emit = defineEmits<{ change: [crs: string | null] }>();

const search = ref('');
const found = useLoaded(search, () => call('crs.search', { query: search.value.slice(0, 200) }));
</script>

<template>
  <v-autocomplete
    v-model:search="search"
    :label="label"
    :placeholder="placeholder"
    persistent-placeholder
    clearable
    no-filter
    auto-select-first
    no-data-text="Type an EPSG code, or a name such as MGA 54"
    :items="found"
    :model-value="value"
    @update:model-value="emit('change', $event)"
  />
</template>
