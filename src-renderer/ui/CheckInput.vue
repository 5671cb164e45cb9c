<script setup lang="ts">
defineProps<{ label: string; value?: string }>();
const model = defineModel<boolean | string[]>({ required: true });
</script>

<template>
  <label class="row"><input v-model="model" type="checkbox" :value="value" />{{ label }}</label>
</template>
