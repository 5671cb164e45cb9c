<script setup lang="ts">
// Whether a fit may change something of the chosen body, and within what limits.
import { computed } from 'vue';
import type { FitLimits, FREE_NAMES } from '#engine/profile/model';
import NumberField from '#window/ui/NumberField.vue';
import { useOpenEditor } from './open-editor';

const { name } = defineProps<{ name: (typeof FREE_NAMES)[number]; unit: string; isSensed?: boolean }>();

/** A limit that is left empty is stored as the end of what a body may have. */
const WIDEST = { density: [-10, 25], susceptibility: [-20, 20], remanence: [0, 10_000] } as const;

const { editor } = useOpenEditor();
const isFree = computed(() => Boolean(editor.body!.free?.includes(name)));
const toggle = () =>
  editor.changeBody({
    free: [...(editor.body!.free ?? []).filter((one) => one !== name), ...(isFree.value ? [] : [name])],
  });
const limit = (changes: FitLimits) => editor.changeBody({ limits: { ...editor.body!.limits, ...changes } });

function endOf(property: keyof typeof WIDEST, side: number) {
  const end = editor.body!.limits?.[property]?.[side];
  return end === WIDEST[property][side] ? undefined : end;
}

function setEnd(property: keyof typeof WIDEST, side: number, value: number | null) {
  const ends = [0, 1].map((one) => (one === side ? value : endOf(property, one)) ?? undefined);
  const [low = WIDEST[property][0], high = WIDEST[property][1]] = ends;
  return limit({ [property]: ends.some((end) => end !== undefined) ? [low, high] : undefined });
}
</script>

<template>
  <div class="row">
    <slot />
    <label v-if="isSensed || isFree" class="row small free">
      <input type="checkbox" :checked="isFree" :aria-label="`Free ${name}`" @change="toggle" />Free
    </label>
  </div>
  <NumberField
    v-if="isFree && name === 'vertices'"
    label="Each may move at most"
    :unit="unit"
    optional="No limit"
    :value="editor.body!.limits?.move"
    :save="(move) => limit({ move: move ?? undefined })"
  />
  <div v-else-if="isFree && name !== 'vertices'" class="field-pair" role="group" :aria-label="`Limits of the ${name}`">
    <NumberField
      v-for="(label, side) in ['At least', 'At most']"
      :key="label"
      :label="label"
      :unit="unit"
      optional="No limit"
      :value="endOf(name, side)"
      :save="(value) => setEnd(name as keyof typeof WIDEST, side, value)"
    />
  </div>
</template>

<style scoped>
.free {
  flex: none;
  gap: 4px;
  margin-left: auto;
}
</style>
