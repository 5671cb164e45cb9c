<script setup lang="ts">
import { computed } from 'vue';
import { parseTypedNumber } from '#engine/base/typed-values';
import { READING_UNIT } from '#main/contract/preparation';
import type { StepField } from '#main/contract/records';
import { call } from '#window/state/calls';
import { pendingPositions } from '#window/state/dialogs';
import { askForFiles, contentsOf } from '#window/state/files';
import { withSidecars } from '#window/state/imports';
import { chosenStep, drawArea, survey, unit } from '#window/state/preparation';
import CheckInput from '#window/ui/CheckInput.vue';
import NumberField from '#window/ui/NumberField.vue';
import TypedField from '#window/ui/TypedField.vue';

const { field, value, save } = defineProps<{ field: StepField; value: unknown; save: (value: unknown) => unknown }>();

const YES_OR_NO = [
  { value: true, label: 'Yes' },
  { value: false, label: 'No' },
];

const count = computed(() => (Array.isArray(value) ? value.length : 0));
const text = computed(() => (Array.isArray(value) ? value.join(', ') : String(value ?? '')));
/** Text that was stored and is no number stays in a text field, where it can be put right. */
const number = computed(() => (text.value === '' ? null : parseTypedNumber(text.value)));
const isNumeric = computed(() => (field.type === 'number' || field.type === 'integer') && !Number.isNaN(number.value));
const label = computed(() => {
  const own = field.unit === READING_UNIT ? unit.value : field.unit;
  return own ? `${field.label} (${own})` : field.label;
});
const placeholder = computed(() => String(field.default ?? field.automatic ?? ''));
/** A switch that may be left automatic has three states. */
const choices = computed(() => {
  const listed = field.type === 'switch' && field.automatic ? YES_OR_NO : field.choices;
  return listed && [...(field.automatic ? [{ value: '', label: field.automatic }] : []), ...listed];
});

async function supply() {
  if (field.type === 'polygon') return save((await drawArea(`${field.label}: drag around it.`)) ?? value);
  const { file, companions } = withSidecars(await askForFiles())[0];
  if (field.type === 'positions')
    pendingPositions.value = { files: [file, ...companions], survey: survey.value!.id, step: chosenStep.value! };
  else await save(await call('steps.readBase', (await contentsOf([file]))[0]));
}
</script>

<template>
  <CheckInput
    v-if="field.type === 'switch' && !choices"
    class="small"
    :label="field.label"
    :model-value="Boolean(value ?? field.default)"
    @update:model-value="save"
  />
  <v-select
    v-else-if="choices"
    :label="field.label"
    :items="choices"
    item-title="label"
    :model-value="value ?? field.default ?? ''"
    @update:model-value="save($event === '' ? undefined : $event)"
  />
  <div v-else-if="['polygon', 'positions', 'base'].includes(field.type)" class="row small">
    <span class="flex-grow-1"
      >{{ field.label
      }}<span v-if="count > 0" class="muted">: {{ field.type === 'polygon' ? 'drawn' : count }}</span></span
    >
    <v-btn v-if="count > 0 && field.automatic" size="small" class="px-1" min-width="0" @click="save(undefined)"
      >Clear</v-btn
    >
    <SmallButton @click="supply">{{ field.type === 'polygon' ? 'Draw' : 'Choose…' }}</SmallButton>
  </div>
  <NumberField
    v-else-if="isNumeric"
    :label="label"
    :optional="placeholder"
    :value="number"
    :save="(typed) => save(typed ?? undefined)"
  />
  <TypedField v-else :label="label" :text="text" :placeholder="placeholder" @commit="save($event || undefined)" />
</template>
