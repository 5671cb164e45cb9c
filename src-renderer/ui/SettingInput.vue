<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { SettingField } from '#main/contract/records';
import { settingText } from '#main/contract/setting-text';
import TypedField from './TypedField.vue';
import UnitsSetting from './UnitsSetting.vue';

const { field, value } = defineProps<{ field: SettingField; value: unknown }>();
const emit = defineEmits<{ change: [value: unknown] }>();

// Kept here, since the second end may be typed before the first has come back from the project.
const ends = ref(['', '']);
watch(
  () => settingText(value),
  () => (ends.value = Array.isArray(value) ? value.map(settingText) : ['', '']),
  { immediate: true },
);

function setEnd(side: number, text: string) {
  ends.value[side] = text;
  emit('change', [...ends.value]);
}

const items = computed(() => [
  { value: '', title: `${field.automatic} (automatic)` },
  ...(field.choices ?? []).map(({ value, label }) => ({ value, title: label })),
]);
/** Choices that explain themselves do so one at a time. Automatic is the first. */
const help = computed(
  () => (field.choices?.find((choice) => choice.value === value) ?? field.choices?.[0])?.help ?? field.help,
);
const endLabels = computed(() =>
  ['Least', 'Greatest'].map((end) => `${end} ${field.key === 'bounds' ? 'contrast' : field.label.toLowerCase()}`),
);
const isNumber = computed(() => field.orNumber && !items.value.some((item) => item.value === settingText(value)));
</script>

<template>
  <div>
    <div v-if="field.type === 'range'" class="row even" role="group" :aria-label="field.label">
      <TypedField
        v-for="(label, side) in endLabels"
        :key="label"
        :label="label"
        :text="ends[side]"
        placeholder="Automatic"
        :suffix="ends[side] ? field.unit : undefined"
        @commit="setEnd(side, $event)"
      />
    </div>
    <UnitsSetting v-else-if="field.type === 'units'" :label="field.label" :value="value" />
    <div v-else-if="field.choices" class="row">
      <v-select
        :label="field.label"
        :items="field.orNumber ? [...items, { value: '1', title: 'A fixed number' }] : items"
        :model-value="isNumber ? '1' : settingText(value)"
        @update:model-value="emit('change', $event || null)"
      />
      <TypedField v-if="isNumber" label="Value" :text="settingText(value)" @commit="emit('change', $event || null)" />
    </div>
    <TypedField
      v-else
      :label="field.label"
      :text="settingText(value)"
      :placeholder="field.automatic"
      :suffix="settingText(value) ? field.unit : undefined"
      @commit="emit('change', $event || null)"
    />
    <p class="muted field-help">{{ help }} {{ field.unit && `In ${field.unit}.` }}</p>
  </div>
</template>
