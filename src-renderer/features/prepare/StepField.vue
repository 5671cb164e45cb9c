<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { READING_UNIT } from '#main/contract/preparation';
import type { StepField } from '#main/contract/records';
import { call } from '#window/state/calls';
import { askForFiles, contentsOf } from '#window/state/files';
import { chosenStep, drawArea, survey, unit } from '#window/state/preparation';
import { faultIn } from '#window/ui/typed-number';
import TypedField from '#window/ui/TypedField.vue';
import PositionsDialog from './PositionsDialog.vue';

const { field, value } = defineProps<{ field: StepField; value: unknown }>();
const emit = defineEmits<{ change: [value: unknown] }>();

const YES_OR_NO = [
  { value: true, label: 'Yes' },
  { value: false, label: 'No' },
];

const count = computed(() => (Array.isArray(value) ? value.length : 0));
const text = computed(() => (Array.isArray(value) ? value.join(', ') : String(value ?? '')));
const isNumeric = computed(() => field.type === 'number' || field.type === 'integer');
const ownUnit = computed(() => (field.unit === READING_UNIT ? unit.value : field.unit));
/** A switch that may be left open has three states. */
const choices = computed(() => {
  const listed = field.type === 'switch' && field.automatic ? YES_OR_NO : field.choices;
  return listed && [...(field.automatic ? [{ value: '', label: field.automatic }] : []), ...listed];
});
const positionsFile = shallowRef<{ name: string; bytes: Uint8Array }>();

async function supply() {
  if (field.type === 'polygon') return emit('change', (await drawArea(`${field.label}: drag around it.`)) ?? value);
  const [file] = await contentsOf(await askForFiles());
  if (field.type === 'positions') positionsFile.value = file;
  else emit('change', await call('steps.readBase', file));
}
</script>

<template>
  <label v-if="field.type === 'switch' && !choices" class="row small">
    <input
      type="checkbox"
      :checked="Boolean(value ?? field.default)"
      @change="emit('change', ($event.target as HTMLInputElement).checked)"
    />{{ field.label }}
  </label>
  <v-select
    v-else-if="choices"
    :label="field.label"
    :items="choices"
    item-title="label"
    :model-value="value ?? field.default ?? ''"
    @update:model-value="emit('change', $event === '' ? undefined : $event)"
  />
  <div v-else-if="['polygon', 'positions', 'base'].includes(field.type)" class="row small">
    <span class="flex-grow-1"
      >{{ field.label
      }}<span v-if="count > 0" class="muted">: {{ field.type === 'polygon' ? 'drawn' : count }}</span></span
    >
    <v-btn
      v-if="count > 0 && field.automatic"
      size="small"
      class="px-1"
      min-width="0"
      @click="emit('change', undefined)"
      >Clear</v-btn
    >
    <v-btn size="small" variant="tonal" @click="supply">{{ field.type === 'polygon' ? 'Draw' : 'Choose…' }}</v-btn>
    <PositionsDialog
      v-if="positionsFile"
      :file="positionsFile"
      :survey="survey!.id"
      :step="chosenStep!"
      @close="positionsFile = undefined"
    />
  </div>
  <TypedField
    v-else
    :label="ownUnit ? `${field.label} (${ownUnit})` : field.label"
    :text="text"
    :placeholder="String(field.default ?? field.automatic ?? '')"
    :error-messages="isNumeric && text.includes(',') ? faultIn(text) : undefined"
    @commit="emit('change', $event || undefined)"
  />
</template>
