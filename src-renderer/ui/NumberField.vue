<script setup lang="ts">
import { computed, nextTick, onScopeDispose, ref, watch } from 'vue';
import { messageOf } from '#engine/base/input-error';
import { parseTypedNumber } from '#engine/base/typed-values';
import { call } from '#window/state/calls';
import { fieldFaults, saving } from '#window/state/pending-fields';
import { faultIn, refusalText } from './typed-number';

const { label, value, optional, save } = defineProps<{
  label?: string;
  value?: number | null;
  unit?: string;
  /** The placeholder of a field that may be empty. It then saves null. */
  optional?: string;
  /** Stores the value, and may refuse it. Without it, bind `v-model:value`. */
  save?: (value: number) => unknown;
}>();
const emit = defineEmits<{ 'update:value': [value: number] }>();

const rounded = (given: number) => Number(Math.abs(given) < 1 ? given.toPrecision(4) : given.toFixed(3));
const text = computed(() => (typeof value === 'number' ? String(rounded(value)) : ''));
const typed = ref(text.value);
const fault = ref<string>();
/** The text that was last submitted, until the field shows its value again. */
let submitted: string | undefined;

function showValue() {
  [typed.value, fault.value, submitted] = [text.value, undefined, undefined];
}
watch(text, showValue);

const faultOf = () => fault.value && refusalText(label ?? 'A field', submitted!, fault.value);
fieldFaults.add(faultOf);
onScopeDispose(() => fieldFaults.delete(faultOf));

/** Refused text stays, with the cause, so that no run starts on the former value unnoticed. */
async function submit(given: string) {
  try {
    const number = given === '' ? (null as never) : parseTypedNumber(given);
    await (save ? save(number) : emit('update:value', number));
  } catch (error) {
    await nextTick();
    [typed.value, fault.value, submitted] = [given, messageOf(error), given];
    return;
  }
  await nextTick();
  // It may have been rounded to what it was.
  if (typed.value.trim() === given) showValue();
}

/** One edit for a whole value, not one for each key. */
function commit() {
  const given = typed.value.trim();
  if (given === text.value) return showValue();
  if (given === submitted) return;
  submitted = given;
  fault.value = given === '' && optional === undefined ? 'A number is needed.' : faultIn(given);
  if (!fault.value) void saving(submit(given));
}

/**
 * The browser's own undo would bring back text that the project no longer has. Here it takes back what is being typed,
 * and after that the project's last edit.
 */
function onKey(event: KeyboardEvent) {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y')) return;
  event.preventDefault();
  if (typed.value !== text.value) return showValue();
  if (!(event.target as Element).closest('[role=dialog]'))
    return call(key === 'y' || event.shiftKey ? 'edit.redo' : 'edit.undo', {});
}

/** That undo can also come from a menu, or from another field. */
const onInput = ({ inputType }: InputEvent) => inputType?.startsWith('history') && nextTick(showValue);
</script>

<template>
  <v-text-field
    v-model="typed"
    :label="label"
    :placeholder="optional"
    persistent-placeholder
    autocomplete="off"
    :suffix="typed ? unit : undefined"
    :error-messages="fault"
    @blur="commit"
    @keydown.enter.exact="commit"
    @keydown="onKey"
    @input="onInput"
  />
</template>
