<script setup lang="ts">
const { min = 0, step = 'any' } = defineProps<{
  label: string;
  min?: number;
  max: number;
  step?: number | 'any';
  text: string;
}>();
const value = defineModel<number>({ required: true });
</script>

<template>
  <label class="row range">
    <span class="clip">{{ label }}</span>
    <input
      type="range"
      :min="min"
      :max="max"
      :step="step"
      :value="value"
      :aria-label="label"
      :aria-valuetext="text"
      @input="value = ($event.target as HTMLInputElement).valueAsNumber"
    />
    <output class="muted">{{ text }}</output>
  </label>
</template>

<style scoped>
.range > span {
  flex: 0 0 var(--label-width, 80px);
}
input {
  flex: 1;
  min-width: 40px;
  margin: 0;
}
output {
  flex: 0 0 var(--text-width, 72px);
  text-align: right;
  white-space: nowrap;
  font-variant-numeric: tabular-nums;
}
</style>
